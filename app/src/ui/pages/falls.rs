//! Falls and tips: the announcement, the list, and the seconds around each.

use egui::Ui;
use egui_plot::{AxisHints, GridMark, Line, PlotBounds, VLine};

use super::charts::{axis, still_plot};
use super::director;
use super::session::{FileFor, Page, Session};
use crate::engine::{Edit, Intent};
use crate::export::Format;
use crate::history::{Clip, Mark, Mishap};
use crate::ui::kit::controls::Button;
use crate::ui::kit::theme::{Weight, palette};
use crate::ui::kit::{layout, text};
use crate::wearer::Action;
use crate::words;

const DEMO_ACTIONS: [(Action, &str); 4] =
    [(Action::Stand, "Stand"), (Action::Walk, "Walk"), (Action::LieDown, "Lie down"), (Action::Fall, "Fall")];

/// Above every page, until the wearer has seen it.
pub fn announce(ui: &mut Ui, session: &mut Session) {
    let Some(newest) = session.view.incidents.iter().find(|it| it.mark == Mark::New) else { return };
    if session.page == Page::Falls {
        session.send(Intent::ShowIncident(None));
        return session.send(Intent::Edit(Edit::MarkIncidentsSeen));
    }
    ui.horizontal(|ui| {
        ui.vertical(|ui| {
            ui.set_width(ui.available_width() - 110.0);
            let headline = format!("{}: {}", words::incident(newest.incident.event), when(newest, session));
            layout::note(ui, palette(ui).fault, &headline, words::NO_ALARM);
        });
        if Button::new("Look at it").small().width(100.0).show(ui) {
            session.page = Page::Falls;
        }
    });
    layout::gap(ui);
}

fn when(mishap: &Mishap, session: &Session) -> String {
    let day = words::day_name(mishap.at.date(), session.view.today.as_ref().map(|day| day.date));
    format!("{day}, {}{}", if mishap.uncertain { "perhaps " } else { "" }, words::clock(mishap.at.time()))
}

pub fn show(ui: &mut Ui, session: &mut Session) {
    director::show_with(ui, session, &DEMO_ACTIONS);
    layout::page_title(ui, "Falls and tips", 1100.0);
    let limits = "Plumbline calls nobody. It was tested on staged falls, and real falls are harder to detect, so it will miss some. Tips of a wheelchair were only simulated.";
    layout::note(ui, palette(ui).poor, "This is no emergency alarm", limits);
    layout::gap(ui);
    if session.coaching(ui).is_none() {
        return;
    }
    let view = session.view;
    let shown = view
        .clip
        .as_deref()
        .and_then(|clip| Some((view.incidents.iter().find(|it| it.id == clip.of)?, clip)));
    match shown {
        Some((mishap, clip)) => layout::card(ui, |ui| detail(ui, mishap, clip, session)),
        None => layout::card(ui, |ui| {
            text::heading(ui, "None so far");
            text::body(
                ui,
                "The patch watches all the time, with or without a calibration, and keeps the seconds around each. They appear here when it connects.",
            );
        }),
    }
    layout::gap(ui);
    layout::two_columns(ui, |ui, column| match shown {
        Some((shown, _)) if column == 0 => layout::section(ui, "Latest first", |ui| list(ui, shown, session)),
        _ if column == usize::from(shown.is_some()) => {
            layout::section(ui, "As a spreadsheet", |ui| export(ui, session))
        }
        _ => {}
    });
}

fn kind(mishap: &Mishap) -> String {
    words::sentence(mishap.incident.event.name()).replace('.', "")
}

fn detail(ui: &mut Ui, mishap: &Mishap, clip: &Clip, session: &mut Session) {
    let (colors, is_false, title) =
        (palette(ui), mishap.mark == Mark::False, format!("{}: {}", kind(mishap), when(mishap, session)));
    layout::ends(
        ui,
        34.0,
        |ui| text::heading(ui, &title),
        |ui| {
            if Button::new(if is_false { "It did happen" } else { "Mark as false" }).small().show(ui) {
                session.send(Intent::Edit(Edit::MarkIncident(mishap.id, !is_false)));
            }
        },
    );
    let (peak_g, turn_deg) = (f32::from(mishap.incident.peak_decig) / 10.0, mishap.incident.turn_deg);
    text::body(
        ui,
        &format!(
            "A jolt of {peak_g:.1} g, and a turn of {turn_deg}°.{}",
            if is_false { " You marked this as false." } else { "" }
        ),
    );
    if clip.samples.is_empty() {
        return text::small(ui, "The seconds around it have not been fetched from the patch.");
    }
    ui.horizontal(|ui| {
        text::styled(ui, "Force in all", Weight::Semibold.at(13.0), colors.fault.ink);
        text::styled(ui, "Along each of the sensor’s three axes", Weight::Semibold.at(13.0), colors.muted);
    });
    let room = layout::band(ui, 190.0);
    layout::within(ui, room, |ui| plot(ui, clip));
}

fn plot(ui: &mut Ui, clip: &Clip) {
    let colors = palette(ui);
    let points = |of: &dyn Fn([f32; 3]) -> f32| -> Vec<[f64; 2]> {
        clip.samples.iter().map(|&(time_s, accel_g)| [time_s.into(), of(accel_g).into()]).collect()
    };
    let force = points(&|[x, y, z]| x.hypot(y).hypot(z));
    let top = force.iter().map(|point| point[1]).fold(2.0, f64::max).ceil();
    let bottom =
        points(&|[x, y, z]| x.min(y).min(z)).iter().map(|point| point[1]).fold(-1.0, f64::min).floor();
    let (from_s, to_s) =
        force.iter().fold((-1.0, 1.0), |(from_s, to_s), point| (point[0].min(from_s), point[0].max(to_s)));
    let marks = |from: f64, to: f64, most: f64| {
        let step_size = ((to - from) / most).ceil();
        let steps = (from / step_size).ceil() as i32..=(to / step_size).floor() as i32;
        move |_| {
            steps.clone().map(|step| GridMark { value: f64::from(step) * step_size, step_size }).collect()
        }
    };
    let plot = still_plot(ui, "clip")
        .show_grid([false, true])
        .grid_color(colors.furniture)
        .x_grid_spacer(marks(from_s + 0.2, to_s - 0.2, 10.0))
        .custom_x_axes(axis(ui, AxisHints::new_x().min_thickness(14.0), |time_s| {
            format!("{time_s} s").replace('-', "−")
        }))
        .y_grid_spacer(marks(bottom, top, 7.0))
        .custom_y_axes(axis(ui, AxisHints::new_y().min_thickness(36.0), |force_g| {
            format!("{force_g} g").replace('-', "−")
        }))
        .show(ui, |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max([from_s, bottom - 0.4], [to_s, top + 0.4]));
            plot.vline(VLine::new("", 0.0).color(colors.furniture).allow_hover(false));
            for index in 0..3 {
                plot.line(
                    Line::new("", points(&|accel_g| accel_g[index]))
                        .color(colors.muted)
                        .width(1.0)
                        .allow_hover(false),
                );
            }
            plot.line(Line::new("", force).color(colors.fault.ink).width(2.2).allow_hover(false));
        });
    plot.response
        .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Chart: the seconds around it"));
}

fn list(ui: &mut Ui, shown: &Mishap, session: &mut Session) {
    ui.spacing_mut().item_spacing.y = 6.0;
    for mishap in session.view.incidents.iter() {
        let label = format!(
            "{}{}: {}",
            kind(mishap),
            if mishap.mark == Mark::False { " (false)" } else { "" },
            when(mishap, session)
        );
        if Button::option(&label, mishap.id == shown.id).width(ui.available_width()).show(ui) {
            session.send(Intent::ShowIncident(Some(mishap.id)));
        }
    }
}

fn export(ui: &mut Ui, session: &mut Session) {
    text::body(ui, "Every event, or each day’s time in each 5° of tilt, forward and sideways.");
    ui.horizontal_wrapped(|ui| {
        for (label, format) in
            [("Events as CSV", Format::Events), ("Time at each tilt as CSV", Format::Bands)]
        {
            if Button::new(label).small().show(ui) {
                session.choose_file(FileFor::Export(format));
            }
        }
    });
}
