//! What the window can ask about friends.

use std::path::PathBuf;

use plumbline_hub_api::{Age, Id, NewComment, Terms, Work};

#[derive(Debug, Clone, PartialEq)]
pub enum HubIntent {
    Join {
        address: String,
        invitation: String,
        name: String,
        allow_plain_http: bool,
    },
    /// Sign this computer out. It works without the hub.
    Leave,
    DeleteAccount,
    Export(PathBuf),
    InviteComputer,
    SignOut(Id),
    KeepCopy(bool),
    RestoreCopy,
    EraseCopy,
    /// By their friend code.
    Ask(String),
    /// Accept a request, or choose whether a friend sees the wearer live.
    Consent {
        friend: Id,
        sees_you: bool,
    },
    Remove(Id),
    Block(Id),
    Comment(Id, NewComment),
    StartChallenge(Terms),
    EnterChallenge(Id),
    LeaveChallenge(Id),
    FinishChallenge(Id),
    /// `None` opts out.
    Cohort(Option<(Age, Work)>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum MazeIntent {
    /// A new maze, which these friends are asked to join.
    Start(Vec<Id>),
    /// The maze that a friend has started.
    Join,
    Stop,
}
