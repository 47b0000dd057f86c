//! The result of analysing one recording, and its JSON form.

use plumbline_core::reading::{Activity, Event, Lean, LyingSide, Quality};
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

/// What the patch would show at the end of one second.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Second {
    pub activity: Activity,
    pub quality: Quality,
    pub lean: Option<Lean>,
    pub lying_side: Option<LyingSide>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TimedEvent {
    /// When the patch reported it.
    pub time_ms: u64,
    pub event: Event,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Report {
    #[serde(rename = "duration_s", serialize_with = "in_seconds")]
    pub duration_ms: u64,
    pub steps: u32,
    /// Every whole second.
    #[serde(serialize_with = "numbered")]
    pub seconds: Vec<Second>,
    pub events: Vec<TimedEvent>,
    #[serde(skip)]
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
struct NumberedSecond {
    t: usize,
    state: &'static str,
    tilt_deg: Option<f64>,
    side_deg: Option<f64>,
    quality: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lying_side: Option<&'static str>,
}

fn numbered<S: Serializer>(seconds: &[Second], serializer: S) -> Result<S::Ok, S::Error> {
    // Adding zero turns -0.0 into 0.0.
    let tenths = |degrees: f32| (f64::from(degrees) * 10.0).round() / 10.0 + 0.0;
    serializer.collect_seq(seconds.iter().enumerate().map(|(t, second)| NumberedSecond {
        t,
        state: second.activity.name(),
        tilt_deg: second.lean.map(|lean| tenths(lean.tilt_deg)),
        side_deg: second.lean.map(|lean| tenths(lean.side_deg)),
        quality: match second.quality {
            Quality::Good => Some("good"),
            Quality::Poor => Some("poor"),
            _ => None,
        },
        lying_side: second.lying_side.map(LyingSide::name),
    }))
}

fn in_seconds<S: Serializer>(time_ms: &u64, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64(*time_ms as f64 / 1e3)
}

impl Serialize for TimedEvent {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("TimedEvent", 2)?;
        fields.serialize_field("t", &(self.time_ms as f64 / 1e3))?;
        fields.serialize_field("kind", self.event.name())?;
        fields.end()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_matches_its_golden_sample() {
        let lean = Some(Lean { tilt_deg: -3.12, side_deg: -0.01 });
        let report = Report {
            duration_ms: 2960,
            steps: 3,
            seconds: vec![
                Second { activity: Activity::Sitting, quality: Quality::Good, lean, lying_side: None },
                Second {
                    activity: Activity::Unknown,
                    quality: Quality::NotJudged,
                    lean: None,
                    lying_side: None,
                },
                Second {
                    activity: Activity::Lying,
                    quality: Quality::NotJudged,
                    lean: None,
                    lying_side: Some(LyingSide::Left),
                },
            ],
            events: vec![TimedEvent { time_ms: 2600, event: Event::StandUp }],
            warnings: vec!["not part of the JSON".into()],
        };
        let golden = concat!(
            r#"{"duration_s":2.96,"steps":3,"seconds":["#,
            r#"{"t":0,"state":"sitting","tilt_deg":-3.1,"side_deg":0.0,"quality":"good"},"#,
            r#"{"t":1,"state":"unknown","tilt_deg":null,"side_deg":null,"quality":null},"#,
            r#"{"t":2,"state":"lying","tilt_deg":null,"side_deg":null,"quality":null,"lying_side":"left"}],"#,
            r#""events":[{"t":2.6,"kind":"stand_up"}]}"#
        );
        assert_eq!(serde_json::to_string(&report).unwrap(), golden);
    }
}
