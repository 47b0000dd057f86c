//! Enums that travel as one fixed byte each.

/// Declares an enum whose variants keep their byte for good.
///
/// A byte from a newer version decodes as the `else` variant instead of failing the whole message.
macro_rules! byte_enum {
    (
        $(#[$meta:meta])*
        pub enum $name:ident else $fallback:ident {
            $($(#[$variant_meta:meta])* $variant:ident = $byte:literal,)+
        }
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[serde(from = "u8", into = "u8")]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_meta])* $variant = $byte,)+
        }

        impl $name {
            /// Every variant, in the order declared.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The variant with this byte, if this version knows it.
            pub const fn from_byte(byte: u8) -> Option<Self> {
                match byte {
                    $($byte => Some(Self::$variant),)+
                    _ => None,
                }
            }
        }

        impl From<u8> for $name {
            fn from(byte: u8) -> Self {
                Self::from_byte(byte).unwrap_or(Self::$fallback)
            }
        }

        impl From<$name> for u8 {
            fn from(value: $name) -> Self {
                value as u8
            }
        }
    };
}

pub(crate) use byte_enum;
