//! Runs several patches as one instrument: their links, the spine's shape, the guided flows and training.
//!
//! The main patch is the coach, and its link belongs to the rest of the engine. The others are connected
//! only while they are wanted, and their logs are never read, or every minute would count twice.

mod crew;
mod extra;
mod guide;
mod kit;
mod post;
mod roster;
mod session;

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use futures::StreamExt;
use tokio::sync::mpsc::UnboundedReceiver;
use tokio::time::{Instant, sleep_until};

use self::crew::Crew;
use self::guide::Guide;
pub use self::kit::Kit;
use self::post::Wanted;
pub(super) use self::post::{Duty, Post};
pub use self::roster::{Roster, Seat};
use self::session::Session;
use super::days::Days;
use super::messages::{Attention, LinkState, SpineIntent, SpineView};
use crate::data_dir::DataDir;
use crate::link::LinkError;

const BUSY_TICK: Duration = Duration::from_millis(80);
const IDLE_TICK: Duration = Duration::from_secs(1);

/// Runs until `intents` is closed.
pub(super) async fn run(
    kit: Kit,
    folder: Option<DataDir>,
    main: Rc<Post>,
    days: &Days,
    mut intents: UnboundedReceiver<SpineIntent>,
) {
    let (speed, person) = (kit.speed, kit.person.clone());
    let mut crew = Crew::new(kit, folder, main, days.publisher.clone());
    let (mut attention, mut guide, mut session) = (Attention::None, None::<Guide>, Session::default());
    let (mut ticked, mut pause) = (Instant::now(), IDLE_TICK);
    loop {
        tokio::select! {
            intent = intents.recv() => match intent {
                None => return crew.disband().await,
                Some(SpineIntent::Attend(wanted)) => {
                    attention = wanted;
                    guide.take_if(|_| wanted == Attention::None);
                }
                Some(SpineIntent::Calibrate) => guide = Some(Guide::aligning(&crew)),
                Some(SpineIntent::TestRange) => guide = Some(Guide::testing()),
                Some(SpineIntent::SkipMove) => guide.iter_mut().for_each(Guide::skip),
                Some(SpineIntent::StopGuide) => guide = None,
                Some(change) => {
                    guide = None;
                    crew.handle(change);
                }
            },
            Some(()) = crew.tasks.next() => {}
            () = sleep_until(ticked + pause) => {}
        }
        // A computer that has slept measured nothing meanwhile.
        let elapsed_s =
            std::mem::replace(&mut ticked, Instant::now()).elapsed().min(2 * IDLE_TICK).as_secs_f64() * speed;
        let view = days.publisher.view();
        if view.link == LinkState::Unavailable(LinkError::AlreadyRunning) {
            continue;
        }
        crew.follow_main();
        let shape = crew.measure(elapsed_s);
        if guide.as_mut().is_some_and(|guide| guide.tick(elapsed_s, shape.as_ref(), &mut crew, days)) {
            guide = None;
        }
        if let Some((person, guide)) = person.as_ref().zip(guide.as_ref()) {
            person.direct(guide.action());
        }
        let training =
            session.tick(elapsed_s, shape.as_ref().filter(|_| guide.is_none()), &view, &crew, days);
        let measuring = training || guide.is_some() || attention == Attention::Measuring;
        let connected = measuring || attention == Attention::Connected;
        crew.want(
            Wanted { connected, measuring, training, retired: false },
            matches!(guide, Some(Guide::Aligning(..))),
        );
        pause = if connected { BUSY_TICK } else { IDLE_TICK };
        let spine = SpineView {
            patches: crew.cards(),
            nearby: crew.nearby(),
            shape: shape.map(|shape| (crew.now_s(), shape)),
            guide: guide.as_ref().map(Guide::view),
            past_limit: session.past_limit,
        };
        days.publisher.update(|view| view.spine = Arc::new(spine));
    }
}
