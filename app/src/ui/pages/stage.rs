//! The live character, with its state in words and the countdown to a buzz.

use egui::{Align, Align2, Layout, Rect, Ui, vec2};
use plumbline_core::live::Live;
use plumbline_core::reading::Activity;

use super::session::{Page, Session};
use crate::engine::{Intent, Mode, PatchView};
use crate::ui::avatar::{Avatar, Mood, Scene, Subject, paint_from_behind};
use crate::ui::kit::controls::Button;
use crate::ui::kit::theme::{Weight, palette};
use crate::ui::kit::{layout, shapes, text};
use crate::words;

const DIAL: f32 = 84.0;

pub fn show(
    ui: &mut Ui,
    rect: Rect,
    avatar: &mut Avatar,
    (patch, live): (&PatchView, &Live),
    session: &mut Session,
) {
    let colors = palette(ui);
    let invite = patch.calibration.is_none() && !live.sensor_fault && live.activity != Activity::OffBody;
    avatar.follow(
        ui,
        &if invite { Subject::default() } else { Subject::seen_in(session.view).shaped(session.shape()) },
    );
    ui.painter().rect_filled(rect, layout::CARD_RADIUS, avatar.blend(colors, |hue| hue.wash));
    let inner = rect.shrink2(vec2(layout::padding(ui), 18.0));
    let narrow = inner.width() < 480.0;

    let finished =
        matches!(session.view.mode, Mode::Replay { played_s, duration_s, .. } if played_s >= duration_s);
    let (headline, detail) = match invite {
        true => {
            ("Teach the patch your posture", "It needs a minute of your time before it can coach you.".into())
        }
        false if finished => {
            ("That was the whole recording", "History shows what the patch made of it.".into())
        }
        false if let Some(lean) = session.view.wheelchair() => words::wheelchair(lean),
        false if live.reminded => {
            (words::state(live).0, format!("{}. Time to stand up.", words::state(live).1))
        }
        false => words::state(live),
    };
    let words_width = if narrow || invite { inner.width() } else { inner.width() - DIAL - 16.0 };
    let words_bottom = layout::within(ui, inner.with_max_x(inner.left() + words_width), |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        text::title(ui, headline);
        text::body(ui, &detail);
        if invite {
            ui.add_space(8.0);
            if Button::primary("Calibrate now").show(ui) {
                session.page = Page::Calibrate;
            }
        }
        ui.min_rect().bottom()
    });

    // The picture keeps its place whether the detail takes one line or two.
    let picture = inner.with_min_y(words_bottom.max(inner.top() + if narrow { 78.0 } else { 62.0 }));
    // In a narrow card it also makes way for the dial and the side view.
    let picture = picture.with_max_x(picture.right() - if narrow { 56.0 } else { 0.0 });
    let worn_at = patch.calibration.filter(|_| live.activity != Activity::OffBody).map(|worn| worn.placement);
    Scene { patch: worn_at, buzzing_s: session.buzzing_s, look: session.look(), ..Scene::default() }
        .paint(ui, picture, avatar);
    layout::describe(ui, picture, "A character that mirrors your posture");

    let dial_top = if narrow { picture.top() } else { inner.top() };
    buzz_dial(
        ui,
        Rect::from_min_size(egui::pos2(inner.right() - DIAL, dial_top), vec2(DIAL, DIAL)),
        live,
        session,
    );
    correction(ui, inner, live, session);
    let upright =
        matches!(live.activity, Activity::Sitting | Activity::Standing) && Mood::of(live) != Mood::Neutral;
    if let Some(lean) = live.lean().filter(|_| upright) {
        let size = if narrow { vec2(62.0, 92.0) } else { vec2(DIAL, 112.0) };
        side_lean(ui, Rect::from_min_size(inner.max - size, size), avatar, lean.side_deg);
    }
}

/// Sitting and standing are the two states that one sensor can mistake for each other.
fn correction(ui: &mut Ui, stage: Rect, live: &Live, session: &mut Session) {
    let (label, really) = match live.activity {
        Activity::Sitting => ("No, I am standing", Activity::Standing),
        Activity::Standing => ("No, I am sitting", Activity::Sitting),
        _ => return,
    };
    layout::within(ui, stage.with_min_y(stage.bottom() - 34.0), |ui| {
        if Button::new(label).small().show(ui) {
            session.send(Intent::Correct(really));
        }
    });
}

fn caption(ui: &mut Ui, rect: Rect, lines: &[&str]) {
    layout::within(ui, rect.expand2(vec2(14.0, 0.0)), |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.with_layout(Layout::top_down(Align::Center), |ui| {
            lines.iter().for_each(|line| text::small(ui, line))
        });
    });
}

fn buzz_dial(ui: &mut Ui, rect: Rect, live: &Live, session: &Session) {
    let colors = palette(ui);
    let (inside, below, share) = match (session.buzzing_s, live.countdown) {
        (Some(_), _) => {
            ui.ctx().request_repaint_after_secs(0.04);
            ("Bzzz".to_owned(), "Buzzing", 1.0)
        }
        (None, Some(wait)) => {
            let left = if wait.left_s < 60 {
                format!("{} s", wait.left_s)
            } else {
                words::stopwatch(wait.left_s.into())
            };
            (
                left,
                if live.ignored_s > 0 { "until it repeats" } else { "until the buzz" },
                1.0 - f32::from(wait.left_s) / f32::from(wait.total_s.max(1)),
            )
        }
        (None, None) => return,
    };
    ui.painter().circle_filled(rect.center(), DIAL / 2.0, colors.card);
    shapes::ring(ui.painter(), rect.shrink(5.0), 6.0, share, [colors.poor.solid, colors.poor.wash]);
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, &inside, Weight::Bold.at(19.0), colors.ink);
    layout::describe(ui, rect, &inside);
    caption(ui, rect.translate(vec2(0.0, DIAL + 6.0)), &[below]);
}

fn side_lean(ui: &mut Ui, rect: Rect, avatar: &Avatar, side_deg: f32) {
    let (picture, below) = rect.split_top_bottom_at_y(rect.bottom() - 32.0);
    // Steps of 3° keep the picture from chasing every sway.
    let stepped_deg = (side_deg / 3.0).round() * 3.0;
    let eased_deg = ui.ctx().animate_value_with_time(
        ui.make_persistent_id("side lean"),
        stepped_deg,
        ui.style().animation_time,
    );
    paint_from_behind(ui, picture.shrink(3.0), avatar, eased_deg);
    caption(ui, below, &["Side lean", &words::side_lean(side_deg)]);
}
