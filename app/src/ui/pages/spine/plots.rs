//! The last half minute of the spine's angles.

use std::collections::VecDeque;

use egui::Ui;
use egui_plot::{AxisHints, GridMark, Line, PlotBounds};
use plumbline_motion::spine::Shape;

use crate::ui::kit::text;
use crate::ui::kit::theme::{Weight, palette};
use crate::ui::pages::charts::{axis, still_plot};

const SHOWN_S: f64 = 30.0;
/// A line is broken across a longer pause.
const GAP_S: f64 = 2.0;

type Series = (&'static str, fn(&Shape) -> Option<f32>);

const PLOTS: [&[Series]; 3] = [
    &[
        ("Upper", |it| Some(it.thoracic?.flexion_deg)),
        ("Lower", |it| Some(it.lumbar?.flexion_deg)),
        ("Lean", |it| Some(it.top.flexion_deg)),
    ],
    &[
        ("Upper", |it| Some(it.thoracic?.side_deg)),
        ("Lower", |it| Some(it.lumbar?.side_deg)),
        ("Lean", |it| Some(it.top.side_deg)),
    ],
    &[("Twist", |it| it.twist_deg.filter(|_| !it.is_one_sensor()))],
];

#[derive(Default)]
pub struct Trace(VecDeque<(f64, Shape)>);

impl Trace {
    pub fn follow(&mut self, latest: Option<(f64, Shape)>) {
        let Some(latest) = latest.filter(|latest| self.0.back() != Some(latest)) else { return };
        self.0.retain(|(time_s, _)| (latest.0 - SHOWN_S..latest.0).contains(time_s));
        self.0.push_back(latest);
    }

    /// Fills `ui`.
    pub fn plot(&self, ui: &mut Ui, column: usize) {
        let (colors, now_s) = (palette(ui), self.0.back().map_or(0.0, |latest| latest.0));
        let series = || PLOTS[column].iter().zip([colors.moving.ink, colors.poor.ink, colors.muted]);
        ui.horizontal(|ui| {
            series()
                .for_each(|((name, _), color)| drop(text::styled(ui, name, Weight::Semibold.at(13.0), color)))
        });
        let points = |of: fn(&Shape) -> Option<f32>| -> Vec<[f64; 2]> {
            self.0.iter().filter_map(|(time_s, shape)| Some([time_s - now_s, of(shape)?.into()])).collect()
        };
        let most =
            series().flat_map(|((_, of), _)| points(*of)).map(|[_, angle]| angle.abs()).fold(1.0, f64::max);
        let top = (most / 30.0).ceil() * 30.0;
        let plot = still_plot(ui, &format!("spine {column}"))
            .show_grid([false, true])
            .grid_color(colors.furniture)
            .x_grid_spacer(|_| [-25.0, -15.0, -5.0].map(|value| GridMark { value, step_size: 10.0 }).to_vec())
            .custom_x_axes(axis(ui, AxisHints::new_x().min_thickness(14.0), |ago_s| format!("−{} s", -ago_s)))
            .y_grid_spacer(move |_| [-top, 0.0, top].map(|value| GridMark { value, step_size: top }).to_vec())
            .custom_y_axes(axis(ui, AxisHints::new_y().min_thickness(32.0), |angle| format!("{angle}°")))
            .show(ui, |plot| {
                plot.set_plot_bounds(PlotBounds::from_min_max([-SHOWN_S, -1.25 * top], [0.0, 1.25 * top]));
                for ((_, of), color) in series().rev() {
                    for run in points(*of).chunk_by(|a, b| b[0] - a[0] < GAP_S) {
                        plot.line(Line::new("", run.to_vec()).color(color).width(1.8).allow_hover(false));
                    }
                }
            });
        plot.response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Image, true, "Chart: the last half minute")
        });
    }
}
