//! The maze, and the game with no hub.

use plumbline::engine::{Engine, GameView, Intent, MazeIntent};
use plumbline::maze::{Ball, COLUMNS, Cell, GOAL, Maze, ROWS, START, WAYS, beyond};
use plumbline::wearer::Action;
use proptest::prelude::*;

use crate::demo::demo;
use crate::support::{is_live, seeded, with_engine, within};

/// The index in `WAYS` of each step from `cell` to the goal.
fn route(maze: &Maze, cell: Cell, came_from: Cell) -> Option<Vec<usize>> {
    if cell == GOAL {
        return Some(Vec::new());
    }
    (0..4)
        .filter(|&way| maze.is_open(cell, WAYS[way]) && beyond(cell, WAYS[way]) != came_from)
        .find_map(|way| route(maze, beyond(cell, WAYS[way]), cell).map(|rest| [vec![way], rest].concat()))
}

/// Has the engine's wearer lean as a player who watches the board would, until it is solved.
pub async fn play(engine: &Engine) -> GameView {
    let mut leaning = None;
    loop {
        let way = |game: GameView| {
            let cell = game.ball.map(|it| it.round() as i32);
            route(&Maze::new(game.seed), cell, cell).unwrap().first().copied()
        };
        let view = within(engine, 90.0, |view| {
            view.social.game.is_some_and(|game| game.solved || way(game) != leaning)
        })
        .await;
        let game = view.social.game.unwrap();
        if game.solved {
            return game;
        }
        leaning = way(game);
        let bends = [Action::Bow, Action::BendRight, Action::BendBack, Action::BendLeft];
        engine.send(Intent::Direct(leaning.map_or(Action::Stand, |way| bends[way])));
    }
}

pub async fn stand(engine: &Engine) {
    within(engine, 60.0, is_live).await;
    engine.send(Intent::Direct(Action::Stand));
    within(engine, 60.0, |view| {
        view.live.is_some_and(|live| live.activity == plumbline_core::reading::Activity::Standing)
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn the_demo_solves_it_alone_by_leaning() {
    let data = tempfile::tempdir().unwrap();
    with_engine(demo(&data), async |engine| {
        stand(engine).await;
        engine.send(Intent::Maze(MazeIntent::Start(Vec::new())));
        let game = play(engine).await;
        assert_eq!((game.players, game.ball, engine.view().social.hub), (1, GOAL.map(|it| it as f32), None));
    })
    .await;
}

#[test]
fn one_of_two_players_cannot_steer_alone() {
    let maze = Maze::new(1);
    let way = WAYS[route(&maze, START, START).unwrap()[0]];
    let lean = |deg: i32| [way[0] * deg, -way[1] * deg].map(|it| it as i8);
    let moves = |leans: [[i8; 2]; 2]| {
        let mut ball = Ball::default();
        (0..5).for_each(|_| ball.roll(&maze, &leans, 0.1));
        ball.position() != Ball::default().position()
    };
    assert_eq!([moves([lean(60), lean(0)]), moves([lean(9), lean(9)])], [false, true]);
}

#[test]
fn a_seed_digs_the_maze_that_released_apps_dig() {
    assert_eq!(route(&Maze::new(2026), START, START).unwrap(), [0, 1, 2, 1, 0, 1, 2, 1, 1, 0, 1, 0, 0, 0]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_cell_leads_home_and_the_ball_never_leaves_the_board(seed: u32, leans: Vec<[i8; 2]>) {
        let (maze, mut ball) = (Maze::new(seed), Ball::default());
        for cell in (0..COLUMNS * ROWS).map(|at| [at % COLUMNS, at / COLUMNS]) {
            prop_assert!(route(&maze, cell, cell).is_some());
        }
        for lean in leans {
            ball.roll(&maze, &[lean], 0.5);
            let [x, y] = ball.position();
            prop_assert!((0.0..=6.0).contains(&x) && (0.0..=4.0).contains(&y));
        }
    }
}
