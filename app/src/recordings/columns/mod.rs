//! Finds the header, and works out from its names and units what each column holds.

mod header;
mod layout;
mod name;

pub use header::read_header;
pub use layout::{Layout, Timing, Triple};
pub use name::METRES_PER_S2_IN_G;
