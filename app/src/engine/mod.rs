//! Runs the link and the history off the window's thread.
//!
//! The window draws a [`View`] and sends [`Intent`]s, and knows nothing else.

mod intent;
mod view;

pub use intent::Intent;
pub use view::{LinkState, Mode, PatchView, Save, SyncState, View};
