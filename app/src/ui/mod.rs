//! The window. It draws a [`View`](crate::engine::View) and sends intents, and knows no transport.

mod app;
mod avatar;
mod buzz;
mod draft;
mod kit;
mod launch;
mod pages;
mod repaint;
mod screen;
mod sidebar;
mod words;

pub use app::App;
pub use kit::theme::install as install_theme;
pub use launch::run;
pub use screen::Screen;
