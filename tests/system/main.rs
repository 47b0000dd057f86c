//! The app's link, sync, history and engine against a virtual patch, on a virtual clock unless a hub takes part.

mod alerts;
mod coach;
mod commands;
mod data;
mod database;
mod demo;
mod exercises;
mod falls;
mod faults;
mod friends;
#[path = "../hub/database.rs"]
mod hub_database;
mod link;
mod maze;
mod pain;
mod spine;
mod support;
mod sync;
mod tailoring;
mod time;
mod versions;
mod years;
