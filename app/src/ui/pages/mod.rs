//! The pages, and the parts that several of them show.

mod calendar;
mod calibrate;
mod charts;
mod coach;
mod connection;
mod data;
mod diary;
mod director;
mod exercises;
pub mod falls;
pub mod feedback;
pub mod history;
mod live;
mod overview;
mod patch;
mod player;
pub mod preferences;
pub mod progress;
mod quiet;
mod session;
mod spine;
mod stage;
mod totals;
mod trend;
pub mod tune;

pub use calibrate::CalibratePage;
pub use coach::CoachPage;
pub use data::DataPage;
pub use diary::DiaryPage;
pub use exercises::ExercisesPage;
pub use live::LivePage;
pub use patch::PatchPage;
pub use session::{Errand, FileFor, Page, Session};
pub use spine::SpinePage;
