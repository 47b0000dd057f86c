//! Falls, and tips of a wheelchair, with the seconds around each. It is no emergency alarm.

mod fall;
mod gate;
mod recent;
mod wheelchair;

use self::gate::Gate;
use self::recent::Recent;
use self::wheelchair::Wheelchair;
use crate::log::{ClipPiece, Incident};
use crate::reading::Event;
use crate::signal::{Vec3, ticks};

/// One fall can bounce.
const DEAF_AFTER: u32 = ticks(4.0);
/// A clip runs on for as long as the motion does, within these times after the event.
const CLIP_AFTER: [i16; 2] = [ticks(4.0) as i16, ticks(20.0) as i16];

/// What a detector has found, `age` ticks ago.
struct Found {
    event: Event,
    age: u32,
    turn_deg: f32,
}

#[derive(Debug, Clone, Copy)]
struct Clip {
    /// The next tick to be written, counted from the event.
    offset: i16,
    unwritten: u32,
    is_open: bool,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Incidents {
    /// A sagging cell upsets the sensor, so the thesis trusts no tip meanwhile.
    pub battery_low: bool,
    recent: Recent,
    gate: Gate,
    wheelchair: Wheelchair,
    deaf_ticks: u32,
    unlogged: Option<(u32, Incident)>,
    clip: Option<Clip>,
}

impl Incidents {
    /// After a gap, nothing before it can be joined to what comes.
    pub fn interrupt(&mut self) {
        *self = Self { battery_low: self.battery_low, unlogged: self.unlogged, ..Self::default() };
    }

    /// `chair_up` is the way up on a level wheelchair, if the patch is on one.
    pub fn handle_tick(&mut self, accel_g: Vec3, chair_up: Option<Vec3>) -> Option<Event> {
        self.recent.push(&accel_g);
        let moving = self.gate.handle(&accel_g);
        if let Some(clip) = self.clip.as_mut().filter(|clip| clip.is_open) {
            clip.unwritten = (clip.unwritten + 1).min(self.recent.len());
            let after = clip.offset.saturating_add(clip.unwritten as i16);
            clip.is_open = after < CLIP_AFTER[usize::from(moving)];
        }
        self.deaf_ticks = self.deaf_ticks.saturating_sub(1);
        let Found { event, age, turn_deg } = match chair_up {
            Some(up) => self.wheelchair.handle(&accel_g, &up, moving).filter(|_| !self.battery_low)?,
            None if self.deaf_ticks > 0 => return None,
            None => fall::find(&self.recent)?,
        };
        self.deaf_ticks = DEAF_AFTER;
        let peak_g = (0..(age + ticks(0.5)).min(self.recent.len()))
            .map(|age| self.recent.size_g(age))
            .fold(0.0, f32::max);
        self.unlogged = Some((
            age,
            Incident { event, peak_decig: (peak_g * 10.0 + 0.5) as u8, turn_deg: (turn_deg + 0.5) as u8 },
        ));
        let unwritten = self.recent.len();
        self.clip = Some(Clip { offset: (age + 1) as i16 - unwritten as i16, unwritten, is_open: true });
        Some(event)
    }

    /// With how many ticks before its report it happened.
    pub fn poll_incident(&mut self) -> Option<(u32, Incident)> {
        self.unlogged.take()
    }

    /// The next piece of the latest incident's clip, once it is full or the last.
    pub fn poll_clip(&mut self) -> Option<ClipPiece> {
        let clip = self.clip.as_mut()?;
        let count = clip.unwritten.min(ClipPiece::SAMPLES as u32);
        if count == 0 || clip.is_open && count < ClipPiece::SAMPLES as u32 {
            return None;
        }
        let accel_mg = (0..count).map(|index| self.recent.mg(clip.unwritten - 1 - index)).collect();
        let piece = ClipPiece { offset: clip.offset, accel_mg };
        (clip.offset, clip.unwritten) = (clip.offset + count as i16, clip.unwritten - count);
        Some(piece)
    }
}
