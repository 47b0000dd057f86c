//! One printable page for a clinician. It is plain HTML, with no script and nothing fetched.

use std::io::{self, Write};

use anyhow::ensure;
use jiff::ToSpan;
use jiff::civil::Date;
use plumbline_core::reading::Activity;

use crate::coach::pain::{self, Links};
use crate::history::{DiaryEntry, Digest, History, Totals};
use crate::words;

const USUAL_DAYS: i32 = 28;
const MOST_DAYS: usize = 366;
/// More would spill onto a second page.
const NOTES: usize = 5;
const STYLE: &str = include_str!("../../../assets/report.css");

pub(super) fn write(
    history: &History,
    from: Option<Date>,
    to: Date,
    out: &mut dyn Write,
) -> anyhow::Result<()> {
    let from = from.unwrap_or(to.saturating_sub((USUAL_DAYS - 1).days()));
    let dates: Vec<Date> = from.series(1.day()).take_while(|&date| date <= to).take(MOST_DAYS + 1).collect();
    ensure!((1..=MOST_DAYS).contains(&dates.len()), "a report covers 1 to {MOST_DAYS} days");
    let (days, diary) = (history.digests(from..=to)?, history.diary(from..=to)?);
    writeln!(
        out,
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>Posture report</title>"
    )?;
    writeln!(out, "<style>{STYLE}</style>\n<h1>Posture and activity</h1>")?;
    if history.is_pretend()? {
        writeln!(out, "<p><strong>From the demo or a replay. This is nobody’s record.</strong></p>")?;
    }
    let [first, last] = [from, to].map(|date| date.strftime("%-d %B %Y").to_string());
    writeln!(out, "<p>{first} to {last}. Worn on {} of {} days.</p>", days.len(), dates.len())?;
    figures(&days, &diary, out)?;

    let every = dates.len().div_ceil(7);
    let label = |at: usize| at.is_multiple_of(every).then(|| dates[at].strftime("%-d %b").to_string());
    let scores = dates.iter().map(|date| days.iter().find(|day| day.date == *date)?.totals.score());
    chart("Upright, day by day", "posture", ["0", "100%"], &scores.collect::<Vec<_>>(), label, out)?;
    let pains =
        dates.iter().map(|date| Some(f32::from(diary.iter().find(|it| it.date == *date)?.pain) / 10.0));
    chart("Pain, as the wearer rated it", "pain", ["0", "10"], &pains.collect::<Vec<_>>(), label, out)?;
    let hours = history
        .clock_hours(from..=to)?
        .map(|hour| Totals { good_s: hour.good_s, poor_s: hour.poor_s, ..Totals::default() }.score());
    let label = |at: usize| at.is_multiple_of(3).then(|| words::hour(at));
    chart("Upright, by time of day", "posture", ["0", "100%"], &hours, label, out)?;

    links(&pain::links(&diary, &days), out)?;
    notes(&diary, out)?;
    writeln!(
        out,
        "<footer><small>From Plumbline, which is not a medical device. One accelerometer on the trunk measures its tilt. \
         “Upright” is the share of sitting and standing spent near the wearer’s own calibrated pose; it is not a \
         measure of the spine’s curves. A blank is time not worn, and is never scored.</small></footer></html>"
    )?;
    Ok(())
}

fn figures(days: &[Digest], diary: &[DiaryEntry], out: &mut dyn Write) -> io::Result<()> {
    let totals = Totals::sum(days.iter().map(|day| &day.totals));
    let daily = |total: u32| total.checked_div(days.len() as u32);
    let pain = diary.iter().map(|entry| f32::from(entry.pain)).sum::<f32>() / diary.len() as f32;
    writeln!(out, "<dl>")?;
    for (name, value) in [
        ("upright", totals.score().map(words::percent)),
        ("worn a day", daily(totals.worn_s()).map(words::span)),
        ("sitting a day", daily(totals.seconds_in(Activity::Sitting)).map(words::span)),
        ("longest sit", days.iter().map(|day| day.longest_sit_s).max().map(words::span)),
        ("steps a day", daily(totals.steps).map(words::count)),
        ("slouches a day", daily(totals.slouches).map(words::count)),
        ("of buzzes answered", totals.answered_share().map(words::percent)),
        ("mean pain, of 10", pain.is_finite().then(|| format!("{pain:.1}"))),
    ] {
        writeln!(out, "<div><dt>{name}</dt><dd>{}</dd></div>", value.as_deref().unwrap_or("–"))?;
    }
    writeln!(out, "</dl>")
}

/// A bar for each share from 0 to 1, and a blank for each `None`.
fn chart(
    title: &str,
    class: &str,
    [bottom, top]: [&str; 2],
    shares: &[Option<f32>],
    label: impl Fn(usize) -> Option<String>,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, r#"<h2>{title}</h2><svg viewBox="0 0 700 100" role="img" aria-label="{title}">"#)?;
    for (y, name) in [(8, top), (45, ""), (82, bottom)] {
        writeln!(
            out,
            r#"<line x1="36" x2="700" y1="{y}" y2="{y}"/><text x="30" y="{}" text-anchor="end">{name}</text>"#,
            y + 3
        )?;
    }
    let pitch = 660.0 / shares.len() as f32;
    for (at, share) in shares.iter().enumerate() {
        let (x, width) = (38.0 + pitch * at as f32, pitch * 0.75);
        if let Some(height) = share.map(|share| (74.0 * share).max(1.5)) {
            let y = 82.0 - height;
            writeln!(
                out,
                r#"<rect class="{class}" x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}"/>"#
            )?;
        }
        if let Some(label) = label(at) {
            writeln!(out, r#"<text x="{x:.1}" y="96">{label}</text>"#)?;
        }
    }
    writeln!(out, "</svg>")
}

fn links(links: &Links, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<h2>Pain and habits</h2>")?;
    match links {
        Links::NotEnoughDays { days } => {
            writeln!(
                out,
                "<p>Not enough days yet: {days} of {} have both a rating and 4 hours of wear.</p>",
                pain::LEAST_DAYS
            )
        }
        Links::Weighed { days, links } => {
            for (headline, detail) in links.iter().map(|&(habit, estimate)| pain::describe(habit, estimate)) {
                writeln!(out, "<p><b>{headline}.</b> <small>{detail}</small></p>")?;
            }
            writeln!(
                out,
                "<p><small>{days} days, 99.8% intervals, trend removed. {}</small></p>",
                pain::CAUTION
            )
        }
    }
}

fn notes(diary: &[DiaryEntry], out: &mut dyn Write) -> io::Result<()> {
    let mut noted = diary.iter().rev().filter(|entry| !entry.note.trim().is_empty()).take(NOTES).peekable();
    if noted.peek().is_some() {
        writeln!(out, "<h2>Latest notes</h2>")?;
    }
    noted.try_for_each(|DiaryEntry { date, pain, note }| {
        let note = note.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        writeln!(out, r#"<p class="note"><b>{}, pain {pain}:</b> {note}</p>"#, date.strftime("%-d %b"))
    })
}
