//! Runs one [`Setup`]: sends each intent where it belongs, while the link runs beside it.

use std::time::Duration;

use tokio::sync::mpsc::{self, UnboundedReceiver, UnboundedSender};

use super::chores;
use super::days::Days;
use super::finder::Finder;
use super::messages::{Chore, HubIntent, Intent, MazeIntent, Mode, SpineIntent, View};
use super::publisher::Publisher;
use super::replay::check_replay;
use super::setup::{Setup, Stage};
use super::social;
use super::spine::{self, Post};
use super::updating::Updating;

/// How often the demo's or the replay's state is shown afresh.
const STAGE_TICK: Duration = Duration::from_millis(250);
/// How often a real setup looks for midnight.
const REAL_TICK: Duration = Duration::from_secs(20);

/// Returns the intent that asks for another setup, or `None` when the app is closing.
pub(super) async fn run(
    setup: Setup,
    publisher: &Publisher,
    intents: &mut UnboundedReceiver<Intent>,
) -> Option<Intent> {
    let Setup { radio, clock, history, patch, data_dir, hub_file, stage, kit } = setup;
    let history_error = history.as_ref().err().cloned();
    publisher.update(|view| {
        *view = View { mode: mode_of(&stage), history_error, notice: view.notice.take(), ..View::default() }
    });
    let days = Days { history: history.ok(), clock, publisher: publisher.clone(), replaced: false.into() };
    days.refresh();
    let (to_link, for_link) = mpsc::unbounded_channel();
    let (post, (to_spine, for_spine)) = (Post::new(kit.speed), mpsc::unbounded_channel());
    let ((to_hub, for_hub), (to_maze, for_maze)) = (mpsc::unbounded_channel(), mpsc::unbounded_channel());
    let social = social::run(&days, hub_file, kit.speed, for_hub, for_maze);
    let spine = spine::run(kit, data_dir.clone(), post.clone(), &days, for_spine);
    let finder = Finder {
        radio,
        patch,
        data_dir,
        post,
        days: &days,
        updating: Updating::default(),
        intents: for_link,
    };
    let (to_chores, for_chores) = mpsc::unbounded_channel();
    let inboxes = Inboxes { to_link, to_chores, to_spine, to_hub, to_maze };
    tokio::join!(
        // Closing never waits for a hub.
        async {
            tokio::select! {
                switch = dispatch(&stage, &days, intents, inboxes) => switch,
                () = social => None,
            }
        },
        spine,
        finder.run(),
        chores::run(&days, for_chores)
    )
    .0
}

struct Inboxes {
    to_link: UnboundedSender<Intent>,
    to_chores: UnboundedSender<Chore>,
    to_spine: UnboundedSender<SpineIntent>,
    to_hub: UnboundedSender<HubIntent>,
    to_maze: UnboundedSender<MazeIntent>,
}

async fn dispatch(
    stage: &Stage,
    days: &Days,
    intents: &mut UnboundedReceiver<Intent>,
    inboxes: Inboxes,
) -> Option<Intent> {
    let Inboxes { to_link, to_chores, to_spine, to_hub, to_maze } = inboxes;
    let tick = if matches!(stage, Stage::Real) { REAL_TICK } else { STAGE_TICK };
    loop {
        match tokio::time::timeout(tick, intents.recv()).await {
            Err(_) => days.refresh_if_past_midnight(),
            Ok(intent) => match (intent?, stage) {
                (switch @ (Intent::StartDemo | Intent::UseBluetooth | Intent::ReplayAgain), _) => {
                    return Some(switch);
                }
                (Intent::Replay(path), _) => match check_replay(&path) {
                    Ok(warnings) => {
                        days.publisher.update(|view| view.notice = warnings.first().cloned());
                        return Some(Intent::Replay(path));
                    }
                    Err(error) => days.publisher.tell(Err(error)),
                },
                (Intent::ShowDay(_) | Intent::ShowPeriod(_), _) => days.refresh_shown(),
                (Intent::ShowIncident(_), _) => days.refresh_incidents(),
                (Intent::Edit(edit), _) => days.edit(edit),
                (Intent::Chore(chore), _) => to_chores.send(chore).ok()?,
                (Intent::Spine(intent), _) => to_spine.send(intent).ok()?,
                (Intent::Hub(intent), _) => to_hub.send(intent).ok()?,
                (Intent::Maze(intent), _) => to_maze.send(intent).ok()?,
                (Intent::Direct(action), Stage::Demo { person, .. }) => person.direct(action),
                (
                    restart @ Intent::RestartVirtualPatch,
                    Stage::Demo { patch, .. } | Stage::Replay { patch, .. },
                ) => {
                    days.publisher.conclude(&restart, patch.restart().map_err(|error| error.to_string()));
                }
                (
                    Intent::Complain(_)
                    | Intent::DismissNotice
                    | Intent::Direct(_)
                    | Intent::RestartVirtualPatch,
                    _,
                ) => {}
                (for_patch, _) => to_link.send(for_patch).ok()?,
            },
        }
        days.publisher.update(|view| view.mode = mode_of(stage));
    }
}

fn mode_of(stage: &Stage) -> Mode {
    match stage {
        Stage::Real => Mode::Bluetooth,
        Stage::Demo { person, .. } => Mode::Demo { doing: person.doing(), scripted: person.is_scripted() },
        Stage::Replay { patch, parts, duration_ms } => Mode::Replay {
            file_name: parts
                .iter()
                .rfind(|part| part.0 <= patch.elapsed_ms())
                .map(|it| it.1.clone())
                .unwrap_or_default(),
            played_s: (patch.elapsed_ms().min(*duration_ms) / 1000) as u32,
            duration_s: (duration_ms / 1000) as u32,
        },
    }
}
