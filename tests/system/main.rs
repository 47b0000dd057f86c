//! The app's link, sync, history and engine against a virtual patch, on a virtual clock.

mod alerts;
mod coach;
mod commands;
mod data;
mod database;
mod demo;
mod exercises;
mod falls;
mod faults;
mod link;
mod pain;
mod spine;
mod support;
mod sync;
mod tailoring;
mod time;
mod versions;
mod years;
