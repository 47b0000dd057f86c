//! Finds repetitions in a stream, by comparing each example with stretches of several lengths that end now.

use nalgebra::Vector3;

use super::library::{Example, Library, SAME_WITHIN};
use super::rivit::Warp;
use super::signature::{Frame, Signature, Signer, closure_deg, energy, without_gyro};
use crate::orientation::Imu;

/// Of an example's frames. Pauses leave no frames, so speed changes their number less than it does the time.
const LENGTHS: [f32; 7] = [0.55, 0.7, 0.85, 1.0, 1.2, 1.45, 1.8];
/// Stretches are tried this many times in an example's length.
const TRIES: usize = 16;
/// Two stretches that share over this much of the shorter are rivals.
const OVERLAP: f64 = 0.25;
/// After this long, nothing can displace a repetition.
const SETTLED_S: f64 = 20.0;
/// A stretch is not compared if its energy or its turn from start to end is this far from the example's.
const ENERGY_RATIO: f32 = 1.9;
const CLOSURE_DEG: f32 = 25.0;
const PHASE_DEG: f32 = 15.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pruning {
    On,
    /// Every stretch gets the whole of RIVIT. It is the benchmark's baseline.
    Off,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Repetition {
    pub name: String,
    pub from_s: f64,
    pub to_s: f64,
    pub distance: f32,
    /// The frames that it covers.
    span: [usize; 2],
    /// How much motion it explains, and how well.
    worth: f32,
    /// Gravity as it began.
    start_g: Vector3<f32>,
}

impl Repetition {
    fn rivals(&self, other: &Self) -> bool {
        let ([a, b], [c, d]) = (self.span, other.span);
        b.min(d).saturating_sub(a.max(c)) as f64 > OVERLAP * (b - a).min(d - c) as f64
    }
}

pub struct Spotter {
    library: Library,
    pruning: Pruning,
    signer: Signer,
    warp: Warp,
    frames: Vec<Frame>,
    times_s: Vec<f64>,
    seen: usize,
    /// A better or a longer match can still take the place of any of these.
    pub unsettled: Vec<Repetition>,
}

impl Spotter {
    pub fn new(library: Library, pruning: Pruning) -> Self {
        let (signer, warp) = Default::default();
        Self { library, pruning, signer, warp, frames: vec![], times_s: vec![], seen: 0, unsettled: vec![] }
    }

    /// Gives the repetitions that have become certain.
    pub fn handle(&mut self, imu: &Imu) -> Vec<Repetition> {
        let mut fresh = Vec::new();
        self.signer.handle(imu, |time_s, frame| fresh.push((time_s, frame)));
        for (time_s, frame) in fresh {
            if self.frames.len() >= 4 * Signature::MOST_FRAMES {
                self.frames.drain(..2 * Signature::MOST_FRAMES);
                self.times_s.drain(..2 * Signature::MOST_FRAMES);
            }
            self.frames.push(frame);
            self.times_s.push(time_s);
            self.seen += 1;
            let found: Vec<_> =
                (0..self.library.examples().len()).filter_map(|index| self.best_stretch(index)).collect();
            found.into_iter().for_each(|repetition| self.offer(repetition));
        }
        self.unsettled.extract_if(.., |it| !(0.0..SETTLED_S).contains(&(imu.time_s - it.to_s))).collect()
    }

    fn best_stretch(&mut self, index: usize) -> Option<Repetition> {
        let Example { name, signature } = &self.library.examples()[index];
        if !self.seen.is_multiple_of(signature.frames.len().div_ceil(TRIES))
            && signature.frames.len() > 2 * TRIES
        {
            return None;
        }
        let mixed = signature.has_gyro != self.signer.has_gyro;
        let comparable = |frames: &[Frame]| if mixed { without_gyro(frames) } else { frames.to_vec() };
        let example = comparable(&signature.frames);
        let (its_energy, its_closure_deg) = (energy(&example), closure_deg(&example));
        let stretches = LENGTHS.into_iter().filter_map(|length| {
            let count = ((example.len() as f32 * length).round() as usize).min(self.frames.len());
            let (first, stretch) =
                (self.frames.len() - count, comparable(&self.frames[self.frames.len() - count..]));
            let is_like = (1.0 / ENERGY_RATIO..ENERGY_RATIO).contains(&(energy(&stretch) / its_energy))
                && (closure_deg(&stretch) - its_closure_deg).abs() < CLOSURE_DEG;
            let distance = match self.pruning {
                Pruning::On if !is_like => return None,
                Pruning::On => self.warp.distance(&example, &stretch, SAME_WITHIN),
                Pruning::Off => self.warp.distance(&example, &stretch, f32::INFINITY),
            };
            (distance <= SAME_WITHIN && is_like).then(|| Repetition {
                name: name.clone(),
                from_s: self.times_s[first],
                to_s: self.times_s[first + count - 1],
                distance,
                start_g: self.frames[first].accel,
                span: [self.seen - count, self.seen],
                worth: (SAME_WITHIN - distance) * count.min(example.len()) as f32,
            })
        });
        stretches.max_by(|a, b| a.worth.total_cmp(&b.worth))
    }

    fn offer(&mut self, offered: Repetition) {
        let rivals = self.unsettled.iter().filter(|it| it.rivals(&offered));
        // Down and up again, turned round, is up and down again. The phase that was found first stands.
        let is_out_of_phase = |it: &Repetition| {
            it.name == offered.name && it.start_g.angle(&offered.start_g).to_degrees() > PHASE_DEG
        };
        if !rivals.clone().any(is_out_of_phase) && offered.worth >= rivals.map(|it| it.worth).sum() {
            self.unsettled.retain(|it| !it.rivals(&offered));
            self.unsettled.push(offered);
        }
    }
}
