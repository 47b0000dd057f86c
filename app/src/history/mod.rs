//! The wearer's history, kept in SQLite.

mod day;

pub use day::{Day, Hour, Mostly, Stretch, Totals};
