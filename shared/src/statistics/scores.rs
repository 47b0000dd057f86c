//! How well each state explains the recent ticks.

use super::point::Point;
use super::tables::{STATES, Tables};
use crate::reading::Activity;

/// The best score is scaled to this after each tick, so that old evidence fades within about a second.
const BEST_SCORE: f32 = -50.0;

/// A sum of log probabilities for each of [`STATES`].
#[derive(Debug, Clone)]
pub(crate) struct Scores([f32; STATES.len()]);

impl Default for Scores {
    /// Starting level at the target keeps the first tick from weighing as much as a whole second.
    fn default() -> Self {
        Self([BEST_SCORE; STATES.len()])
    }
}

impl Scores {
    pub fn handle(&mut self, point: Point, tables: &Tables) {
        self.add(tables.log_probabilities(tables.cluster_of(point)));
        self.rescale();
    }

    pub fn best(&self) -> Activity {
        let scored = STATES.into_iter().zip(self.0);
        scored.reduce(|best, next| if next.1 > best.1 { next } else { best }).unwrap_or_default().0
    }

    /// How far `state` is ahead of `rival`, as a log of the odds.
    pub fn lead(&self, state: Activity, rival: Activity) -> f32 {
        let score =
            |wanted| STATES.iter().position(|&state| state == wanted).map_or(f32::MIN, |at| self.0[at]);
        score(state) - score(rival)
    }

    fn add(&mut self, log_probabilities: [f32; STATES.len()]) {
        for (score, log_probability) in self.0.iter_mut().zip(log_probabilities) {
            *score += log_probability;
        }
    }

    fn rescale(&mut self) {
        let factor = BEST_SCORE / self.0.into_iter().fold(f32::MIN, f32::max);
        self.0 = self.0.map(|score| score * factor);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WALKING: usize = 3;
    const RUNNING: usize = 4;

    fn row(walking: f32, running: f32) -> [f32; STATES.len()] {
        let mut row = [-11.51; STATES.len()];
        (row[WALKING], row[RUNNING]) = (walking, running);
        row
    }

    #[test]
    fn the_patents_worked_example() {
        let mut scores = Scores([0.0; STATES.len()]);
        for (walking, running) in [(0.0168, 0.0216), (0.0168, 0.0216), (0.0043, 0.0129)] {
            scores.add(row(libm::logf(walking), libm::logf(running)));
        }
        assert!((scores.0[WALKING] + 13.62).abs() < 0.01 && (scores.0[RUNNING] + 12.02).abs() < 0.01);
        assert_eq!(scores.best(), Activity::Running);

        let mut scores = Scores(row(-5.54, -3.84));
        scores.rescale();
        assert!((scores.0[WALKING] + 72.13).abs() < 0.01 && (scores.0[RUNNING] + 50.0).abs() < 1e-4);
    }

    #[test]
    fn an_hour_of_running_is_forgotten_within_a_second() {
        let mut scores = Scores::default();
        for (ticks, row, best) in
            [(90_000, row(-5.0, -3.0), Activity::Running), (25, row(-3.0, -5.0), Activity::Walking)]
        {
            for _ in 0..ticks {
                scores.add(row);
                scores.rescale();
            }
            assert_eq!(scores.best(), best);
        }
    }
}
