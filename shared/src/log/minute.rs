//! One minute of the wearer's day, and its bytes.

use crate::reading::Activity;

const COUNTS: usize = 17;

/// Time in seconds, and counts, within one minute.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Minute {
    /// Indexed by the activity's byte.
    pub activity_s: [u16; Activity::ALL.len()],
    pub good_s: u16,
    pub poor_s: u16,
    pub slouches: u16,
    pub buzzes: u16,
    /// Buzzes after which the wearer straightened up within 10 s.
    pub answered: u16,
    /// The time that those took, in all.
    pub answer_s: u16,
    pub steps: u16,
}

impl Minute {
    pub const SECONDS: u32 = 60;

    pub fn seconds_in(&self, activity: Activity) -> u16 {
        self.activity_s[activity as usize]
    }

    /// In stored order. The commonest seven come first, so that their mask takes one byte, and the next seven two.
    fn counts(&mut self) -> [&mut u16; COUNTS] {
        let [unknown, standing, sitting, lying, walking, running, jumping, squatting, other, off_body] =
            &mut self.activity_s;
        let Self { good_s, poor_s, slouches, buzzes, answered, answer_s, steps, .. } = self;
        [
            sitting, standing, walking, good_s, poor_s, steps, lying, slouches, buzzes, answered, running,
            other, unknown, answer_s, jumping, squatting, off_body,
        ]
    }

    /// Writes a mask of the counts that are not zero, then those counts. Returns the length.
    pub(super) fn write(mut self, out: &mut [u8]) -> postcard::Result<usize> {
        let counts = self.counts().map(|count| *count);
        let mask = counts.iter().rev().fold(0u32, |mask, &count| mask << 1 | u32::from(count != 0));
        let mut length = postcard::to_slice(&mask, out)?.len();
        for count in counts.iter().filter(|&&count| count != 0) {
            length += postcard::to_slice(count, &mut out[length..])?.len();
        }
        Ok(length)
    }

    /// Counts that a newer version added come last, and are skipped.
    pub(super) fn read(bytes: &[u8]) -> postcard::Result<Self> {
        let (mask, mut rest): (u32, _) = postcard::take_from_bytes(bytes)?;
        let mut minute = Self::default();
        for (bit, count) in minute.counts().into_iter().enumerate() {
            if mask >> bit & 1 == 1 {
                (*count, rest) = postcard::take_from_bytes(rest)?;
            }
        }
        Ok(minute)
    }
}
