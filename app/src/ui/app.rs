//! Joins the screen to a running engine.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use egui::{Context, Ui};

use super::pages::Page;
use super::repaint::looks_different;
use super::screen::Screen;
use crate::engine::{Engine, Options, View};

enum Signal {
    ViewChanged,
    Stop,
}

/// Held for the whole of a frame, so that the watcher always compares with what is really on screen.
struct Watched {
    engine: Engine,
    page: Page,
    drawn: View,
}

fn lock(watched: &Mutex<Watched>) -> MutexGuard<'_, Watched> {
    watched.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct App {
    screen: Screen,
    watched: Arc<Mutex<Watched>>,
    signals: SyncSender<Signal>,
    watcher: Option<JoinHandle<()>>,
}

impl App {
    /// Starts the engine, and repaints `ctx` whenever there is something new to see.
    pub fn start(ctx: &Context, options: Options) -> Self {
        let (signals, received) = sync_channel(1);
        let wake = signals.clone();
        // A full channel already holds a signal to look at the view.
        let engine = Engine::start(options, move || _ = wake.try_send(Signal::ViewChanged));
        let watched = Arc::new(Mutex::new(Watched { engine, page: Page::default(), drawn: View::default() }));

        // The view changes ten times a second, and mostly in ways that the open page does not show.
        let (ctx, shared) = (ctx.clone(), watched.clone());
        let watcher = thread::spawn(move || {
            while let Ok(Signal::ViewChanged) = received.recv() {
                let watched = lock(&shared);
                if looks_different(watched.page, &watched.drawn, &watched.engine.view()) {
                    ctx.request_repaint();
                }
            }
        });
        Self { screen: Screen::default(), watched, signals, watcher: Some(watcher) }
    }

    pub fn view(&self) -> View {
        lock(&self.watched).engine.view()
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

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        self.show(ui);
    }
}

impl Drop for App {
    fn drop(&mut self) {
        // The watcher holds the engine, which must stop before the process does.
        _ = self.signals.send(Signal::Stop);
        _ = self.watcher.take().map(JoinHandle::join);
    }
}
