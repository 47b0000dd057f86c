//! One measure across a week, a month or a year, with the line that fits it best.

use egui::{Stroke, Ui};
use egui_plot::{AxisHints, Bar, BarChart, GridMark, Line, PlotBounds};
use jiff::civil::Date;
use plumbline_core::reading::Activity;

use super::charts::{axis, still_plot};
use crate::history::{Digest, Length, Overview, Totals};
use crate::ui::kit::theme::palette;
use crate::ui::kit::{controls, text};
use crate::words;

/// A line through fewer bars would say more than they do.
const LEAST_FOR_A_LINE: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
enum Measure {
    #[default]
    Upright,
    Sitting,
    LongestSit,
    Steps,
    Answer,
}

impl Measure {
    const ALL: [Self; 5] = [Self::Upright, Self::Sitting, Self::LongestSit, Self::Steps, Self::Answer];

    fn name(self) -> &'static str {
        ["Upright", "Sitting", "Longest sit", "Steps", "Answering"][self as usize]
    }

    /// For some worn days, in the unit of the axis.
    fn of(self, days: &[Digest]) -> Option<f64> {
        let totals = Totals::sum(days.iter().map(|day| &day.totals));
        let daily = |total: u32| f64::from(total) / days.len() as f64;
        match self {
            Self::Upright => totals.score().map(|score| f64::from(score) * 100.0),
            Self::Sitting => Some(daily(totals.seconds_in(Activity::Sitting)) / 3600.0),
            Self::LongestSit => days.iter().map(|day| f64::from(day.longest_sit_s) / 60.0).reduce(f64::max),
            Self::Steps => Some(daily(totals.steps)),
            Self::Answer => totals.mean_answer_s().map(f64::from),
        }
    }

    fn words(self, value: f64) -> String {
        let tenths = (value * 10.0).round() / 10.0;
        match self {
            Self::Upright => format!("{value:.0}%"),
            Self::Sitting => format!("{tenths} h"),
            Self::LongestSit => format!("{value:.0} min"),
            Self::Steps => words::count(value as u32),
            Self::Answer => format!("{tenths} s"),
        }
    }

    /// A round number at or above `most`, whose half is round too.
    fn axis_top(self, most: f64) -> f64 {
        let step = [100.0, 2.0, 60.0, 2000.0, 2.0][self as usize];
        (most / step).ceil().max(1.0) * step
    }
}

/// The two ends of the least-squares line.
fn fitted(points: &[[f64; 2]]) -> Option<[[f64; 2]; 2]> {
    let mean = |axis: usize| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64;
    let (mean_x, mean_y) = (mean(0), mean(1));
    let spread: f64 = points.iter().map(|[x, _]| (x - mean_x).powi(2)).sum();
    let slope = points.iter().map(|[x, y]| (x - mean_x) * (y - mean_y)).sum::<f64>() / spread;
    let ends = [points.first()?[0], points.last()?[0]].map(|x| [x, (mean_y + slope * (x - mean_x)).max(0.0)]);
    (points.len() >= LEAST_FOR_A_LINE).then_some(ends)
}

/// Fills `ui`. A year has a bar for each week.
pub fn show(ui: &mut Ui, overview: &Overview) {
    let (colors, period, id) = (palette(ui), overview.period, egui::Id::unique("trend's measure"));
    let mut measure: Measure = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    controls::choice(ui, &mut measure, &Measure::ALL, Measure::name);
    ui.data_mut(|data| data.insert_temp(id, measure));

    let dates: Vec<Date> = period.each_date().collect();
    let days_a_bar = if period.length == Length::Year { 7 } else { 1 };
    let bar_of = |day: &Digest| dates.partition_point(|&date| date < day.date) / days_a_bar;
    let groups = overview.days.chunk_by(|a, b| bar_of(a) == bar_of(b));
    let points: Vec<[f64; 2]> =
        groups.filter_map(|days| Some([bar_of(&days[0]) as f64, measure.of(days)?])).collect();
    let line = fitted(&points);
    let summary = sentence(measure, line, overview);
    text::small(ui, &summary);

    let top = measure.axis_top(points.iter().map(|point| point[1]).fold(0.0, f64::max));
    let (format, is_marked): (_, fn(&Date) -> bool) = match period.length {
        Length::Week => ("%a", |_| true),
        Length::Month => ("%-d", |date| date.day() % 5 == 0),
        Length::Year => ("%b", |date| date.day() == 15),
    };
    let marked = dates.iter().enumerate().filter(|(_, date)| is_marked(date));
    let marks: Vec<GridMark> =
        marked.map(|(at, _)| GridMark { value: (at / days_a_bar) as f64, step_size: 5.0 }).collect();
    let name_of = |bar: f64, format| {
        dates.get(bar.round() as usize * days_a_bar).map(|date| date.strftime(format).to_string())
    };
    let bars =
        points.iter().map(|&[x, y]| Bar::new(x, y).width(0.66).fill(colors.good.solid).stroke(Stroke::NONE));
    let plot = still_plot(ui, "trend")
        .show_grid([false, true])
        .grid_color(colors.furniture)
        .x_grid_spacer(move |_| marks.clone())
        .custom_x_axes(axis(ui, AxisHints::new_x().min_thickness(16.0), |bar| {
            name_of(bar, format).unwrap_or_default()
        }))
        .y_grid_spacer(move |_| {
            [0.0, top / 2.0, top].map(|value| GridMark { value, step_size: top / 2.0 }).to_vec()
        })
        .custom_y_axes(axis(ui, AxisHints::new_y().min_thickness(56.0), move |value| measure.words(value)))
        .show(ui, |plot| {
            let end = dates.len().div_ceil(days_a_bar) as f64 - 0.3;
            plot.set_plot_bounds(PlotBounds::from_min_max([-0.7, -0.08 * top], [end, 1.09 * top]));
            plot.bar_chart(BarChart::new("", bars.collect()).allow_hover(false));
            if let Some(ends) = line {
                plot.line(Line::new("", ends.to_vec()).color(colors.ink).width(2.0).allow_hover(false));
            }
        });
    let description = format!("Chart: {}. {summary}", measure.name());
    plot.response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, &description));
    let pointed =
        plot.response.hover_pos().map(|pointer| plot.transform.value_from_position(pointer).x.round());
    if let Some(&[bar, value]) = points.iter().find(|point| Some(point[0]) == pointed) {
        let when =
            name_of(bar, if days_a_bar > 1 { "Week from %-d %b" } else { "%a %-d %b" }).unwrap_or_default();
        plot.response.on_hover_text_at_pointer(format!("{when}: {}", measure.words(value)));
    }
}

fn sentence(measure: Measure, line: Option<[[f64; 2]; 2]>, overview: &Overview) -> String {
    let trend = match line.map(|ends| ends.map(|[_, y]| measure.words(y))) {
        None => "Not enough days yet for a trend.".into(),
        Some([from, to]) if from == to => format!("The trend is steady, at {to}."),
        Some([from, to]) => format!("The trend goes from {from} to {to}."),
    };
    let unit = if overview.period.length == Length::Week { "week" } else { "month" };
    match overview.before.and_then(|before| before.score()).filter(|_| measure == Measure::Upright) {
        Some(score) => format!("{trend} The {unit} before was {}.", words::percent(score)),
        None => trend,
    }
}
