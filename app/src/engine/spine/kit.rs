//! What a setup gives for several patches.

use std::rc::Rc;

use super::roster::Roster;
use crate::link::Radio;
use crate::virtual_patch::Person;

pub struct Kit {
    pub roster: Roster,
    /// Each link gets a radio of its own, so that looking for a lost patch holds up no other.
    pub radios: Rc<dyn Fn() -> Box<dyn Radio>>,
    /// How fast the patches' clocks run against tokio's.
    pub speed: f64,
    /// The demo's person, who follows the prompts.
    pub person: Option<Person>,
}
