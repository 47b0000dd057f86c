//! The window. It draws a [`View`](crate::engine::View) and sends intents, and knows no transport.

mod app;
mod avatar;
mod buzz;
mod companion;
mod dialogs;
mod draft;
mod kit;
mod launch;
mod pages;
mod repaint;
mod screen;
mod shell;
mod sidebar;

pub use app::App;
pub use kit::theme::install as install_theme;
pub use launch::run;
pub use pages::{Errand, FileFor};
pub use screen::Screen;
