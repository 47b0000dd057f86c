//! A day's timeline, and its share of good posture by hour.
//!
//! Both count hours from the start of the day and take their labels from the day's own clock, so days
//! of 23 and 25 hours need no special case.

use std::ops::Range;

use egui::{Align2, Color32, Rect, Sense, Stroke, StrokeKind, Ui};
use egui_plot::{AxisHints, Bar, BarChart, GridMark, Plot, PlotBounds, PlotResponse};
use jiff::SignedDuration;

use crate::history::{Day, Mostly};
use crate::ui::kit::theme::{Palette, Weight, palette};
use crate::ui::kit::{controls, layout, text};
use crate::words;

const HOUR_S: u32 = 3600;
const LEAST_HOURS: usize = 3;
const AXIS_HEIGHT: f32 = 16.0;
const KINDS: [Mostly; 5] =
    [Mostly::Upright, Mostly::Slouching, Mostly::Moving, Mostly::Lying, Mostly::Unknown];

fn look(mostly: Mostly, colors: &Palette) -> (&'static str, Color32) {
    match mostly {
        Mostly::Upright => ("Upright", colors.good.solid),
        Mostly::Slouching => ("Slouching", colors.poor.solid),
        Mostly::Moving => ("Moving", colors.moving.solid),
        Mostly::Lying => ("Lying", colors.lying),
        Mostly::Unknown => ("Not sure", colors.neutral.solid),
    }
}

/// The hours in which the patch was worn, widened so that a short day is not stretched out.
fn hours_shown(day: &Day) -> Range<usize> {
    let first = day.timeline.first().map_or(8, |stretch| stretch.start_s / HOUR_S) as usize;
    let last = day.timeline.last().map_or(18, |stretch| stretch.end_s.div_ceil(HOUR_S)) as usize;
    let end = last.max(first + LEAST_HOURS).min(day.hours.len());
    first.min(end.saturating_sub(LEAST_HOURS))..end
}

/// What the wall clock showed `seconds` into the day.
fn clock_at(day: &Day, seconds: u32) -> String {
    let index = ((seconds / HOUR_S) as usize).min(day.hours.len().saturating_sub(1));
    let past = SignedDuration::from_secs(i64::from(seconds) - index as i64 * i64::from(HOUR_S));
    day.hours.get(index).map_or_else(String::new, |hour| words::clock(hour.clock.wrapping_add(past)))
}

pub(super) fn axis<'a>(
    ui: &Ui,
    hints: AxisHints<'a>,
    label: impl Fn(f64) -> String + 'a,
) -> Vec<AxisHints<'a>> {
    let hints = hints.tick_label_color(palette(ui).muted).tick_label_font(Weight::Regular.at(12.5));
    vec![hints.label_spacing(1.0..=2.0).formatter(move |mark, _| label(mark.value))]
}

/// A plot with the day's clock along its foot.
fn day_plot<'a>(ui: &Ui, name: &str, day: &'a Day, label_offset: f64) -> Plot<'a> {
    let hours = hours_shown(day);
    let step = (hours.len() as f32 * 64.0 / ui.available_width().max(64.0)).ceil().max(1.0) as usize;
    // A label on the very edge would be cut in half.
    let marks = hours.skip(usize::from(label_offset == 0.0 || step > 1)).step_by(step);
    let marks = marks.map(move |hour| GridMark { value: hour as f64 + label_offset, step_size: step as f64 });
    still_plot(ui, name).x_grid_spacer(move |_| marks.clone().collect()).custom_x_axes(axis(
        ui,
        AxisHints::new_x().min_thickness(AXIS_HEIGHT),
        move |hour| clock_at(day, hour as u32 * HOUR_S),
    ))
}

/// A plot that fills `ui`, and cannot be dragged or zoomed.
pub(super) fn still_plot<'a>(ui: &Ui, name: &str) -> Plot<'a> {
    Plot::new(name)
        .sense(Sense::hover())
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .show_x(false)
        .show_y(false)
        .show_crosshair(false)
        .show_background(false)
        .min_size(egui::Vec2::splat(16.0))
        .height(ui.available_height())
}

/// Names the plot for screen readers, and explains the second of the day that is under the pointer.
fn explain(plot: &PlotResponse<()>, description: &str, at_second: impl Fn(u32) -> Option<String>) {
    plot.response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, description));
    let hour = plot.response.hover_pos().map(|pointer| plot.transform.value_from_position(pointer).x);
    if let Some(explanation) = hour.and_then(|hour| at_second((hour * f64::from(HOUR_S)) as u32)) {
        plot.response.clone().on_hover_text_at_pointer(explanation);
    }
}

/// Fills `ui` with a heading, a legend and the timeline. `None` is a day that is still loading.
pub fn timeline(ui: &mut Ui, heading: &str, day: Option<&Day>) {
    let colors = palette(ui);
    layout::ends(ui, 24.0, |ui| text::heading(ui, heading), |ui| legend(ui, day));
    let room = ui.available_rect_before_wrap();
    let Some(day) = day.filter(|day| !day.timeline.is_empty()) else {
        let message = day.map_or("", |_| "Your day appears here as you wear the patch");
        ui.painter().rect_filled(room, 10, colors.page);
        ui.painter().text(
            room.center(),
            Align2::CENTER_CENTER,
            message,
            Weight::Regular.at(14.0),
            colors.muted,
        );
        return;
    };
    let hours = hours_shown(day);
    let in_hours = |seconds: u32| f64::from(seconds) / f64::from(HOUR_S);
    let bar = |from: f64, to: f64, fill| {
        Bar::new(0.5, to - from).base_offset(from).width(1.0).fill(fill).stroke(Stroke::NONE)
    };
    let stretches = day.timeline.iter().map(|stretch| {
        bar(in_hours(stretch.start_s), in_hours(stretch.end_s), look(stretch.mostly, colors).1)
    });
    let (start, end) = (hours.start as f64, hours.end as f64);
    // What follows the last stretch may be still to come, so it is left blank.
    let last_worn = day.timeline.last().map_or(start, |stretch| in_hours(stretch.end_s));
    let ground = [bar(start, end, colors.page), bar(start, last_worn, colors.track)];
    let bars = ground.into_iter().chain(stretches).collect();
    let plot =
        day_plot(ui, "timeline", day, 0.0).show_axes([true, false]).show_grid(false).show(ui, |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max([start, -0.14], [end, 1.04]));
            plot.bar_chart(BarChart::new("", bars).horizontal().allow_hover(false));
        });
    round_off(ui, plot.transform.rect_from_values(&[start, 0.0].into(), &[end, 1.0].into()));
    explain(&plot, "Timeline of the day", |second| {
        let stretch =
            day.timeline.iter().find(|stretch| (stretch.start_s..stretch.end_s).contains(&second))?;
        let [from, to] = [stretch.start_s, stretch.end_s].map(|second| clock_at(day, second));
        Some(format!("{}, {from} to {to}", look(stretch.mostly, colors).0))
    });
}

/// Hides the square corners of a plot behind the colour of its card.
fn round_off(ui: &Ui, frame: Rect) {
    let painter = ui.painter().with_clip_rect(frame.expand(1.0));
    painter.rect_stroke(frame, 9, Stroke::new(6.0, palette(ui).card), StrokeKind::Outside);
}

fn legend(ui: &mut Ui, day: Option<&Day>) {
    let colors = palette(ui);
    let occurs =
        |kind: &Mostly| day.is_some_and(|day| day.timeline.iter().any(|stretch| stretch.mostly == *kind));
    let mut entries: Vec<_> = KINDS.into_iter().filter(occurs).map(|kind| look(kind, colors)).collect();
    entries.extend((!entries.is_empty()).then_some(("Not worn", colors.track)));
    ui.spacing_mut().item_spacing.x = 5.0;
    for (name, color) in entries.into_iter().rev() {
        text::small(ui, name);
        controls::dot(ui, color);
        ui.add_space(if layout::is_compact(ui) { 5.0 } else { 14.0 });
    }
}

/// Fills `ui` with one bar an hour: upright below, slouching above.
pub fn by_hour(ui: &mut Ui, day: &Day) {
    let (colors, hours) = (palette(ui), hours_shown(day));
    let scores = hours.clone().filter_map(|hour| Some((hour as f64 + 0.5, day.hours[hour].totals.score()?)));
    let bars = scores.flat_map(|(middle, score)| {
        let good = f64::from(score) * 100.0;
        [(0.0, good, colors.good.solid), (good, 100.0 - good, colors.poor.solid)].map(
            |(base, height, fill)| {
                Bar::new(middle, height).base_offset(base).width(0.66).fill(fill).stroke(Stroke::NONE)
            },
        )
    });
    let bars = BarChart::new("", bars.collect()).allow_hover(false);
    let plot = day_plot(ui, "by hour", day, 0.5)
        .show_grid([false, true])
        .grid_color(colors.furniture)
        .y_grid_spacer(|_| [0.0, 50.0, 100.0].map(|value| GridMark { value, step_size: 50.0 }).to_vec())
        .custom_y_axes(axis(ui, AxisHints::new_y().min_thickness(42.0), |percent| format!("{percent}%")))
        .show(ui, |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max(
                [hours.start as f64, -5.0],
                [hours.end as f64, 106.0],
            ));
            plot.bar_chart(bars);
        });
    explain(&plot, "Share of good posture in each hour", |second| {
        let hour = day.hours.get((second / HOUR_S) as usize)?;
        let judged = words::span(hour.totals.good_s + hour.totals.poor_s);
        Some(format!(
            "From {}: {} upright, of {judged}",
            words::clock(hour.clock),
            words::percent(hour.totals.score()?)
        ))
    });
}

#[cfg(test)]
mod tests {
    use jiff::civil::{date, time};

    use super::*;
    use crate::history::{Hour, Stretch, Totals};

    fn day(clock_hours: impl Iterator<Item = i8>, worn_hours: Range<u32>) -> Day {
        let (start_s, end_s) = (worn_hours.start * HOUR_S, worn_hours.end * HOUR_S);
        Day {
            repetitions: vec![],
            date: date(2026, 10, 25),
            hours: clock_hours
                .map(|hour| Hour { clock: time(hour, 0, 0, 0), totals: Totals::default() })
                .collect(),
            timeline: vec![Stretch { start_s, end_s, mostly: Mostly::Upright }],
            totals: Totals::default(),
            longest_sit_s: 0,
            is_summary_only: false,
            uncertain_minutes: 0,
            lost_minutes: 0,
            earlier: None,
            later: None,
        }
    }

    #[test]
    fn a_day_of_25_hours_shows_its_repeated_hour_and_its_last() {
        let long = day((0..3).chain(2..24), 0..25);
        assert_eq!(hours_shown(&long), 0..25);
        assert_eq!(
            [2, 3, 4, 25].map(|hour| clock_at(&long, hour * HOUR_S)),
            ["2:00", "2:00", "3:00", "0:00"]
        );
    }

    #[test]
    fn a_late_start_on_a_day_of_23_hours_stays_inside_the_day() {
        let short = day((0..2).chain(3..24), 22..23);
        assert_eq!(hours_shown(&short), 20..23);
        assert_eq!(clock_at(&short, 2 * HOUR_S + 600), "3:10");
    }
}
