//! From a file's bytes to lines, cells and numbers.
//!
//! The `csv` crate copies every cell of a row and puts no bound on a row's length. These parts borrow
//! from one fixed buffer, and look only at the cells that are wanted.

mod cells;
mod lines;
mod number;
mod plain;
mod source;

pub use cells::{Cells, decode, excerpt};
pub use lines::{Line, Lines};
pub use number::parse_number;
pub use plain::PlainLine;
pub use source::Source;
