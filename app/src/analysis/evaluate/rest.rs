//! Makes ten minutes of rest out of the seconds that a recording holds.

use plumbline_core::sample::Sample;

/// The tasks of `dsads` in which the wearer keeps still.
pub const RESTING_TASKS: [&str; 4] = ["sitting", "standing", "lying_back", "lying_right"];
pub const LOOPED_MS: u64 = 600_000;

/// The `seconds` in which the samples vary least, or all of them if they are fewer.
pub fn stillest(samples: &[Sample], seconds: usize) -> &[Sample] {
    let per_second = samples.partition_point(|it| it.time_ms < samples[0].time_ms + 1000).max(1);
    let windows = samples.windows(seconds * per_second).step_by(per_second);
    windows.map(|it| (spread(it), it)).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(samples, |it| it.1)
}

fn spread(samples: &[Sample]) -> f64 {
    let (mut sums, mut squares) = ([0.0; 3], 0.0);
    for sample in samples {
        let [x, y, z] = sample.accel_g.map(f64::from);
        sums = [sums[0] + x, sums[1] + y, sums[2] + z];
        squares += x * x + y * y + z * z;
    }
    squares - sums.iter().map(|sum| sum * sum).sum::<f64>() / samples.len() as f64
}

/// Plays a stretch forwards and backwards in turn, which leaves no jump at the joins.
pub fn looped(samples: &[Sample]) -> Vec<Sample> {
    let mut looped = Vec::new();
    let (mut time_ms, mut at, mut forwards) = (0, 0, true);
    while samples.len() > 1 && time_ms < LOOPED_MS {
        looped.push(Sample::new(time_ms, samples[at].accel_g));
        forwards = at == 0 || (forwards && at + 1 < samples.len());
        let next = if forwards { at + 1 } else { at - 1 };
        time_ms += samples[next].time_ms.abs_diff(samples[at].time_ms);
        at = next;
    }
    looped
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at_2_hz(values: &[f32]) -> Vec<Sample> {
        values.iter().zip(0..).map(|(&x, n)| Sample::new(n * 500, [x, 0.0, 1.0])).collect()
    }

    #[test]
    fn the_stillest_stretch_is_found() {
        let samples = at_2_hz(&[0.0, 0.5, 0.3, 0.31, 0.3, 0.31, 0.0, 0.4]);
        assert_eq!(stillest(&samples, 2), &samples[2..6]);
        assert_eq!(stillest(&samples, 9), samples);
    }

    #[test]
    fn a_loop_turns_round_at_each_end() {
        let looped = looped(&at_2_hz(&[1.0, 2.0, 3.0]));
        assert_eq!(looped[..6], at_2_hz(&[1.0, 2.0, 3.0, 2.0, 1.0, 2.0]));
        assert_eq!(looped.len(), 1200);
    }
}
