//! A report in a few readable lines.

use std::fmt;

use plumbline_core::reading::{Activity, Event, Quality};

use super::report::Report;

pub struct Summary<'a>(pub &'a Report);

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Report { duration_ms, steps, seconds, events, .. } = self.0;
        let mut line = |name: &str, value: String| writeln!(f, "  {name:<14}{value}");
        line("length", in_words((duration_ms / 1000) as usize))?;
        for &activity in Activity::ALL {
            let spent_s = seconds.iter().filter(|second| second.activity == activity).count();
            if spent_s > 0 {
                let share = percent(spent_s, seconds.len());
                line(&activity.name().replace('_', " "), format!("{} ({share}%)", in_words(spent_s)))?;
            }
        }
        let [good_s, poor_s] = [Quality::Good, Quality::Poor]
            .map(|quality| seconds.iter().filter(|it| it.quality == quality).count());
        let posture = match good_s + poor_s {
            0 => "not judged".into(),
            judged_s => format!("{}% good, of {} judged", percent(good_s, judged_s), in_words(judged_s)),
        };
        line("posture", posture)?;
        line("steps", steps.to_string())?;
        for &event in Event::ALL {
            let count = events.iter().filter(|it| it.event == event).count();
            if count > 0 {
                line(
                    &event.name().replace('_', " "),
                    if count == 1 { "once".into() } else { format!("{count} times") },
                )?;
            }
        }
        Ok(())
    }
}

fn percent(part: usize, whole: usize) -> usize {
    (100 * part + whole / 2) / whole
}

fn in_words(seconds: usize) -> String {
    match seconds {
        0..60 => format!("{seconds} s"),
        60..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        _ => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
    }
}
