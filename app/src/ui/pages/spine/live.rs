//! The back from the side, from behind and from above, over plots of the last half minute.

use egui::{Rect, Ui, vec2};
use plumbline_motion::spine::{Shape, Site, Tilt};

use super::{SpinePage, Tab, patches};
use crate::engine::Presence;
use crate::ui::avatar::{Back, Scene, Subject};
use crate::ui::kit::controls::Button;
use crate::ui::kit::layout::{self, GAP};
use crate::ui::kit::text;
use crate::ui::kit::theme::palette;
use crate::ui::pages::director;
use crate::ui::pages::session::Session;
use crate::wearer::Action;
use crate::words;

const ACTIONS: [(Action, &str); 6] = [
    (Action::SitTall, "Sit tall"),
    (Action::Slouch, "Slouch"),
    (Action::Stand, "Stand"),
    (Action::Bow, "Bow"),
    (Action::BendLeft, "Bend left"),
    (Action::TwistRight, "Twist"),
];
const PLOT_HEIGHT: f32 = 170.0;
const SIDES: [&str; 2] = ["right", "left"];

pub fn show(ui: &mut Ui, page: &mut SpinePage, session: &mut Session) {
    let (colors, shape) = (palette(ui), session.shape());
    director::show_with(ui, session, &ACTIONS);
    if let Some((headline, detail)) = shortcoming(session) {
        ui.horizontal(|ui| {
            ui.vertical(|ui| {
                ui.set_width(ui.available_width() - 120.0);
                layout::note(ui, colors.moving, &headline, detail);
            });
            if Button::new("See patches").small().width(110.0).show(ui) {
                page.tab = Tab::Patches;
            }
        });
        layout::gap(ui);
    }
    page.trace.follow(session.view.spine.shape);
    let subject = session.view.live.as_ref().map(Subject::of).unwrap_or_default();
    page.avatar.follow(ui, &subject.shaped(shape));
    let back = shape.map(Back::of).unwrap_or_default().eased(ui);
    let sites = patches::measuring(session);

    let whole = layout::band(ui, layout::height_left(ui, 330.0 + GAP + PLOT_HEIGHT).min(680.0));
    let width = ((whole.width() - 2.0 * GAP) / 3.0).floor();
    for (column, title) in ["From the side", "From behind", "From above"].into_iter().enumerate() {
        let rect = Rect::from_min_size(
            whole.min + vec2(column as f32 * (width + GAP), 0.0),
            vec2(width, whole.height()),
        );
        let (upper, lower) = (
            rect.with_max_y(rect.bottom() - PLOT_HEIGHT - GAP),
            rect.with_min_y(rect.bottom() - PLOT_HEIGHT),
        );
        layout::card_at(ui, upper, page.avatar.blend(colors, |hue| hue.wash), |ui| {
            text::heading(ui, title);
            let picture = layout::band(ui, ui.available_height() - 96.0);
            match column {
                0 => scene(&sites, session).paint(ui, picture, &page.avatar),
                1 => back.paint_from_behind(ui, picture, &page.avatar, &sites),
                _ => back.paint_from_above(ui, picture, &page.avatar),
            }
            layout::describe(ui, picture, &format!("Your back {}", title.to_lowercase()));
            ui.spacing_mut().item_spacing.y = 4.0;
            figures(ui, column, shape);
        });
        layout::card_at(ui, lower, colors.card, |ui| page.trace.plot(ui, column));
    }
}

pub fn scene(sites: &[Site], session: &Session) -> Scene {
    Scene {
        sites: std::array::from_fn(|at| sites.get(at).copied()),
        look: session.look(),
        ..Scene::default()
    }
}

fn figure(ui: &mut Ui, name: &str, angle_deg: Option<f32>, ways: [&str; 2]) {
    let value = angle_deg.map_or("–".into(), |angle_deg| words::angle(angle_deg, ways));
    layout::ends(ui, 24.0, |ui| text::small(ui, name), |ui| text::label(ui, &value));
}

fn figures(ui: &mut Ui, column: usize, shape: Option<&Shape>) {
    if column == 2 {
        figure(ui, "Twist", shape.filter(|it| !it.is_one_sensor()).and_then(|it| it.twist_deg), SIDES);
        return text::small(ui, "Twist drifts, as the patches have no compass. It is zeroed at rest.");
    }
    let (of, ways): (fn(Tilt) -> f32, _) =
        if column == 0 { (|it| it.flexion_deg, ["forward", "back"]) } else { (|it| it.side_deg, SIDES) };
    let tilts = shape.map_or([None; 3], |shape| [shape.thoracic, shape.lumbar, Some(shape.top)]);
    for (name, tilt) in ["Upper back", "Lower back", "Lean"].into_iter().zip(tilts) {
        figure(ui, name, tilt.map(of), ways);
    }
}

/// Why the view shows less than it could.
fn shortcoming(session: &Session) -> Option<(String, &'static str)> {
    let cards = &session.view.spine.patches;
    let is_lost = |at: usize| {
        matches!(cards[at].presence, Presence::Failed(_)) || at == 0 && session.view.patch.is_none()
    };
    if let Some(lost) = (0..cards.len()).find(|&at| is_lost(at)) {
        Some((
            format!("{} is not connected", words::site(cards[lost].site)),
            "Plumbline keeps trying, and shows what any others can see.",
        ))
    } else if cards.iter().any(|card| !card.calibrated) {
        Some((
            "Calibrate your patches together".into(),
            "It takes a quarter of a minute. Until then, a new patch is left out.",
        ))
    } else if cards.len() == 1 {
        Some((
            "One patch sees a lean, but no curve".into(),
            "Add a second for the curve of your back, and a third to tell upper from lower.",
        ))
    } else {
        let shared = session.shape().is_some_and(|shape| shape.shared);
        shared.then(|| {
            (
                "No patch is at mid back".into(),
                "So one bend is shared between upper and lower back, by their lengths.",
            )
        })
    }
}
