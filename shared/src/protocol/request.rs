//! Messages from the app.

use super::message::messages;
use super::payloads::{CalibrationBytes, ImagePiece, Signature, Streams, TablesPart};
use crate::calibration::{Placement, Step};
use crate::log::ClockReading;
use crate::reading::{Activity, Event};
use crate::settings::Entries;

messages! {
    /// Every request is answered under its own id, and is safe to repeat.
    pub enum Request {
        /// Answered by `Info`.
        1 => Hello { protocol: u8 },
        /// Chooses what the patch sends unasked, until the link drops.
        2 => Stream { streams: Streams },
        3 => SetClock { clock: ClockReading },
        /// Answered by `Settings`.
        4 => GetSettings,
        /// Answered by `Settings` once they are in flash. One bad value refuses them all.
        5 => ChangeSettings { changes: Entries },
        6 => TestBuzz,
        /// Answered by at least one `Log` and at most `max_chunks`. Reading deletes nothing.
        7 => ReadLog { from: u32, max_chunks: u8 },
        /// Answered by `Calibration`.
        8 => GetCalibration,
        /// Answered by `Calibration` once it is in flash.
        9 => SetCalibration { calibration: CalibrationBytes },
        /// Progress comes in the live state.
        10 => StartStep { step: Step },
        11 => CancelCalibration,
        /// Answered by `Calibration` once it is in flash.
        12 => FinishCalibration { placement: Placement },
        /// Answered by `Health`.
        13 => GetHealth,
        /// Erases everything, bonds too, and restarts. The serial guards against a stray message.
        14 => FactoryReset { serial: u64 },
        15 => BeginUpdate { size: u32 },
        16 => WriteUpdate { offset: u32, bytes: ImagePiece },
        /// If the signature is good, the patch answers and then restarts into the new firmware.
        17 => FinishUpdate { signature: Signature },
        /// Puts one part of some tables in flash, beside those in use.
        18 => WriteTables { part: u8, bytes: TablesPart },
        /// Switches to the tables with this checksum: the ones just written, or the shipped ones.
        19 => UseTables { checksum: [u8; 4] },
        /// Waits for the wearer's next `SitDown` or `StandUp`, and learns it. `Other` stops the wait.
        /// Progress comes in the live state.
        21 => Teach { event: Event },
        /// The wearer is really `Sitting`, or really `Standing`. Answered by `Tailoring` once it is in flash.
        22 => CorrectActivity { activity: Activity },
        /// Answered by `Tailoring` once it is in flash.
        23 => ForgetTailoring,
        /// Answered by `Tailoring`.
        24 => GetTailoring,
        /// Makes the pose held for the next 5 s the good one again. Progress comes in the live state.
        25 => Realign,
        /// No buzz or reminder for this long, at most `MAX_SNOOZE_MIN`. 0 ends a snooze.
        26 => Snooze { minutes: u16 },
        /// Holds back the patch's own buzzes and reminders, until this is undone or the link drops.
        27 => Train { training: bool },
        /// Five pulses in two seconds, unless the patch is snoozed or in its quiet hours.
        28 => TrainingBuzz,
        /// Like `ReadLog`, for the log of clips.
        29 => ReadClips { from: u32, max_chunks: u8 },
    }
}
