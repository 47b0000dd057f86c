//! Stand-ups and sit-downs, each to be reported between its start and 3 s after its end.

use plumbline_core::reading::Event;

use super::clip::Span;
use super::corpus::Corpus;
use super::figure::{Bound, Findings};
use super::subject::Subject;
use crate::analysis::report::TimedEvent;

const KINDS: [(Event, &str); 2] = [(Event::StandUp, "sit_to_stand"), (Event::SitDown, "stand_to_sit")];
const LATE_MS: u64 = 3_000;
const TARGET: Option<Bound> = Some(Bound::AtLeast(0.92));

#[derive(Debug, Clone, Copy, PartialEq)]
enum Outcome {
    Found,
    Missed,
    /// A report in labelled time that matches nothing, or repeats one that did.
    Wrong,
    /// A report where nobody noted what the wearer did.
    Unlabelled,
}

pub fn measure(corpus: &Corpus, subject: &Subject) -> anyhow::Result<Findings> {
    use Outcome::*;
    let mut findings = Findings::default();
    if !findings.has("hapt", corpus.set("hapt")) {
        return Ok(findings);
    }
    let files = corpus.map(corpus.set("hapt"), |entry, clip| {
        let events = subject.play(&clip.samples, clip.own_calibration()).events;
        Ok((entry.is_held_out(), KINDS.map(|kind| outcomes(kind, &clip.spans, &events))))
    })?;
    let of_kind = |kind: usize| files.iter().flat_map(|(_, kinds)| kinds[kind].clone()).collect::<Vec<_>>();
    let held_out = files.iter().filter(|(held_out, _)| *held_out).flat_map(|(_, kinds)| kinds.concat());
    for (group, outcomes) in
        [("stand_up", of_kind(0)), ("sit_down", of_kind(1)), ("held_out", held_out.collect())]
    {
        for (figure, against, unit) in [
            ("recall", &[Missed][..], "events"),
            ("precision", &[Wrong], "reports"),
            ("strict_precision", &[Wrong, Unlabelled], "reports"),
        ] {
            let cases = outcomes.iter().filter(|it| **it == Found || against.contains(it));
            let name = format!("transitions.{group}.{figure}");
            findings.add_share(&name, cases.map(|it| *it == Found), unit, TARGET);
        }
    }
    Ok(findings)
}

/// One outcome for each true event, and one for each report that is left over.
fn outcomes((kind, label): (Event, &str), spans: &[Span], events: &[TimedEvent]) -> Vec<Outcome> {
    let mut reports_ms: Vec<u64> = events.iter().filter(|it| it.event == kind).map(|it| it.time_ms).collect();
    let mut outcomes = Vec::new();
    for Span { time_ms, .. } in spans.iter().filter(|span| &*span.label == label) {
        let window = time_ms.start..=time_ms.end + LATE_MS;
        let found = reports_ms.iter().position(|at| window.contains(at)).map(|it| reports_ms.remove(it));
        outcomes.push(if found.is_some() { Outcome::Found } else { Outcome::Missed });
    }
    let is_labelled = |at_ms| spans.iter().any(|span| span.time_ms.contains(at_ms));
    outcomes.extend(
        reports_ms.iter().map(|at| if is_labelled(at) { Outcome::Wrong } else { Outcome::Unlabelled }),
    );
    outcomes
}

#[cfg(test)]
mod tests {
    use super::Outcome::*;
    use super::*;

    #[test]
    fn each_event_takes_one_report_in_its_window() {
        let spans = [("sit_to_stand", 10_000..12_000), ("standing", 12_000..20_000)]
            .map(|(label, time_ms)| Span { label: label.into(), time_ms });
        let judged = |event, times_ms: &[u64]| {
            let events: Vec<_> = times_ms.iter().map(|&time_ms| TimedEvent { time_ms, event }).collect();
            outcomes(KINDS[0], &spans, &events)
        };
        assert_eq!(judged(Event::StandUp, &[15_000]), [Found]);
        assert_eq!(judged(Event::StandUp, &[15_001]), [Missed, Wrong]);
        assert_eq!(judged(Event::StandUp, &[9_999, 11_000, 13_000]), [Found, Unlabelled, Wrong]);
        assert_eq!(judged(Event::SitDown, &[11_000]), [Missed]);
    }
}
