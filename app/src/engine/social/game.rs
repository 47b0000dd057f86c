//! Plays the maze. The host's app rolls the ball, and the guests' send their leans.

use std::collections::BTreeMap;
use std::time::Duration;

use plumbline_hub_api::{Id, Play, Up, limits};
use tokio::sync::mpsc::{Receiver, Sender, UnboundedReceiver};
use tokio::time::{Instant, sleep_until};

use crate::engine::messages::{GameView, MazeIntent};
use crate::engine::publisher::Publisher;
use crate::maze::{Ball, Maze};

const TICK: Duration = Duration::from_millis(100);
/// A player who has sent nothing for this long has left.
const FRESH: Duration = Duration::from_secs(3);
/// A forgotten game must not send leans all day.
const LONGEST: Duration = Duration::from_secs(15 * 60);
/// The pose at the start counts as level, up to this.
const MOST_REST_DEG: f32 = 6.0;

struct Hosting {
    seed: u32,
    maze: Maze,
    ball: Ball,
    invited: Vec<Id>,
    leans: BTreeMap<Id, ([i8; 2], Instant)>,
}

enum Role {
    Host(Hosting),
    Guest(Id),
}

struct Game<'a> {
    publisher: &'a Publisher,
    say: Sender<Up>,
    speed: f64,
    /// With when it ends.
    role: Option<(Role, Instant)>,
    rest_deg: [f32; 2],
    /// The latest board from a friend.
    offer: Option<(Id, GameView, Instant)>,
}

pub(super) async fn run(
    publisher: &Publisher,
    speed: f64,
    mut intents: UnboundedReceiver<MazeIntent>,
    mut heard: Receiver<(Id, Play)>,
    say: Sender<Up>,
) {
    let (mut game, mut due) =
        (Game { publisher, say, speed, role: None, rest_deg: [0.0; 2], offer: None }, Instant::now());
    loop {
        tokio::select! {
            Some(intent) = intents.recv() => game.obey(intent),
            Some((from, play)) = heard.recv() => game.hear(from, play),
            () = sleep_until(due), if game.role.is_some() || game.offer.is_some() => {
                due = Instant::now() + TICK;
                game.tick();
            }
            else => return,
        }
    }
}

impl Game<'_> {
    fn lean_deg(&self) -> Option<[f32; 2]> {
        self.publisher.view().live?.lean().map(|lean| [lean.side_deg, lean.tilt_deg])
    }

    fn obey(&mut self, intent: MazeIntent) {
        let role = match intent {
            MazeIntent::Start(mut invited) => {
                invited.truncate(limits::PLAYERS);
                let seed = fastrand::u32(..);
                Some(Role::Host(Hosting {
                    seed,
                    maze: Maze::new(seed),
                    ball: Ball::default(),
                    invited,
                    leans: BTreeMap::new(),
                }))
            }
            MazeIntent::Join => self.offer.map(|(host, ..)| Role::Guest(host)),
            MazeIntent::Stop => None,
        };
        self.role = role.map(|role| (role, Instant::now() + LONGEST));
        self.rest_deg =
            self.lean_deg().unwrap_or_default().map(|deg| deg.clamp(-MOST_REST_DEG, MOST_REST_DEG));
        if self.role.is_none() {
            self.publisher.update(|view| view.social.game = None);
        }
    }

    fn hear(&mut self, from: Id, play: Play) {
        match (play, &mut self.role) {
            (Play::Lean { seed, lean_deg }, Some((Role::Host(hosting), _)))
                if seed == hosting.seed && hosting.invited.contains(&from) =>
            {
                hosting.leans.insert(from, (lean_deg, Instant::now()));
            }
            (Play::Board { seed, ball, players, solved }, _)
                if self.offer.is_none_or(|(host, ..)| host == from) =>
            {
                self.offer = Some((
                    from,
                    GameView { seed, ball: ball.map(|it| f32::from(it) / 100.0), players, solved },
                    Instant::now(),
                ));
            }
            _ => {}
        }
    }

    fn tick(&mut self) {
        let lean_deg = self
            .lean_deg()
            .map_or([0; 2], |lean| [0, 1].map(|axis| (lean[axis] - self.rest_deg[axis]).round() as i8));
        self.offer.take_if(|(.., at)| at.elapsed() > FRESH);
        let was_playing = self.role.is_some();
        self.role.take_if(|(_, ends)| *ends <= Instant::now());
        let turn = match &mut self.role {
            Some((Role::Host(hosting), ends)) => {
                let board = hosting.roll(lean_deg, TICK.as_secs_f32() * self.speed as f32);
                if board.solved {
                    // Long enough for every guest to hear of it.
                    *ends = (*ends).min(Instant::now() + FRESH);
                }
                let GameView { seed, ball, players, solved } = board;
                Some((
                    board,
                    hosting.invited.clone(),
                    Play::Board { seed, ball: ball.map(|it| (it * 100.0) as u16), players, solved },
                ))
            }
            Some((Role::Guest(host), _)) => self
                .offer
                .filter(|offer| offer.0 == *host)
                .map(|(host, board, _)| (board, vec![host], Play::Lean { seed: board.seed, lean_deg })),
            None => None,
        };
        self.role.take_if(|_| turn.is_none());
        let is_guest = matches!(self.role, Some((Role::Guest(_), _)));
        self.publisher.update(|view| {
            view.social.invited_by =
                self.offer.filter(|offer| !is_guest && !offer.1.solved).map(|offer| offer.0);
            match &turn {
                Some((board, ..)) => view.social.game = Some(*board),
                None if was_playing && view.social.game.take_if(|game| !game.solved).is_some() => {
                    view.news = Some("The maze has ended".into())
                }
                None => {}
            }
        });
        if let Some((_, to, play)) = turn.filter(|turn| !turn.1.is_empty()) {
            self.say.try_send(Up::Play { to, play }).ok();
        }
    }
}

impl Hosting {
    fn roll(&mut self, own_deg: [i8; 2], elapsed_s: f32) -> GameView {
        self.leans.retain(|_, (_, at)| at.elapsed() < FRESH);
        let leans: Vec<_> = self.leans.values().map(|(lean, _)| *lean).chain([own_deg]).collect();
        self.ball.roll(&self.maze, &leans, elapsed_s);
        GameView {
            seed: self.seed,
            ball: self.ball.position(),
            players: leans.len() as u8,
            solved: self.ball.is_home(),
        }
    }
}
