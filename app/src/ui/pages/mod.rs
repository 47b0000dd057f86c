//! The pages, and the parts that several of them show.

mod calibrate;
mod charts;
mod connection;
mod director;
pub mod feedback;
pub mod history;
mod live;
mod patch;
mod session;
mod stage;
mod totals;
pub mod tune;

pub use calibrate::CalibratePage;
pub use live::LivePage;
pub use patch::PatchPage;
pub use session::{Page, Session};
