//! `hub.json`: which hub this computer has joined, its token, and what the wearer has chosen to share.

use std::path::Path;

use anyhow::{Context, ensure};
use plumbline_hub_api::{Age, Profile, Work};
use serde::{Deserialize, Serialize};

use super::address::Address;
use super::client::Client;
use crate::atomic_file::replace_file;

const VERSION: u32 = 1;
const MOST_BYTES: u64 = 1 << 20;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Membership {
    version: u32,
    pub address: String,
    allow_plain_http: bool,
    token: String,
    pub keeps_copy: bool,
    /// The goals and avatar as this computer last sent them, so that only a change here replaces another's.
    pub profile_sent: Option<Profile>,
    pub cohort: Option<(Age, Work)>,
}

impl Membership {
    /// One that shares nothing.
    pub fn new(address: &Address, allow_plain_http: bool, token: String) -> Self {
        Self {
            version: VERSION,
            address: address.as_str().into(),
            allow_plain_http,
            token,
            keeps_copy: false,
            profile_sent: None,
            cohort: None,
        }
    }

    pub fn client(&self) -> anyhow::Result<Client> {
        Ok(Client::new(Address::parse(&self.address, self.allow_plain_http)?, &self.token))
    }

    pub fn load(path: &Path) -> anyhow::Result<Option<Self>> {
        let Ok(metadata) = path.metadata() else { return Ok(None) };
        let read = || {
            ensure!(metadata.is_file() && metadata.len() <= MOST_BYTES, "it is not a small, plain file");
            let membership: Self = serde_json::from_slice(&std::fs::read(path)?).context("it is damaged")?;
            ensure!(membership.version <= VERSION, "it is from a newer Plumbline, so update the app");
            Address::parse(&membership.address, membership.allow_plain_http).map(|_| Some(membership))
        };
        read().with_context(|| format!("cannot use {}", path.display()))
    }

    /// Only its owner can read the file.
    pub fn save(&self, path: &Path) -> anyhow::Result<()> {
        let json = serde_json::to_vec_pretty(self)?;
        let saved =
            std::fs::create_dir_all(path.parent().unwrap_or(path)).and_then(|()| replace_file(path, &json));
        saved.with_context(|| format!("cannot write {}", path.display()))
    }
}
