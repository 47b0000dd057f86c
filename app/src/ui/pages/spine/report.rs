//! The mean and the distribution of one angle on each day of training.

use egui::{Rect, Stroke, Ui, vec2};
use egui_plot::{AxisHints, Bar, BarChart, GridMark, PlotBounds};

use crate::export::Format;
use crate::training::{Angle, DayReport, Report, Spread};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, text};
use crate::ui::pages::charts::{axis, still_plot};
use crate::ui::pages::session::{FileFor, Session};
use crate::words;

const DAYS_A_ROW: usize = 3;

pub fn show(ui: &mut Ui, report: &Report, session: &mut Session) {
    let was_measured = |angle: &Angle| report.days.iter().any(|day| day.spreads[*angle as usize].is_some());
    let (angles, id) =
        (Angle::ALL.into_iter().filter(was_measured).collect::<Vec<_>>(), egui::Id::unique("report's angle"));
    let chosen = ui.data(|data| data.get_temp(id)).filter(was_measured);
    let Some(mut angle) = chosen.or(angles.first().copied()) else { return };
    controls::choice(ui, &mut angle, &angles, Angle::name);
    ui.data_mut(|data| data.insert_temp(id, angle));
    let days: Vec<(usize, &DayReport)> = (1..).zip(&report.days).collect();
    let spreads = report.days.iter().filter_map(|day| day.spreads[angle as usize].as_ref());
    let tallest = spreads.flat_map(|spread| spread.shares).fold(0.0, f32::max);
    for days in days.chunks(DAYS_A_ROW) {
        let row = layout::band(ui, 180.0);
        let width = row.width() / DAYS_A_ROW as f32;
        for (column, &(number, day)) in days.iter().enumerate() {
            let rect = Rect::from_min_size(
                row.min + vec2(column as f32 * width, 0.0),
                vec2(width - 20.0, row.height()),
            );
            layout::within(ui, rect, |ui| one_day(ui, number, day, angle, tallest));
        }
    }
    let way = if angle.is_sideways() { "to your right" } else { "forward" };
    let key = format!("Each bar is the share of the time in 5°. Positive is {way}.");
    layout::ends(
        ui,
        34.0,
        |ui| text::small(ui, &key),
        |ui| {
            if Button::new("Export as CSV").small().show(ui) {
                session.choose_file(FileFor::Export(Format::Training));
            }
        },
    );
}

fn one_day(ui: &mut Ui, number: usize, day: &DayReport, angle: Angle, tallest: f32) {
    let colors = palette(ui);
    ui.spacing_mut().item_spacing.y = 2.0;
    let Some(spread) = &day.spreads[angle as usize] else {
        return text::small(ui, &format!("Day {number}: not measured yet"));
    };
    let summary = format!("Day {number}: {}° on average", words::signed(spread.mean_deg.into()));
    text::label(ui, &summary);
    let feedback = day.plan.limit_deg.map_or("no feedback".into(), |limit| {
        format!("{} at {limit}°", words::some(day.buzzes, "buzz", "buzzes"))
    });
    text::small(ui, &format!("± {:.1}°, {feedback}", spread.deviation_deg));
    let band = f64::from(Spread::BAND_DEG);
    let bars = spread.shares.iter().enumerate().map(|(index, &share)| {
        let middle = f64::from(Spread::band_from_deg(index)) + band / 2.0;
        let fill = match day.plan.limit_deg {
            None => colors.neutral.solid,
            Some(limit_deg) if angle.is_past(middle as f32, limit_deg) => colors.poor.solid,
            Some(_) => colors.good.solid,
        };
        Bar::new(middle, share.into()).width(0.85 * band).fill(fill).stroke(Stroke::NONE)
    });
    let [from, to] = [0, Spread::BANDS].map(|index| f64::from(Spread::band_from_deg(index)));
    let plot = still_plot(ui, &format!("day {number}"))
        .show_grid([true, false])
        .show_axes([true, false])
        .grid_color(colors.furniture)
        .x_grid_spacer(|_| [-20.0, 0.0, 20.0, 40.0].map(|value| GridMark { value, step_size: 20.0 }).to_vec())
        .custom_x_axes(axis(ui, AxisHints::new_x().min_thickness(16.0), |angle| format!("{angle}°")))
        .show(ui, |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max(
                [from, 0.0],
                [to + band, 1.05 * f64::from(tallest)],
            ));
            plot.bar_chart(BarChart::new("", bars.collect()).allow_hover(false));
        });
    plot.response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Chart: {}. {summary}", angle.name()))
    });
}
