//! Draws a step of the calibration or of the range test: a picture on the left, and one thing to do.

use egui::{Rect, Ui};
use plumbline_motion::spine::{Hindrance, Hold, Move, RangeTest, Site};

use super::live::scene;
use crate::engine::{GuideView, Intent, SpineIntent};
use crate::ui::avatar::{Avatar, Back, Mood, Stance, Subject};
use crate::ui::kit::controls::{self, Button};
use crate::ui::kit::theme::{Weight, palette};
use crate::ui::kit::{layout, text};
use crate::ui::pages::session::Session;
use crate::words;

const HOLDS: [(&str, &str); 3] = [
    ("Stand tall", "Stand with your arms loose, and keep still."),
    (
        "Bow from your hips",
        "Tip straight forward and rest your hands above your knees. Go only as far as is comfortable, and keep still.",
    ),
    (
        "Hold your neutral pose",
        "Come back up. Stand or sit as you would like to all day, and keep still for five seconds.",
    ),
];
const MOVES: [&str; 6] = [
    "Bend forward",
    "Bend back",
    "Bend to your left",
    "Bend to your right",
    "Twist to your left",
    "Twist to your right",
];

pub fn show(ui: &mut Ui, guide: &GuideView, avatar: &mut Avatar, session: &mut Session) {
    let row = layout::band(ui, layout::height_left(ui, 456.0).min(600.0));
    let (left, right) = layout::split(row, row.width() * if layout::is_compact(ui) { 0.38 } else { 0.46 });
    let shown = match guide {
        GuideView::Aligning { hold, .. } => (*hold == Hold::Bow).then_some(Move::Forward),
        GuideView::Testing(test) => {
            test.as_ref().filter(|test| !test.has_reached()).and_then(RangeTest::asked)
        }
    };
    picture(ui, left, shown, avatar, session);
    layout::card_at(ui, right, palette(ui).card, |ui| {
        ui.spacing_mut().item_spacing.y = 14.0;
        match guide {
            GuideView::Aligning { hold, share, hindrance, sites } => {
                aligning(ui, *hold, *share, *hindrance, sites)
            }
            GuideView::Testing(test) => testing(ui, test.as_ref()),
        }
        layout::within(ui, ui.max_rect().with_min_y(ui.max_rect().bottom() - 46.0), |ui| {
            ui.horizontal(|ui| {
                let can_skip = matches!(guide, GuideView::Testing(Some(test)) if test.asked().is_some());
                if Button::new("Cancel").show(ui) {
                    session.send(Intent::Spine(SpineIntent::StopGuide));
                }
                if can_skip && Button::new("Skip this move").show(ui) {
                    session.send(Intent::Spine(SpineIntent::SkipMove));
                }
            })
        });
    });
}

fn picture(ui: &mut Ui, rect: Rect, shown: Option<Move>, avatar: &mut Avatar, session: &Session) {
    let curves = match shown {
        Some(Move::Forward) => [28.0, 14.0, 10.0],
        Some(Move::Back) => [-3.0, -13.0, -7.0],
        _ => [0.0; 3],
    };
    avatar.follow(ui, &Subject { curves: Some(curves), ..Subject::new(Stance::Standing, Mood::Good) });
    ui.painter().rect_filled(rect, layout::CARD_RADIUS, avatar.blend(palette(ui), |hue| hue.wash));
    let (inner, sites) =
        (rect.shrink(30.0), session.view.spine.patches.iter().map(|card| card.site).collect::<Vec<_>>());
    let way = if matches!(shown, Some(Move::Left | Move::TwistLeft)) { -1.0 } else { 1.0 };
    let back = Back { pelvis: 0.0, lumbar: 13.0 * way, thoracic: 14.0 * way, twist: 35.0 * way };
    match shown {
        Some(Move::Left | Move::Right) => back.paint_from_behind(ui, inner, avatar, &sites),
        Some(Move::TwistLeft | Move::TwistRight) => back.paint_from_above(ui, inner, avatar),
        _ => scene(&sites, session).paint(ui, inner, avatar),
    }
    layout::describe(ui, rect, "A character showing what to do");
}

fn aligning(ui: &mut Ui, hold: Hold, share: f32, hindrance: Option<Hindrance>, sites: &[Site]) {
    let (colors, (title, instruction)) = (palette(ui), HOLDS[hold as usize]);
    text::small(ui, &format!("Step {} of 3", hold as usize + 1));
    text::title(ui, title);
    text::body(ui, instruction);
    controls::progress(ui, "Progress of this step", share, colors.moving.solid);
    let place = |index: usize| sites.get(index).map(|&site| words::site(site)).unwrap_or_default();
    let (headline, detail) = match hindrance {
        None => ("Good, hold it there", String::new()),
        Some(Hindrance::Moving) => ("Waiting for you to keep still", String::new()),
        Some(Hindrance::Unheard(index)) => {
            ("Waiting for a patch", format!("{} is not being heard.", place(index)))
        }
        Some(Hindrance::TooLittle(index)) if hold == Hold::Bow => {
            ("Waiting for you to bow", format!("{} has not tipped far enough yet.", place(index)))
        }
        Some(Hindrance::TooLittle(_)) => ("Waiting for you to come back up", String::new()),
    };
    layout::note(ui, colors.moving, headline, &detail);
    text::small(ui, "Cancelling keeps the old calibration.");
}

fn testing(ui: &mut Ui, test: Option<&RangeTest>) {
    let colors = palette(ui);
    let Some((test, asked)) = test.and_then(|test| Some((test, test.asked()?))) else {
        text::title(ui, "Stand tall");
        return text::body(
            ui,
            "Stand with your feet apart and your arms loose. The first move comes in a moment.",
        );
    };
    text::small(ui, &format!("Move {} of 6", asked as usize + 1));
    text::title(ui, MOVES[asked as usize]);
    text::body(
        ui,
        "Keep your hips still. Go slowly, as far as is comfortable, hold it for a moment, and come back. Stop if it hurts.",
    );
    text::styled(ui, &format!("{:.0}°", test.now_deg.max(0.0)), Weight::Bold.at(44.0), colors.ink);
    if test.interrupted {
        layout::note(ui, colors.poor, "A patch is not being heard", "The test goes on when it is back.");
    } else if test.has_reached() {
        layout::note(
            ui,
            colors.good,
            &format!("{:.0}° so far", test.furthest_deg),
            "Come back up when you are ready.",
        );
    }
}
