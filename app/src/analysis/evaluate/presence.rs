//! A still person must never be `off_body`, and a sensor at rest must be within ten minutes.

use plumbline_core::reading::Activity;
use plumbline_core::sample::Sample;

use super::corpus::Corpus;
use super::figure::{Bound, Findings, largest};
use super::rest::{RESTING_TASKS, looped, stillest};
use super::subject::Subject;

/// Every file of `broad` begins with the sensor at rest for longer than this.
const DESK_MS: u64 = 25_000;

pub fn measure(corpus: &Corpus, subject: &Subject) -> anyhow::Result<Findings> {
    let mut findings = Findings::default();
    let off_after_s = |stretch: &[Sample]| {
        let seconds = subject.play(&looped(stretch), None).seconds;
        seconds.iter().position(|second| second.activity == Activity::OffBody).map(|t| t + 1)
    };
    let hapt = corpus.map(corpus.set("hapt"), |_, clip| {
        Ok(clip.rests().map(|rest| off_after_s(stillest(&rest, 12))).collect::<Vec<_>>())
    })?;
    let whole_files = |set, tasks: &[&str]| {
        let files = corpus.set(set).filter(|entry| tasks.contains(&&*entry.activity));
        corpus.map(files, |_, clip| Ok(off_after_s(stillest(&clip.samples, 30))))
    };
    for (set, people) in [
        ("hapt", hapt.concat()),
        ("dsads", whole_files("dsads", &RESTING_TASKS)?),
        ("spine", whole_files("spine", &["upright", "slouching"])?),
    ] {
        if findings.has(set, corpus.set(set)) {
            let (lost, of) = (people.iter().flatten().count(), (people.len(), "stretches"));
            findings.add(&format!("off_body.{set}.people_lost"), lost as f64, of, Some(Bound::AtMost(0.0)));
        }
    }
    if findings.has("broad", corpus.set("broad")) {
        let desks = corpus.map(corpus.set("broad"), |_, clip| Ok(off_after_s(&clip.cut(&(0..DESK_MS)))))?;
        let found = desks.iter().map(Option::is_some);
        findings.add_share(
            "off_body.desk.found_in_10_minutes",
            found,
            "stretches",
            Some(Bound::AtLeast(1.0)),
        );
        let minutes: Vec<f64> = desks.iter().flatten().map(|&seconds| seconds as f64 / 60.0).collect();
        findings.add("off_body.desk.slowest_minutes", largest(&minutes), (minutes.len(), "finds"), None);
    }
    Ok(findings)
}
