//! What the app and the hub say to each other, as JSON. The routes and that JSON stay compatible; these Rust
//! types promise nothing.
#![doc(hidden)]

mod account;
mod circle;
mod cohort;
mod copy;
pub mod limits;
mod live;

pub use account::*;
pub use circle::*;
pub use cohort::*;
pub use copy::*;
pub use live::*;

/// Random, and under 2⁵³ so that every JSON reader holds it exactly.
pub type Id = i64;
