//! The window's look: colours, type, controls and shapes. It knows nothing about posture.

pub mod controls;
pub mod layout;
pub mod shapes;
pub mod slider;
pub mod text;
pub mod theme;
