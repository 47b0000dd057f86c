//! Views made by hand, for states that the virtual patch does not reach on demand.

use std::sync::Arc;

use jiff::civil::{date, time};
use plumbline::engine::{LinkState, PatchView, View};
use plumbline::history::{Day, Hour, Mostly, Stretch, Totals};
use plumbline_core::calibration::Summary;
use plumbline_core::live::{Battery, Live};
use plumbline_core::reading::{Activity, Quality};
use plumbline_core::settings::Settings;

/// A calibrated patch on someone who sits well.
pub fn connected() -> View {
    let mut live = Live::default();
    (live.activity, live.quality, live.lean_decideg) = (Activity::Sitting, Quality::Good, Some([0, 0]));
    live.battery = Some(Battery { percent: 82, charging: false });
    let patch = PatchView {
        name: "Plumbline 4F2A".into(),
        firmware: "0.1.0".into(),
        settings: Settings::default(),
        calibration: Some(Summary::default()),
    };
    View { patch: Some(patch), live: Some(live), ..without_patch(LinkState::Connected) }
}

pub fn without_patch(link: LinkState) -> View {
    let day = Some(Arc::new(day_of_25_hours()));
    View { link, today: day.clone(), shown_day: day, ..View::default() }
}

/// Sitting from 8:00 to 12:00, and slouching for the last hour of it.
fn day_of_25_hours() -> Day {
    let mut totals =
        Totals { good_s: 10_800, poor_s: 3600, steps: 6140, buzzes: 7, answered: 6, ..Totals::default() };
    totals.activity_s[Activity::Sitting as usize] = 14_400;
    let stretch = |from: u32, to: u32, mostly| Stretch { start_s: from * 3600, end_s: to * 3600, mostly };
    Day {
        repetitions: vec![],
        date: date(2026, 10, 25),
        hours: (0..3)
            .chain(2..24)
            .map(|hour| Hour { clock: time(hour, 0, 0, 0), totals: Totals::default() })
            .collect(),
        timeline: vec![stretch(9, 12, Mostly::Upright), stretch(12, 13, Mostly::Slouching)],
        totals,
        longest_sit_s: 14_400,
        is_summary_only: false,
        uncertain_minutes: 12,
        lost_minutes: 90,
        earlier: Some(date(2026, 10, 20)),
        later: None,
    }
}
