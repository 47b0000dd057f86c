//! The limits of size that both sides know.

pub const BODY_BYTES: usize = 256 * 1024;
pub const MESSAGE_BYTES: usize = 1024;
pub const NAME_CHARS: usize = 40;
pub const COMMENT_CHARS: usize = 140;
pub const DAYS_A_REQUEST: usize = 200;
pub const COHORT_DAYS: usize = 90;
pub const CHALLENGE_DAYS: i32 = 31;
/// Besides the host.
pub const PLAYERS: usize = 3;
/// Nothing is ever said of a smaller group.
pub const LEAST_GROUP: usize = 10;
pub const YEARS: std::ops::Range<i16> = 2000..2100;
