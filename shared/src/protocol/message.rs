//! What all messages share: a tag, an id and a postcard body.

/// No message is longer than this, so each fits one packet at an MTU of 247.
pub const MAX_MESSAGE: usize = 243;

pub type MessageBytes = heapless::Vec<u8, MAX_MESSAGE>;

/// The id of a report that answers no request.
pub const UNASKED: u8 = 0;

/// Why a message cannot be read. The id lets a patch say which request it refuses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecodeError {
    /// It comes from a newer version.
    UnknownTag {
        id: u8,
    },
    Malformed {
        id: u8,
    },
}

/// Declares a family of messages whose variants keep their tag for good.
macro_rules! messages {
    (
        $(#[$meta:meta])*
        pub enum $name:ident {
            $($(#[$variant_meta:meta])* $tag:literal => $variant:ident $({ $($field:ident: $type:ty),+ })?,)+
        }
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_meta])* $variant $({ $($field: $type),+ })?,)+
        }

        impl $name {
            pub fn encode(&self, id: u8) -> $crate::protocol::message::MessageBytes {
                let mut bytes = [0; $crate::protocol::message::MAX_MESSAGE];
                let written = match self {
                    $(Self::$variant $({ $($field),+ })? => {
                        postcard::to_slice(&($tag as u8, id, $($($field),+)?), &mut bytes)
                    })+
                };
                // The longest message of each kind fits, which the tests check.
                written.map(|bytes| bytes.iter().copied().collect()).unwrap_or_default()
            }

            /// Reads the id and the message. Bytes after the known fields are a newer version's, and are skipped.
            pub fn decode(bytes: &[u8]) -> Result<(u8, Self), $crate::protocol::message::DecodeError> {
                use $crate::protocol::message::{DecodeError, UNASKED};
                let &[tag, id, ref body @ ..] = bytes else {
                    return Err(DecodeError::Malformed { id: UNASKED });
                };
                match tag {
                    $($tag => {
                        $(let ($($field,)+) = postcard::from_bytes(body).map_err(|_| DecodeError::Malformed { id })?;)?
                        Ok((id, Self::$variant $({ $($field),+ })?))
                    })+
                    _ => Err(DecodeError::UnknownTag { id }),
                }
            }
        }
    };
}

pub(super) use messages;
