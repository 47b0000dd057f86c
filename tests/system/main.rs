//! The app's link, sync, history and engine against a virtual patch, on a virtual clock.

mod commands;
mod database;
mod demo;
mod faults;
mod link;
mod support;
mod sync;
mod tailoring;
mod time;
mod versions;
mod years;
