//! A JSON file that says what it holds, and in which version.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, anyhow, ensure};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::small_file::read_start;
use crate::atomic_file::replace_file;

pub(super) struct Kind {
    pub format: &'static str,
    pub version: u64,
    /// The name of the contents in the file.
    pub field: &'static str,
    pub noun: &'static str,
    /// It makes such a file.
    pub command: &'static str,
    pub most_bytes: u64,
    pub indented: bool,
}

#[derive(Serialize, Deserialize)]
struct Envelope<T> {
    format: String,
    version: u64,
    #[serde(flatten)]
    fields: BTreeMap<String, T>,
}

impl Kind {
    pub fn load<T: DeserializeOwned>(&self, path: &Path) -> anyhow::Result<T> {
        read_start(path, self.most_bytes)
            .map_err(|error| {
                anyhow!("cannot read the {}: {error}. Make one with `{}`", self.noun, self.command)
            })
            .and_then(|bytes| self.parse(&bytes))
            .with_context(|| path.display().to_string())
    }

    /// Replaces the file in one step, so that a failure leaves the old one whole.
    pub fn save(&self, contents: &impl Serialize, path: &Path) -> anyhow::Result<()> {
        let fields = [(self.field.to_owned(), contents)].into();
        let envelope = Envelope { format: self.format.into(), version: self.version, fields };
        let text = if self.indented {
            serde_json::to_string_pretty(&envelope)
        } else {
            serde_json::to_string(&envelope)
        }? + "\n";
        replace_file(path, text.as_bytes()).map_err(|error| {
            let cause = match error.kind() {
                std::io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
                kind => kind.to_string(),
            };
            anyhow!(
                "{}: cannot save the {}: {cause}. Name a file in a folder that you can write to",
                path.display(),
                self.noun
            )
        })
    }

    fn parse<T: DeserializeOwned>(&self, bytes: &[u8]) -> anyhow::Result<T> {
        let Self { noun, command, version, .. } = self;
        let damaged = |error| {
            anyhow!("this is not a {noun}, or it is damaged ({error}). Make a new one with `{command}`")
        };
        // The version comes first, because a newer file may have another shape.
        let mut envelope: Envelope<Value> = serde_json::from_slice(bytes).map_err(damaged)?;
        ensure!(envelope.format == self.format, "this is not a {noun}. Make one with `{command}`");
        ensure!(
            envelope.version <= *version,
            "this {noun} is from a newer Plumbline (version {}; this one reads {version}). Update Plumbline, or make a new one with `{command}`",
            envelope.version
        );
        serde_json::from_value(envelope.fields.remove(self.field).unwrap_or_default()).map_err(damaged)
    }
}
