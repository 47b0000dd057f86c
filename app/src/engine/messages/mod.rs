//! All that passes between the window and the engine.

mod intent;
mod social_intent;
mod social_view;
mod spine;
mod view;

pub use self::intent::{Chore, Edit, Exercise, Intent};
pub use self::social_intent::{HubIntent, MazeIntent};
pub use self::social_view::{GameView, HubView, SocialView};
pub use self::spine::{Attention, GuideView, PatchCard, Presence, SpineIntent, SpineView, TrainingView};
pub use self::view::{LinkState, Mode, PatchView, Save, SyncState, UpdateState, View, Workout};
