//! The maze, and choosing whom to play it with.

use std::collections::BTreeSet;

use egui::{Key, Modifiers, Rect, Ui, vec2};
use plumbline_hub_api::{Id, limits};

use crate::engine::{GameView, Intent, MazeIntent, Mode};
use crate::maze::{COLUMNS, GOAL, Maze, ROWS, WAYS};
use crate::ui::kit::controls::Button;
use crate::ui::kit::theme::palette;
use crate::ui::kit::{layout, shapes, text};
use crate::ui::pages::director;
use crate::ui::pages::session::Session;
use crate::wearer::Action;
use crate::words;

const LEANS: [(Action, &str); 5] = [
    (Action::Bow, "Forward"),
    (Action::BendRight, "Right"),
    (Action::BendBack, "Back"),
    (Action::BendLeft, "Left"),
    (Action::Stand, "Straight"),
];
const KEYS: [Key; 4] = [Key::ArrowUp, Key::ArrowRight, Key::ArrowDown, Key::ArrowLeft];

#[derive(Default)]
pub struct Table {
    invited: BTreeSet<Id>,
}

/// Says whether the wearer has joined a friend's maze.
pub fn invitation(ui: &mut Ui, session: &mut Session) -> bool {
    let (social, mut joined) = (&session.view.social, false);
    let Some(host) = social.friends().find(|friend| Some(friend.id) == social.invited_by) else {
        return false;
    };
    layout::tinted(ui, palette(ui).good.wash, |ui| {
        let asks = format!("{} asks you into a maze. Playing shares how you lean.", host.name);
        layout::ends(
            ui,
            34.0,
            |ui| text::label(ui, &asks),
            |ui| joined = Button::new("Play along").small().show(ui),
        );
    });
    layout::gap(ui);
    if joined {
        begin(session, MazeIntent::Join);
    }
    joined
}

fn begin(session: &mut Session, intent: MazeIntent) {
    if matches!(session.view.mode, Mode::Demo { .. }) {
        session.send(Intent::Direct(Action::Stand));
    }
    session.send(Intent::Maze(intent));
}

impl Table {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let game = session.view.social.game;
        if game.is_some_and(|game| !game.solved) && matches!(session.view.mode, Mode::Demo { .. }) {
            director::show_with(ui, session, &LEANS);
            for (key, (action, _)) in KEYS.into_iter().zip(LEANS) {
                if ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)) {
                    session.send(Intent::Direct(action));
                }
            }
        }
        let room = layout::band(ui, layout::height_left(ui, 380.0).min(520.0));
        let (left, right) = layout::split(room, room.width() - 250.0 - layout::GAP);
        layout::card_at(ui, left, palette(ui).card, |ui| board(ui, game));
        layout::card_at(ui, right, palette(ui).card, |ui| {
            ui.spacing_mut().item_spacing.y = 10.0;
            match game {
                Some(game) if !game.solved => playing(ui, game, session),
                _ => self.lobby(ui, game.is_some(), session),
            }
        });
    }

    fn lobby(&mut self, ui: &mut Ui, solved: bool, session: &mut Session) {
        let social = &session.view.social;
        text::heading(ui, if solved { "Solved!" } else { "Steer by leaning" });
        text::body(
            ui,
            "Roll the ball to the green ring, alone or with up to three friends. Sit or stand straight as you start.",
        );
        self.invited.retain(|id| social.friends().any(|friend| friend.id == *id));
        if social.friends().next().is_some() {
            text::label(ui, "Invite");
        }
        egui::ScrollArea::vertical().max_height(120.0).show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                for friend in social.friends() {
                    let chosen = self.invited.contains(&friend.id);
                    let name: String = friend.name.chars().take(16).collect();
                    let button = Button::option(&name, chosen)
                        .locked(!chosen && self.invited.len() == limits::PLAYERS);
                    if button.named(&format!("Invite {}", friend.name)).show(ui)
                        && !self.invited.remove(&friend.id)
                    {
                        self.invited.insert(friend.id);
                    }
                }
            });
        });
        let can_lean = session.view.patch.as_ref().is_some_and(|patch| patch.calibration.is_some());
        if Button::primary(if self.invited.is_empty() { "Play alone" } else { "Play together" })
            .locked(!can_lean)
            .show(ui)
        {
            begin(session, MazeIntent::Start(self.invited.iter().copied().collect()));
        }
        if !can_lean {
            text::small(ui, "It needs a connected, calibrated patch.");
        }
    }
}

fn playing(ui: &mut Ui, game: GameView, session: &mut Session) {
    text::heading(ui, &words::some(game.players.into(), "player", "players"));
    text::body(
        ui,
        "Lean forward to roll up, back to roll down, and to either side. A gentle lean is enough. Stop if it hurts.",
    );
    if game.players > 1 {
        text::body(ui, "The ball rolls only when most of you lean the same way.");
    }
    if matches!(session.view.mode, Mode::Demo { .. }) {
        text::small(ui, "The arrow keys lean the demo’s person.");
    }
    if Button::new("Stop playing").small().show(ui) {
        session.send(Intent::Maze(MazeIntent::Stop));
    }
}

fn board(ui: &mut Ui, game: Option<GameView>) {
    let (colors, room, cells) = (palette(ui), ui.max_rect(), vec2(COLUMNS as f32, ROWS as f32));
    let pitch = (room.size() / cells).min_elem().floor();
    let rect = Rect::from_center_size(room.center(), cells * pitch);
    let centre = |[x, y]: [f32; 2]| rect.min + vec2(x + 0.5, y + 0.5).min(cells) * pitch;
    let maze = Maze::new(game.map_or(0, |game| game.seed));
    for cell in (0..COLUMNS * ROWS).map(|at| [at % COLUMNS, at / COLUMNS]) {
        for way in WAYS.into_iter().filter(|way| !maze.is_open(cell, *way)) {
            let out = vec2(way[0] as f32, way[1] as f32) * pitch / 2.0;
            let middle = centre(cell.map(|it| it as f32)) + out;
            shapes::round_line(
                ui.painter(),
                vec![middle - out.rot90(), middle + out.rot90()],
                5.0,
                if game.is_some() { colors.muted } else { colors.track },
            );
        }
    }
    ui.painter().circle(
        centre(GOAL.map(|it| it as f32)),
        pitch * 0.3,
        colors.good.wash,
        (4.0, colors.good.solid),
    );
    let Some(GameView { seed, ball, solved, .. }) = game else { return };
    let eased = [0, 1].map(|axis| {
        ui.ctx().animate_value_with_time(
            ui.make_persistent_id((seed, axis)),
            ball[axis],
            ui.style().animation_time,
        )
    });
    ui.painter().circle_filled(
        centre(eased),
        pitch * 0.22,
        if solved { colors.good.solid } else { colors.moving.solid },
    );
    let cell = ball.map(|it| it.round() as i32);
    let open: Vec<_> = WAYS
        .into_iter()
        .zip(LEANS)
        .filter(|(way, _)| maze.is_open(cell, *way))
        .map(|(_, (_, name))| name)
        .collect();
    layout::describe(
        ui,
        rect,
        &format!("The ball is in column {}, row {}. Open: {}", cell[0] + 1, cell[1] + 1, open.join(", ")),
    );
}
