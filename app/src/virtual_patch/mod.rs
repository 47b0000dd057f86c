//! A patch inside the app, worn by a simulated person or by a recording.

mod body;
mod demo;
mod machine;
mod past;
mod person;
mod playback;
mod poses;
mod radio;

pub use body::Body;
pub use demo::demo_patch;
pub use machine::{Flash, VirtualPatch, blank_flash, mount};
pub use person::Person;
pub use playback::Playback;
pub use poses::Poses;
pub use radio::VirtualRadio;
