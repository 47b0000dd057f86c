//! Joins the app to the desktop: the tray, alerts, dialogs, the small character, and closing without quitting.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use egui::{Context, IconData, Ui, ViewportCommand, ViewportId};

use super::app::App;
use super::companion::{Companion, Wish};
use super::dialogs;
use super::pages::Errand;
use crate::data_dir::DataDir;
use crate::desktop::background::Listener;
use crate::desktop::tray::{self, Choice};
use crate::desktop::{Alert, Alerts, Preferences, chime, login, notify};
use crate::engine::{Intent, Options, View};
use crate::words;

enum Message {
    Chosen(Choice),
    HideCompanion,
    DialogClosed(Option<Intent>),
    Failed(anyhow::Error),
}

/// Reaches the window's thread from any other.
#[derive(Clone)]
struct Post(Sender<Message>, Context);

impl Post {
    fn send(&self, message: Message) {
        _ = self.0.send(message);
        self.1.request_repaint_of(ViewportId::ROOT);
    }
}

/// What is needed while the window draws nothing.
#[derive(Default)]
struct Shared {
    preferences: Preferences,
    companion: Companion,
    alerts: Alerts,
}

fn lock(shared: &Mutex<Shared>) -> MutexGuard<'_, Shared> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Shell {
    app: App,
    shared: Arc<Mutex<Shared>>,
    post: Post,
    messages: Receiver<Message>,
    chosen_folder: Option<PathBuf>,
    folder: Option<DataDir>,
    hidden: bool,
    /// eframe shows a window after its first frame, whatever was asked before.
    hide_when_shown: bool,
    listener: Option<Listener>,
    dialog_open: bool,
    quitting: bool,
    _tray: Option<tray_icon::TrayIcon>,
}

impl Shell {
    pub fn start(ctx: &Context, options: Options, icon: IconData, background: bool) -> Self {
        let (sender, messages) = channel();
        let (post, chosen_folder) = (Post(sender, ctx.clone()), options.data_dir.clone());
        let folder = DataDir::locate(chosen_folder.clone()).ok();
        let loaded = folder.as_ref().map(Preferences::load).transpose();
        let mut preferences =
            loaded.map_err(|error| post.send(Message::Failed(error))).ok().flatten().unwrap_or_default();
        preferences.start_at_login = login::is_on();

        let shared = Arc::new(Mutex::new(Shared { preferences, ..Shared::default() }));
        let (observed, painted) = (shared.clone(), ctx.clone());
        let mut app = App::start(ctx, options, move |view| observe(&observed, &painted, view));
        app.screen.preferences = preferences;
        let from_tray = post.clone();
        let tray = tray::show(icon.rgba, icon.width, move |choice| from_tray.send(Message::Chosen(choice)));
        Self {
            app,
            shared,
            post,
            messages,
            chosen_folder,
            folder,
            hidden: false,
            hide_when_shown: background,
            listener: None,
            dialog_open: false,
            quitting: false,
            _tray: tray.inspect_err(|error| tracing::debug!(%error, "no tray icon")).ok(),
        }
    }

    fn set_hidden(&mut self, ctx: &Context, hidden: bool) {
        let post = self.post.clone();
        self.hidden = hidden;
        self.listener = None;
        if let Some(folder) = self.folder.as_ref().filter(|_| hidden) {
            self.listener = Listener::start(folder, move || post.send(Message::Chosen(Choice::Open)));
        }
        // Wayland cannot hide a window, only minimise it.
        if !hidden || is_wayland() {
            ctx.send_viewport_cmd(ViewportCommand::Minimized(hidden));
        }
        ctx.send_viewport_cmd(ViewportCommand::Visible(!hidden));
        if !hidden {
            ctx.send_viewport_cmd(ViewportCommand::Focus);
        }
    }

    fn handle(&mut self, ctx: &Context, message: Message) {
        match message {
            Message::Chosen(Choice::Open) => self.set_hidden(ctx, false),
            Message::Chosen(Choice::Snooze) => self.app.send(Intent::Snooze(60)),
            Message::Chosen(Choice::Quit) => {
                self.quitting = true;
                ctx.send_viewport_cmd(ViewportCommand::Close);
            }
            Message::HideCompanion => self.app.screen.preferences.small_avatar = false,
            Message::DialogClosed(intent) => {
                self.dialog_open = false;
                intent.into_iter().for_each(|intent| self.app.send(intent));
            }
            Message::Failed(error) => self.app.send(Intent::Complain(words::sentence(&format!("{error:#}")))),
        }
    }

    fn run_errand(&mut self, errand: Errand) {
        let post = self.post.clone();
        match errand {
            Errand::Quit => post.send(Message::Chosen(Choice::Quit)),
            Errand::ChooseFile(_) if self.dialog_open => {}
            Errand::ChooseFile(purpose) => {
                self.dialog_open = true;
                dialogs::choose(purpose, move |intent| post.send(Message::DialogClosed(intent)));
            }
            Errand::Chime => drop(std::thread::spawn(move || {
                chime::play().unwrap_or_else(|error| {
                    post.send(Message::Failed(anyhow::anyhow!("the chime cannot be heard: {error}")))
                });
            })),
        }
    }

    fn keep_preferences(&mut self) {
        let (now, before) = (&mut self.app.screen.preferences, lock(&self.shared).preferences);
        if *now == before {
            return;
        }
        if now.start_at_login != before.start_at_login
            && let Err(error) = login::set(now.start_at_login, self.chosen_folder.as_deref())
        {
            now.start_at_login = before.start_at_login;
            self.post.send(Message::Failed(error));
        }
        if let Some(Err(error)) = self.folder.as_ref().map(|folder| now.save(folder)) {
            self.post.send(Message::Failed(error));
        }
        lock(&self.shared).preferences = *now;
    }

    fn show_companion(&self, ctx: &Context) {
        let (shared, post) = (self.shared.clone(), self.post.clone());
        ctx.show_viewport_deferred(Companion::id(), Companion::window(), move |ui, _| {
            match lock(&shared).companion.show(ui) {
                Some(Wish::OpenWindow) => post.send(Message::Chosen(Choice::Open)),
                Some(Wish::Close) => post.send(Message::HideCompanion),
                None => {}
            }
        });
    }
}

fn is_wayland() -> bool {
    std::env::var_os("WAYLAND_DISPLAY").is_some_and(|name| !name.is_empty())
}

fn observe(shared: &Mutex<Shared>, ctx: &Context, view: &View) {
    let mut shared = lock(shared);
    let (preferences, alerts) = (shared.preferences, shared.alerts.observe(view));
    let repaint = shared.companion.observe(view) && preferences.small_avatar;
    drop(shared);
    if repaint {
        ctx.request_repaint_of(Companion::id());
    }
    for alert in alerts {
        match alert {
            Alert::Chime if preferences.chime => drop(std::thread::spawn(chime::play)),
            Alert::Notification(headline, detail) if preferences.notifications => notify(headline, detail),
            _ => {}
        }
    }
}

impl eframe::App for Shell {
    fn logic(&mut self, ctx: &Context, _frame: &mut eframe::Frame) {
        while let Ok(message) = self.messages.try_recv() {
            self.handle(ctx, message);
        }
        let (closing, visible) =
            ctx.input(|input| (input.viewport().close_requested(), input.viewport().visible()));
        let stays = closing && self.app.screen.preferences.keep_running && !self.quitting;
        if stays {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
        }
        if stays || std::mem::take(&mut self.hide_when_shown) {
            self.set_hidden(ctx, true);
        }
        // On Wayland the wearer can bring it back without asking the app.
        if self.hidden
            && !stays
            && is_wayland()
            && ctx.input(|input| input.events.contains(&egui::Event::WindowFocused(true)))
        {
            self.set_hidden(ctx, false);
        }
        self.app.set_in_sight(!self.hidden && visible != Some(false));
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        if self.hidden || ui.input(|input| input.viewport().visible()) == Some(false) {
            self.app.screen.apply_preferences(ui.ctx());
        } else {
            self.app.show(ui);
        }
        if let Some(errand) = self.app.screen.errand.take() {
            self.run_errand(errand);
        }
        self.keep_preferences();
        if self.app.screen.preferences.small_avatar {
            self.show_companion(ui.ctx());
        }
    }
}
