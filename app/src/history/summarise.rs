//! Adds a day's minutes up into hours, totals and a timeline.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};
use plumbline_core::log::Minute;
use plumbline_core::reading::Activity;

use super::day::{Day, Hour, Mostly, Stretch, Totals};

const HOUR_S: i64 = 3600;
/// Crossing the date line can make one date last two days, and no longer.
const MOST_HOURS: i64 = 52;
/// Correcting drift leaves slivers between minutes, which are not time unworn.
const SLIVER_S: u32 = 5;

/// A minute with its place in time.
#[derive(Debug, Clone)]
pub struct Lived {
    pub utc_s: i64,
    pub zone: TimeZone,
    pub uncertain: bool,
    pub minute: Minute,
}

/// `minutes` are in order of time. `zone` lays out a day that has none.
pub(super) fn summarise(date: Date, minutes: &[Lived], zone: &TimeZone) -> Day {
    let midnight_s = |date: Date, lived: Option<&Lived>| {
        let zone = lived.map_or(zone, |lived| &lived.zone);
        date.to_zoned_datetime(zone.clone())
            .as_ref()
            .map(ZonedDateTime::timestamp)
            .map_or(0, Timestamp::as_second)
    };
    let start_s = midnight_s(date, minutes.first());
    let length_s = (midnight_s(date.tomorrow().unwrap_or(date), minutes.last()) - start_s)
        .clamp(HOUR_S, MOST_HOURS * HOUR_S);

    let hour_at = |utc_s: i64| {
        let latest = minutes.partition_point(|lived| lived.utc_s < utc_s + HOUR_S).saturating_sub(1);
        let zone = minutes.get(latest).map_or(zone, |lived| &lived.zone);
        let clock = zone.to_datetime(Timestamp::from_second(utc_s).unwrap_or_default()).time();
        Hour { clock, totals: Totals::default() }
    };
    let mut day = Day {
        date,
        hours: (start_s..start_s + length_s).step_by(HOUR_S as usize).map(hour_at).collect(),
        timeline: Vec::new(),
        totals: Totals::default(),
        longest_sit_s: longest_sit_s(minutes),
        repetitions: Vec::new(),
        is_summary_only: false,
        uncertain_minutes: 0,
        lost_minutes: 0,
        earlier: None,
        later: None,
    };
    for lived in minutes {
        let at_s = lived.utc_s.saturating_sub(start_s).clamp(0, length_s - 1);
        day.hours[(at_s / HOUR_S) as usize].totals.add(&lived.minute);
        day.totals.add(&lived.minute);
        day.uncertain_minutes += u32::from(lived.uncertain);
        let end_s = (at_s + i64::from(Minute::SECONDS)).min(length_s);
        extend(
            &mut day.timeline,
            Stretch { start_s: at_s as u32, end_s: end_s as u32, mostly: mostly(&lived.minute) },
        );
    }
    day
}

/// A sit ends at a minute that was mostly something else, or was not recorded.
fn longest_sit_s(minutes: &[Lived]) -> u32 {
    let (mut longest_s, mut sit_s, mut next_s) = (0, 0u32, i64::MIN);
    for lived in minutes {
        let sat_s = u32::from(lived.minute.seconds_in(Activity::Sitting));
        let unbroken = lived.utc_s <= next_s.saturating_add(SLIVER_S.into());
        sit_s = sat_s.saturating_add(if unbroken { sit_s } else { 0 });
        longest_s = longest_s.max(sit_s);
        if sat_s < Minute::SECONDS / 2 {
            sit_s = sat_s;
        }
        next_s = lived.utc_s.saturating_add(Minute::SECONDS.into());
    }
    longest_s
}

fn extend(timeline: &mut Vec<Stretch>, mut next: Stretch) {
    if let Some(last) = timeline.last_mut().filter(|last| next.start_s <= last.end_s + SLIVER_S) {
        if last.mostly == next.mostly || next.end_s <= last.end_s {
            last.end_s = last.end_s.max(next.end_s);
            return;
        }
        next.start_s = last.end_s;
    }
    timeline.push(next);
}

fn mostly(minute: &Minute) -> Mostly {
    let seconds_in = |activities: &[Activity]| {
        activities.iter().map(|&activity| u32::from(minute.seconds_in(activity))).sum()
    };
    let posture = if minute.poor_s > minute.good_s { Mostly::Slouching } else { Mostly::Upright };
    let moving =
        [Activity::Walking, Activity::Running, Activity::Jumping, Activity::Squatting, Activity::Other];
    let shares: [(u32, Mostly); 4] = [
        (seconds_in(&[Activity::Lying]), Mostly::Lying),
        (seconds_in(&moving), Mostly::Moving),
        (u32::from(minute.good_s) + u32::from(minute.poor_s), posture),
        (0, Mostly::Unknown),
    ];
    shares.into_iter().max_by_key(|&(seconds, _)| seconds).map_or(Mostly::Unknown, |(_, mostly)| mostly)
}
