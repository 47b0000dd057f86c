//! The Plumbline desktop app and command line.
//!
//! The library exists so that tests can drive the app. Its items are not a stable interface: the
//! command line and `plumbline-core` are.
#![doc(hidden)]

pub mod analysis;
mod atomic_file;
pub mod cli;
pub mod clock;
pub mod coach;
pub mod data_dir;
pub mod desktop;
pub mod engine;
pub mod export;
mod health_words;
pub mod history;
pub mod hub;
pub mod link;
pub mod maze;
pub mod raw_recorder;
pub mod recordings;
pub mod sync;
pub mod training;
pub mod ui;
pub mod update;
pub mod virtual_patch;
pub mod wearer;
mod words;
