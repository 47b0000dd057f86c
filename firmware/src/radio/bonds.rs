//! The computers that the patch is paired with, as they are kept in flash.

use serde::{Deserialize, Serialize};
use trouble_host::prelude::{
    AddrKind, Address, BdAddr, BondInformation, Identity, IdentityResolvingKey, LongTermKey, SecurityLevel,
};

pub(super) const MAX_BONDS: usize = 4;

/// The stored form is our own, so that a new version of the Bluetooth host cannot unpair everyone.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Bond {
    address_is_random: bool,
    address: [u8; 6],
    /// All zero for a computer that does not hide its address.
    resolving_key: [u8; 16],
    pub key: [u8; 16],
}

impl Bond {
    pub fn is_for(&self, peer: &Identity) -> bool {
        self.identity().match_identity(peer)
    }

    fn identity(&self) -> Identity {
        let kind = if self.address_is_random { AddrKind::RANDOM } else { AddrKind::PUBLIC };
        Identity {
            addr: Address::new(kind, BdAddr::new(self.address)),
            irk: IdentityResolvingKey::from_le_bytes(self.resolving_key),
        }
    }

    pub fn for_host(&self) -> BondInformation {
        let key = LongTermKey::from_le_bytes(self.key);
        BondInformation::new(self.identity(), key, SecurityLevel::Encrypted, true)
    }
}

impl From<&BondInformation> for Bond {
    fn from(bond: &BondInformation) -> Self {
        let Identity { addr, irk } = bond.identity;
        Self {
            address_is_random: [AddrKind::RANDOM, AddrKind::RESOLVABLE_PRIVATE_OR_RANDOM]
                .contains(&addr.kind),
            address: addr.addr.into_inner(),
            resolving_key: irk.map(IdentityResolvingKey::to_le_bytes).unwrap_or_default(),
            key: bond.ltk.to_le_bytes(),
        }
    }
}

/// Oldest first.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Bonds(heapless::Vec<Bond, MAX_BONDS>);

impl Bonds {
    pub fn iter(&self) -> impl Iterator<Item = &Bond> {
        self.0.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn knows(&self, peer: &Identity) -> bool {
        self.iter().any(|bond| bond.is_for(peer))
    }

    pub fn has_key(&self, key: LongTermKey) -> bool {
        self.iter().any(|bond| bond.key == key.to_le_bytes())
    }

    /// A new bond replaces the same computer's last, or else the oldest if there is no room.
    pub fn with(&self, new: Bond) -> Self {
        let mut bonds = self.0.clone();
        bonds.retain(|old| old.key != new.key && !old.is_for(&new.identity()));
        if bonds.is_full() {
            bonds.remove(0);
        }
        bonds.extend([new]);
        Self(bonds)
    }
}
