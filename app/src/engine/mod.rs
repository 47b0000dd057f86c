//! Runs the link and the history off the window's thread.
//!
//! The window draws a [`View`] and sends [`Intent`]s, and knows nothing else.

mod adapting;
mod chores;
mod connected;
mod days;
mod demo_entries;
mod exercising;
mod finder;
mod locating;
mod messages;
mod publisher;
mod recording;
mod replay;
mod run;
mod setup;
mod social;
mod source;
mod spine;
mod updating;

use std::sync::mpsc as sync_mpsc;
use std::time::Duration;

use tokio::sync::mpsc::{self, UnboundedReceiver, UnboundedSender};

pub use self::messages::*;
use self::publisher::Publisher;
pub use self::replay::check_replay;
pub use self::setup::{Setup, Stage};
pub use self::source::{Options, Source};
pub use self::spine::Roster;

/// How long closing waits for the patch to be let go. BlueZ keeps a link that an app abandons.
const FAREWELL: Duration = Duration::from_secs(1);

/// The window's handle on the engine. Dropping it stops the engine.
pub struct Engine {
    publisher: Publisher,
    intents: Option<UnboundedSender<Intent>>,
    stopped: Option<sync_mpsc::Receiver<()>>,
}

impl Engine {
    /// Starts the engine on a thread of its own. `wake` is called whenever the view changes.
    pub fn start(options: Options, wake: impl Fn() + Send + Sync + 'static) -> Self {
        let (mut engine, publisher, intents) = Self::unstarted(wake);
        let (running, stopped) = sync_mpsc::channel();
        engine.stopped = Some(stopped);
        std::thread::spawn(move || {
            match tokio::runtime::Builder::new_current_thread().enable_all().build() {
                Ok(runtime) => runtime.block_on(run_sources(options, publisher, intents)),
                Err(error) => publisher
                    .update(|view| view.notice = Some(format!("Plumbline could not start: {error}."))),
            }
            drop(running);
        });
        engine
    }

    /// An engine for one setup, which runs while the returned future is polled, on the caller's clock.
    pub fn on_this_thread(setup: Setup) -> (Self, impl Future<Output = ()>) {
        let (engine, publisher, mut intents) = Self::unstarted(|| {});
        (engine, async move { drop(run::run(setup, &publisher, &mut intents).await) })
    }

    fn unstarted(wake: impl Fn() + Send + Sync + 'static) -> (Self, Publisher, UnboundedReceiver<Intent>) {
        let publisher = Publisher::new(wake);
        let (sender, receiver) = mpsc::unbounded_channel();
        (Self { publisher: publisher.clone(), intents: Some(sender), stopped: None }, publisher, receiver)
    }

    pub fn view(&self) -> View {
        self.publisher.view()
    }

    /// Never blocks.
    pub fn send(&self, intent: Intent) {
        self.publisher.announce(&intent);
        if let Some(Err(unsent)) = self.intents.as_ref().map(|intents| intents.send(intent)) {
            self.publisher
                .conclude(&unsent.0, Err("Plumbline has stopped working. Start it again.".to_owned()));
        }
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        self.intents = None;
        if let Some(stopped) = &self.stopped {
            stopped.recv_timeout(FAREWELL).ok();
        }
    }
}

/// Goes from source to source as the wearer asks.
async fn run_sources(mut options: Options, publisher: Publisher, mut intents: UnboundedReceiver<Intent>) {
    loop {
        let switch = match Setup::open(&options) {
            Ok(setup) => run::run(setup, &publisher, &mut intents).await,
            Err(error) => {
                publisher
                    .update(|view| *view = View { notice: Some(format!("{error:#}")), ..View::default() });
                if options.source == Source::Bluetooth {
                    intents.recv().await
                } else {
                    Some(Intent::UseBluetooth)
                }
            }
        };
        match switch {
            None => return,
            Some(Intent::StartDemo) => {
                options.source = Source::Demo { speed: 1.0, patches: Source::DEMO_PATCHES }
            }
            Some(Intent::UseBluetooth) => options.source = Source::Bluetooth,
            Some(Intent::Replay(path)) => options.source = Source::Replay { path, speed: 1.0 },
            Some(_) => {}
        }
    }
}
