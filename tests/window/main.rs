//! Drives the window as a wearer would, finding every control by its accessible name.

mod access;
mod coaching;
mod driver;
mod flows;
mod friends;
mod motions;
mod patch;
mod spine;
mod states;
mod tune;
mod views;
