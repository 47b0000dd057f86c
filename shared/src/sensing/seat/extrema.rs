//! The patent's rules: the order of the last three extrema names a transition.

use heapless::HistoryBuf;

use super::super::height::Block;
use crate::reading::Event;

/// An extremum beats this many blocks, about half a second, on either side.
const SIDE: usize = 4;
/// The patent's range for a quiet window.
const QUIET_G: f32 = 0.02;
/// The patent sets no least size, so that every breath is an extremum. These are the rise above the window's
/// lowest value, in g.
const MIN_PUSH_G: f32 = 0.08;
const MIN_BOW_G: f32 = 0.06;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Mark {
    /// The upward acceleration peaks.
    Push,
    /// The forward axis is at its lowest.
    Bow,
    Quiet,
}

#[derive(Debug, Clone, Default)]
pub struct ExtremaQueue {
    window: HistoryBuf<[f32; 2], { 2 * SIDE + 1 }>,
    queue: [Option<Mark>; 3],
}

impl ExtremaQueue {
    pub fn handle(&mut self, block: &Block) -> Option<Event> {
        self.window.write([block.excess_g, block.pitch]);
        let mark = self.mark().filter(|&mark| self.queue[2] != Some(mark))?;
        self.queue = [self.queue[1], self.queue[2], Some(mark)];
        match self.queue {
            [Some(Mark::Bow), Some(Mark::Push), Some(Mark::Quiet)] => Some(Event::SitDown),
            [Some(Mark::Quiet), Some(Mark::Push), Some(Mark::Bow)] => Some(Event::StandUp),
            _ => None,
        }
    }

    /// What the middle of the window is, if anything.
    fn mark(&self) -> Option<Mark> {
        let &[excess_g, pitch] = self.window.oldest_ordered().nth(SIDE).filter(|_| self.window.is_full())?;
        let range = |axis: usize| {
            let values = self.window.iter().map(|values| values[axis]);
            values.fold((f32::MAX, f32::MIN), |(low, high), value| (low.min(value), high.max(value)))
        };
        let ((low_g, high_g), (low_pitch, high_pitch)) = (range(0), range(1));
        if excess_g >= high_g && high_g - low_g > MIN_PUSH_G {
            Some(Mark::Push)
        } else if pitch <= low_pitch && high_pitch - low_pitch > MIN_BOW_G {
            Some(Mark::Bow)
        } else {
            (high_g - low_g < QUIET_G).then_some(Mark::Quiet)
        }
    }
}
