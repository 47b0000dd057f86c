//! What the window draws of friends.

use std::collections::BTreeMap;
use std::sync::Arc;

use plumbline_hub_api::{Age, Circle, Id, Insights, Person, Posture, Tie, Work};

#[derive(Debug, Clone, PartialEq, Default)]
pub struct SocialView {
    /// `None` until a hub is joined.
    pub hub: Option<HubView>,
    /// A request of the wearer's is under way.
    pub busy: bool,
    /// Of the friends who can be seen just now.
    pub postures: BTreeMap<Id, Posture>,
    pub game: Option<GameView>,
    /// A friend who asks the wearer into their maze.
    pub invited_by: Option<Id>,
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct HubView {
    pub address: String,
    /// As last fetched.
    pub circle: Option<Arc<Circle>>,
    /// Why the hub is not up to date, while it is not.
    pub trouble: Option<String>,
    pub keeps_copy: bool,
    /// How many days the hub has confirmed, once none is waiting.
    pub days_copied: Option<u32>,
    pub cohort: Option<(Age, Work)>,
    pub insights: Option<Arc<Insights>>,
    /// An invitation for another computer.
    pub computer_code: Option<String>,
    /// The key of the latest comment that the hub has confirmed.
    pub comment_sent: Option<Id>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GameView {
    pub seed: u32,
    /// In cells.
    pub ball: [f32; 2],
    pub players: u8,
    pub solved: bool,
}

impl SocialView {
    pub fn circle(&self) -> Option<&Circle> {
        self.hub.as_ref()?.circle.as_deref()
    }

    pub fn friends(&self) -> impl Iterator<Item = &Person> {
        self.circle().into_iter().flat_map(|circle| &circle.people).filter(|person| person.tie == Tie::Friend)
    }
}
