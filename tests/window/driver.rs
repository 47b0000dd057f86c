//! The window under test, on the real engine or on a view made by hand.

use std::time::{Duration, Instant};

use egui::Role;
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, HarnessBuilder, Node};
use plumbline::engine::{Intent, Options, Source, View};
use plumbline::ui::{App, Screen, install_theme};
use tempfile::TempDir;

pub const PAGES: [&str; 15] = [
    "Live",
    "Spine",
    "History",
    "Progress",
    "Coach",
    "Exercises",
    "Pain diary",
    "Falls",
    "Friends",
    "Feedback",
    "Calibrate",
    "Fine-tune",
    "Patch",
    "Your data",
    "Preferences",
];
pub const USUAL_SIZE: [f32; 2] = [1180.0, 790.0];
/// Only a hang takes this long, even on a loaded machine.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Window<State>(pub Harness<'static, State>);

pub struct Demo {
    app: App,
    _data_dir: TempDir,
}

pub struct Staged {
    pub screen: Screen,
    view: View,
    sent: Vec<Intent>,
}

fn builder<State>(size: [f32; 2]) -> HarnessBuilder<State> {
    Harness::builder()
        .with_size(size)
        .with_step_dt(1.0 / 30.0)
        .with_max_steps(90)
        .with_context_setup(install_theme)
}

impl<State> Window<State> {
    pub fn shows(&self, words: &str) -> bool {
        self.0.query_all_by_label_contains(words).next().is_some()
    }

    #[track_caller]
    pub fn expect(&self, words: &str) {
        assert!(self.shows(words), "no {words:?} among {:#?}", self.labels());
    }

    fn labels(&self) -> Vec<String> {
        let nodes = self.0.root().children_recursive().map(|node| node.accesskit_node());
        nodes
            .filter(|node| node.role() != Role::TextRun)
            .filter_map(|node| node.label().or(node.value()))
            .collect()
    }

    #[track_caller]
    pub fn control<'a>(&'a self, label: &'a str) -> Node<'a> {
        let mut controls =
            self.0.query_all_by_label(label).filter(|node| node.accesskit_node().role() != Role::Label);
        controls.next().unwrap_or_else(|| panic!("no control {label:?} among {:#?}", self.labels()))
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) {
        if !self.0.ctx.content_rect().contains_rect(self.control(label).rect()) {
            self.control(label).scroll_to_me();
            self.0.run_steps(20);
        }
        self.control(label).click();
        self.0.run_steps(3);
    }

    pub fn value_of(&self, slider: &str) -> String {
        self.control(slider).value().unwrap_or_default()
    }

    pub fn press_on(&mut self, label: &str, key: egui::Key) {
        self.control(label).focus();
        self.0.run_steps(2);
        self.0.key_press(key);
        self.0.run_steps(3);
    }
}

impl Window<Demo> {
    /// The demo, once it has connected.
    pub fn demo(speed: f64) -> Self {
        let data_dir = TempDir::new().unwrap();
        let options =
            Options { source: Source::Demo { speed, patches: 3 }, data_dir: Some(data_dir.path().into()) };
        // The test paints frames by itself, so the engine's wake-ups go to a context that nobody shows.
        let demo = Demo { app: App::start(&egui::Context::default(), options, |_| {}), _data_dir: data_dir };
        let mut window =
            Self(builder(USUAL_SIZE).build_ui_state(|ui, demo: &mut Demo| demo.app.show(ui), demo));
        window.wait_for("You are");
        window
    }

    pub fn view(&self) -> View {
        self.0.state().app.view()
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        while !holds(self) {
            assert!(started.elapsed() < PATIENCE, "never came: {what}. On screen: {:#?}", self.labels());
            std::thread::sleep(Duration::from_millis(20));
            self.0.step();
        }
    }

    #[track_caller]
    pub fn wait_for(&mut self, words: &str) {
        self.wait_until(words, |window| window.shows(words));
    }
}

impl Window<Staged> {
    pub fn staged(view: View) -> Self {
        Self::staged_at(USUAL_SIZE, view)
    }

    pub fn staged_at(size: [f32; 2], view: View) -> Self {
        let staged = Staged { screen: Screen::default(), view, sent: vec![] };
        let show =
            |ui: &mut egui::Ui, staged: &mut Staged| staged.sent.extend(staged.screen.show(ui, &staged.view));
        Self(builder(size).build_ui_state(show, staged))
    }

    pub fn change(&mut self, change: impl FnOnce(&mut View)) {
        change(&mut self.0.state_mut().view);
        self.0.run_steps(2);
    }

    /// What the window has asked for since this was last called.
    pub fn sent(&mut self) -> Vec<Intent> {
        std::mem::take(&mut self.0.state_mut().sent)
    }
}
