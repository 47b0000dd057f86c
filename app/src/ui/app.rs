//! Joins the screen to a running engine.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use egui::{Context, Ui, ViewportId};

use super::pages::Page;
use super::repaint::looks_different;
use super::screen::Screen;
use crate::engine::{Attention, Engine, Intent, Options, View};

enum Signal {
    ViewChanged,
    Stop,
}

/// Held for the whole of a frame, so that the watcher always compares with what is really on screen.
struct Watched {
    engine: Engine,
    page: Page,
    drawn: View,
    in_sight: bool,
}

fn lock(watched: &Mutex<Watched>) -> MutexGuard<'_, Watched> {
    watched.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct App {
    pub(super) screen: Screen,
    watched: Arc<Mutex<Watched>>,
    signals: SyncSender<Signal>,
    watcher: Option<JoinHandle<()>>,
}

impl App {
    /// Starts the engine, and repaints `ctx` whenever there is something new to see.
    /// `observe` is shown each new view on another thread, even while the window is out of sight.
    pub fn start(ctx: &Context, options: Options, mut observe: impl FnMut(&View) + Send + 'static) -> Self {
        let (signals, received) = sync_channel(1);
        let wake = signals.clone();
        // A full channel already holds a signal to look at the view.
        let engine = Engine::start(options, move || _ = wake.try_send(Signal::ViewChanged));
        let watched = Arc::new(Mutex::new(Watched {
            engine,
            page: Page::default(),
            drawn: View::default(),
            in_sight: true,
        }));

        // The view changes ten times a second, and mostly in ways that the open page does not show.
        let (ctx, shared) = (ctx.clone(), watched.clone());
        let watcher = thread::spawn(move || {
            while let Ok(Signal::ViewChanged) = received.recv() {
                let watched = lock(&shared);
                let view = watched.engine.view();
                if watched.in_sight && looks_different(watched.page, &watched.drawn, &view) {
                    ctx.request_repaint_of(ViewportId::ROOT);
                }
                drop(watched);
                observe(&view);
            }
        });
        Self { screen: Screen::default(), watched, signals, watcher: Some(watcher) }
    }

    pub fn view(&self) -> View {
        lock(&self.watched).engine.view()
    }

    pub fn send(&self, intent: Intent) {
        lock(&self.watched).engine.send(intent);
    }

    pub(super) fn set_in_sight(&mut self, in_sight: bool) {
        if !in_sight && let Some(intent) = self.screen.attend(Attention::None) {
            self.send(intent);
        }
        lock(&self.watched).in_sight = in_sight;
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let mut watched = lock(&self.watched);
        watched.drawn = watched.engine.view();
        for intent in self.screen.show(ui, &watched.drawn) {
            watched.engine.send(intent);
        }
        watched.page = self.screen.page();
    }
}

impl Drop for App {
    fn drop(&mut self) {
        // The watcher holds the engine, which must stop before the process does.
        _ = self.signals.send(Signal::Stop);
        _ = self.watcher.take().map(JoinHandle::join);
    }
}
