//! Plain words for the patch's numbers and states.

use jiff::civil::{Date, Time};
use plumbline_core::calibration::Placement;
use plumbline_core::live::Live;
use plumbline_core::reading::{Activity, Event, Lean, LyingSide, Quality};
use plumbline_motion::spine::Site;

/// A lean to the side smaller than this counts as level.
const LEVEL_DEG: f32 = 4.0;

pub const NO_ALARM: &str = "If you are hurt, get help. Plumbline is no emergency alarm, and calls nobody.";

/// The wearer's state: a headline, and a line of detail.
pub fn state(live: &Live) -> (&'static str, String) {
    let headline = match (live.activity, live.quality) {
        _ if live.sensor_fault => {
            let detail = "Nothing is scored until it answers again. If this goes on, restart the patch.";
            return ("The sensor is not working", detail.into());
        }
        (Activity::OffBody, _) => {
            return ("The patch is not being worn", "Nothing is scored, and it will not buzz.".into());
        }
        (Activity::Unknown, _) => return ("Getting a reading", "This takes a few seconds.".into()),
        (_, Quality::Poor) => poor_posture(live.lean().unwrap_or_default()),
        (Activity::Sitting, Quality::Good) => "You are sitting tall",
        (Activity::Standing, Quality::Good) => "You are standing tall",
        (Activity::Sitting, _) => "You are sitting",
        (Activity::Standing, _) => "You are standing",
        (Activity::Walking, _) => "You are walking",
        (Activity::Running, _) => "You are running",
        (Activity::Lying, _) => match live.lying_side {
            Some(LyingSide::Back) => "You are lying on your back",
            Some(LyingSide::Front) => "You are lying on your front",
            Some(LyingSide::Left | LyingSide::Right) => "You are lying on your side",
            _ => "You are lying down",
        },
        (Activity::Jumping, _) => "You are jumping",
        (Activity::Squatting, _) => "You are squatting",
        _ => "You are on the move",
    };
    let mut detail = match live.activity_for_s {
        ..60 => format!("{} for under a minute", activity(live.activity)),
        seconds => format!("{} for {}", activity(live.activity), span(seconds - seconds % 60)),
    };
    if live.quality == Quality::Poor && f32::from(live.off_good_deg) >= LEVEL_DEG {
        detail += &format!(", {}° from your upright", live.off_good_deg);
    } else if live.cadence_spm > 0 {
        detail += &format!(", {} steps a minute", live.cadence_spm);
    }
    (headline, detail)
}

/// Says which way to correct. A slight backward tilt is how a slouch shows at the lower back.
fn poor_posture(Lean { tilt_deg, side_deg }: Lean) -> &'static str {
    let sideways = side_deg.abs() > tilt_deg.abs().max(2.0 * LEVEL_DEG);
    match tilt_deg {
        _ if sideways && side_deg > 0.0 => "You are leaning right",
        _ if sideways => "You are leaning left",
        ..-25.0 => "You are slumping back",
        55.0.. => "You are bending over",
        _ => "You are slouching",
    }
}

/// In place of [`state`], for a patch on a wheelchair.
pub fn wheelchair(Lean { tilt_deg, side_deg }: Lean) -> (&'static str, String) {
    let detail = match tilt_deg.hypot(side_deg) {
        ..LEVEL_DEG => "The chair is level".into(),
        angle_deg => format!("The chair is tilted by {angle_deg:.0}°"),
    };
    ("Watching for tips and falls", detail)
}

pub fn incident(event: Event) -> &'static str {
    if event == Event::Tip { "The wheelchair tipped" } else { "The patch felt a fall" }
}

pub fn activity(activity: Activity) -> &'static str {
    match activity {
        Activity::Standing => "Standing",
        Activity::Sitting => "Sitting",
        Activity::Lying => "Lying down",
        Activity::Walking => "Walking",
        Activity::Running => "Running",
        Activity::Jumping => "Jumping",
        Activity::Squatting => "Squatting",
        Activity::OffBody => "Not worn",
        Activity::Unknown => "Not sure",
        _ => "Moving about",
    }
}

pub fn placement(placement: Placement) -> &'static str {
    match placement {
        Placement::MidBack => "Mid back",
        Placement::UpperBack => "Upper back",
        Placement::Neck => "Neck",
        Placement::Chest => "Chest",
        Placement::Wheelchair => "Wheelchair",
        _ => "Lower back",
    }
}

pub fn site(site: Site) -> String {
    match (site, site.level()) {
        (Site::LeftShoulder, _) => "Left shoulder".into(),
        (Site::RightShoulder, _) => "Right shoulder".into(),
        (_, 25..) => format!("Pelvis ({site})"),
        _ => format!("{} ({site})", placement(site.placement())),
    }
}

/// Whole degrees, and which of two ways.
pub fn angle(angle_deg: f32, [positive, negative]: [&str; 2]) -> String {
    match angle_deg.round() {
        0.0 => "0°".into(),
        whole => format!("{}° {}", whole.abs(), if whole > 0.0 { positive } else { negative }),
    }
}

pub fn side_lean(side_deg: f32) -> String {
    if side_deg.abs() < LEVEL_DEG {
        return "Level".into();
    }
    format!("{:.0}° {}", side_deg.abs(), if side_deg > 0.0 { "right" } else { "left" })
}

/// A length of time, to the minute once it is over one.
pub fn span(seconds: u32) -> String {
    let minutes = seconds.saturating_add(30) / 60;
    match (minutes / 60, minutes % 60) {
        _ if (1..60).contains(&seconds) => format!("{seconds} s"),
        (0, minutes) => format!("{minutes} min"),
        (hours, 0) => format!("{hours} h"),
        (hours, minutes) => format!("{hours} h {minutes} min"),
    }
}

/// Minutes and seconds, as on a stopwatch.
pub fn stopwatch(seconds: u32) -> String {
    format!("{}:{:02}", seconds / 60, seconds % 60)
}

pub fn clock(time: Time) -> String {
    format!("{}:{:02}", time.hour(), time.minute())
}

pub fn day_name(date: Date, today: Option<Date>) -> String {
    match today {
        Some(today) if today == date => "Today".into(),
        Some(today) if today.yesterday().ok() == Some(date) => "Yesterday".into(),
        Some(today) if today.year() == date.year() => date.strftime("%A %-d %B").to_string(),
        _ => date.strftime("%-d %B %Y").to_string(),
    }
}

/// An hour of the day as people say it.
pub fn hour(hour: usize) -> String {
    match hour % 24 {
        0 => "midnight".into(),
        12 => "noon".into(),
        hour @ ..12 => format!("{hour} am"),
        hour => format!("{} pm", hour - 12),
    }
}

/// The hours whose bits are set, in runs.
pub fn hours(bits: u32) -> String {
    let all: Vec<usize> = (0..24).filter(|hour| bits >> hour & 1 == 1).collect();
    let runs = all.chunk_by(|a, b| a + 1 == *b);
    runs.map(|run| format!("from {} to {}", hour(run[0]), hour(run[0] + run.len())))
        .collect::<Vec<_>>()
        .join(" and ")
}

pub fn minute_of_day(minute: u16) -> String {
    format!("{}:{:02}", minute / 60, minute % 60)
}

/// To one decimal, with its sign.
pub fn signed(value: f64) -> String {
    let tenths = (value * 10.0).round();
    let sign = if tenths > 0.0 {
        "+"
    } else if tenths < 0.0 {
        "−"
    } else {
        ""
    };
    format!("{sign}{:.1}", tenths.abs() / 10.0)
}

/// An error's message, with a capital unless it starts with a path, and a full stop.
pub fn sentence(message: &str) -> String {
    let is_word =
        message.split(' ').next().is_some_and(|first| first.chars().all(|it| it.is_ascii_lowercase()));
    let (first, rest) = message.split_at(usize::from(is_word && !message.is_empty()));
    format!("{}{}.", first.to_uppercase(), rest.trim_end_matches('.'))
}

/// A count with what it counts.
pub fn some(number: u32, one: &'static str, many: &'static str) -> String {
    format!("{} {}", count(number), plural(number, one, many))
}

pub fn percent(share: f32) -> String {
    format!("{:.0}%", share * 100.0)
}

/// A count with its thousands set apart.
pub fn count(number: u32) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1000), number % 1000),
    }
}

pub fn plural(number: u32, one: &'static str, many: &'static str) -> &'static str {
    if number == 1 { one } else { many }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_people_say_them() {
        let spans = [0, 45, 60, 3590, 18_720].map(span);
        assert_eq!(spans, ["0 min", "45 s", "1 min", "1 h", "5 h 12 min"]);
        assert_eq!([999, 6040, 1_000_001].map(count), ["999", "6,040", "1,000,001"]);
        assert_eq!([-7.2, 2.0, 12.0].map(side_lean), ["7° left", "Level", "12° right"]);
    }

    #[test]
    fn a_slouch_is_named_with_its_angle_unless_the_sensor_is_faulty() {
        let mut live = Live::default();
        (live.activity, live.quality) = (Activity::Sitting, Quality::Poor);
        (live.activity_for_s, live.off_good_deg) = (24 * 60 + 50, 17);
        assert_eq!(state(&live), ("You are slouching", "Sitting for 24 min, 17° from your upright".into()));
        for (lean, says) in
            [([-120, 0], "slouching"), ([-300, 0], "slumping back"), ([30, -150], "leaning left")]
        {
            live.lean_decideg = Some(lean);
            assert_eq!(state(&live).0, format!("You are {says}"));
        }
        live.sensor_fault = true;
        assert_eq!(state(&live).0, "The sensor is not working");
    }
}
