//! Staged falls against daily activities, with no calibration.

use plumbline_core::reading::Event;
use plumbline_core::sample::Sample;

use super::clip::duration_ms;
use super::corpus::Corpus;
use super::figure::{Bound, Findings};
use super::subject::Subject;

/// As a cheaper logger would have it: 20 samples a second, picked and not averaged, and nothing past 8 g.
fn coarse(samples: &[Sample]) -> Vec<Sample> {
    let pick = |time_ms| {
        let sample = samples.get(samples.partition_point(|sample| sample.time_ms < time_ms))?;
        Some(Sample::new(time_ms, sample.accel_g.map(|axis| axis.clamp(-8.0, 8.0))))
    };
    (0..).step_by(50).map_while(pick).collect()
}

pub fn measure(corpus: &Corpus, subject: &Subject) -> anyhow::Result<Findings> {
    let mut findings = Findings::default();
    let falls_in = |samples: &[Sample]| {
        subject.play(samples, None).events.iter().filter(|it| it.event == Event::Fall).count()
    };
    if findings.has("sisfall", corpus.set("sisfall")) {
        let trials = corpus.map(corpus.set("sisfall"), |entry, clip| {
            Ok((
                entry.activity.starts_with('F'),
                [falls_in(&clip.samples) > 0, falls_in(&coarse(&clip.samples)) > 0],
            ))
        })?;
        for (index, (name, least)) in [("sisfall", 0.98), ("at_20_hz", 0.95)].into_iter().enumerate() {
            for (figure, fell, unit) in [("sensitivity", true, "falls"), ("specificity", false, "activities")]
            {
                let cases = trials.iter().filter(|trial| trial.0 == fell).map(|trial| trial.1[index] == fell);
                findings.add_share(
                    &format!("falls.{name}.{figure}"),
                    cases,
                    unit,
                    Some(Bound::AtLeast(least)),
                );
            }
        }
    }
    let others = ["hapt", "dsads", "gait"].into_iter().flat_map(|set| corpus.set(set));
    let counts = corpus
        .map(others, |_, clip| Ok((falls_in(&clip.samples), duration_ms(&clip.samples) as usize / 1000)))?;
    let (falls, seconds) = counts.iter().fold((0, 0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
    findings.add(
        "falls.other_devices.false_an_hour",
        falls as f64 * 3600.0 / seconds as f64,
        (seconds, "seconds"),
        None,
    );
    Ok(findings)
}
