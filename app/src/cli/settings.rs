//! `plumbline settings`

use std::io::Write;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::value_parser;
use jiff::civil::Time;
use plumbline_core::settings::{Pattern, Sensitivity, Settings};
use serde_json::json;

use super::reach::{Choice, block_on, explain, with_patch};
use super::terminal::{allow_closed_pipe, print};
use crate::analysis::calibration_file;
use crate::engine::{Options, Setup};
use crate::words::minute_of_day;

type Names<T> = &'static [(&'static str, T)];

const SWITCH: Names<bool> = &[("on", true), ("off", false)];
const PATTERNS: Names<Pattern> = &[
    ("single", Pattern::Single),
    ("double", Pattern::Double),
    ("triple", Pattern::Triple),
    ("rising", Pattern::Rising),
];
const SENSITIVITIES: Names<Sensitivity> = &[
    ("relaxed", Sensitivity::Relaxed),
    ("balanced", Sensitivity::Balanced),
    ("strict", Sensitivity::Strict),
];

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    choice: Choice,
    /// Whether a slouch earns a buzz
    #[arg(long, value_parser = named(SWITCH))]
    buzz: Option<bool>,
    /// Strength of the buzz, 10 to 100
    #[arg(long, value_name = "PERCENT", value_parser = value_parser!(u8).range(wide(Settings::INTENSITY_PERCENT)))]
    intensity: Option<u8>,
    /// Length of each pulse, 100 to 1000
    #[arg(long, value_name = "MS", value_parser = value_parser!(u16).range(wide(Settings::PULSE_MS)))]
    pulse: Option<u16>,
    /// Rhythm of the buzz
    #[arg(long, value_parser = named(PATTERNS))]
    pattern: Option<Pattern>,
    /// How long a slouch is held before the buzz, 0 to 300
    #[arg(long, value_name = "SECONDS", value_parser = value_parser!(u16).range(wide(Settings::DELAY_S)))]
    delay: Option<u16>,
    /// How little of a slouch counts
    #[arg(long, value_parser = named(SENSITIVITIES))]
    sensitivity: Option<Sensitivity>,
    /// How long a sit earns a reminder to stand, up to 240. 0 is never
    #[arg(long, value_name = "MINUTES", value_parser = value_parser!(u16).range(wide(Settings::REMIND_AFTER_MIN)))]
    remind_after: Option<u16>,
    /// When to keep quiet each day, as 22:00-07:00, or off
    #[arg(long, value_name = "FROM-UNTIL", value_parser = quiet_hours)]
    quiet_hours: Option<QuietHours>,
    /// Give the patch a calibration made by `calibrate` from its own samples
    #[arg(long, value_name = "CAL")]
    calibration: Option<PathBuf>,
    /// Buzz once, after any change
    #[arg(long)]
    test_buzz: bool,
    /// Print the settings as JSON
    #[arg(long)]
    json: bool,
}

/// Minutes of the day, or `None` for off.
#[derive(Clone, Copy)]
struct QuietHours(Option<(u16, u16)>);

fn quiet_hours(text: &str) -> Result<QuietHours, &'static str> {
    let minute =
        |text| Time::strptime("%H:%M", text).ok().map(|time| time.hour() as u16 * 60 + time.minute() as u16);
    let span = text.split_once('-').and_then(|(from, until)| minute(from).zip(minute(until)));
    match span.filter(|(from, until)| from != until) {
        None if text != "off" => Err("give two different times, as 22:00-07:00, or off"),
        span => Ok(QuietHours(span)),
    }
}

fn wide<T: Copy + Into<i64>>(range: RangeInclusive<T>) -> RangeInclusive<i64> {
    (*range.start()).into()..=(*range.end()).into()
}

fn named<T: Copy + Send + Sync + 'static>(names: Names<T>) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(names.iter().map(|(name, _)| name)).try_map(move |given| {
        names.iter().find(|(name, _)| *name == given).map(|&(_, value)| value).ok_or("unknown name")
    })
}

fn name_of<T: PartialEq>(names: Names<T>, value: T) -> &'static str {
    names.iter().find(|(_, named)| *named == value).map_or("unknown", |(name, _)| name)
}

pub(super) fn run(args: Args, options: &Options) -> anyhow::Result<()> {
    let calibration = args.calibration.as_deref().map(calibration_file::load).transpose()?;
    let (name, settings, changed, calibrated) = block_on(async {
        with_patch(&mut Setup::open(options)?, args.choice, async |client, _, patch| {
            let before = client.settings().await.map_err(explain)?;
            let mut wanted = before;
            wanted.enabled = args.buzz.unwrap_or(before.enabled);
            wanted.intensity_percent = args.intensity.unwrap_or(before.intensity_percent);
            wanted.pulse_ms = args.pulse.unwrap_or(before.pulse_ms);
            wanted.pattern = args.pattern.unwrap_or(before.pattern);
            wanted.delay_s = args.delay.unwrap_or(before.delay_s);
            wanted.sensitivity = args.sensitivity.unwrap_or(before.sensitivity);
            wanted.remind_after_min = args.remind_after.unwrap_or(before.remind_after_min);
            if let Some(QuietHours(span)) = args.quiet_hours {
                wanted.quiet_hours = span.is_some();
                (wanted.quiet_from_min, wanted.quiet_until_min) =
                    span.unwrap_or((before.quiet_from_min, before.quiet_until_min));
            }
            let settings = client.change_settings(wanted.changes_from(&before)).await.map_err(explain)?;
            let summary = match &calibration {
                Some(calibration) => client.set_calibration(calibration).await,
                None => client.calibration().await,
            };
            let calibrated = summary.map_err(explain)?.is_some();
            if args.test_buzz {
                client.test_buzz().await.map_err(explain)?;
            }
            Ok((patch.name.clone(), settings, settings != before || calibration.is_some(), calibrated))
        })
        .await
    })?;
    let (pattern, sensitivity) =
        (name_of(PATTERNS, settings.pattern), name_of(SENSITIVITIES, settings.sensitivity));
    let quiet = settings
        .quiet_hours
        .then(|| [settings.quiet_from_min, settings.quiet_until_min].map(minute_of_day).join("-"));
    allow_closed_pipe(print(|out| {
        if args.json {
            let line = json!({
                "patch": name, "buzz": settings.enabled, "intensity_percent": settings.intensity_percent,
                "pulse_ms": settings.pulse_ms, "pattern": pattern, "delay_s": settings.delay_s,
                "sensitivity": sensitivity, "calibrated": calibrated,
                "remind_after_min": settings.remind_after_min, "quiet_hours": quiet,
            });
            return writeln!(out, "{line}");
        }
        writeln!(out, "{name}{}", if changed { ": saved on the patch" } else { "" })?;
        writeln!(out, "  buzz         {}", name_of(SWITCH, settings.enabled))?;
        writeln!(out, "  intensity    {}%", settings.intensity_percent)?;
        writeln!(out, "  pulse        {} ms", settings.pulse_ms)?;
        writeln!(out, "  pattern      {pattern}")?;
        writeln!(out, "  delay        {} s", settings.delay_s)?;
        writeln!(out, "  sensitivity  {sensitivity}")?;
        match settings.remind_after_min {
            0 => writeln!(out, "  reminder     never")?,
            minutes => writeln!(out, "  reminder     after {minutes} min of sitting")?,
        }
        writeln!(out, "  quiet hours  {}", quiet.as_deref().unwrap_or("off"))?;
        writeln!(out, "  calibrated   {}", if calibrated { "yes" } else { "no" })?;
        if args.test_buzz { writeln!(out, "The patch has buzzed.") } else { Ok(()) }
    }))
}
