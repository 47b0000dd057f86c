//! Updates, from the app's file to embassy-boot's swap, on flashes made of memory.

mod board;
mod files;
mod flash;
mod requests;
mod scenarios;
