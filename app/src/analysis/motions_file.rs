//! Keeps a library of motions in a JSON file.

use std::path::Path;

use plumbline_motion::exercise::Library;

use super::envelope::Kind;

const KIND: Kind = Kind {
    format: "plumbline-motions",
    version: 1,
    field: "motions",
    noun: "motion library",
    command: "plumbline motion learn",
    most_bytes: 8 << 20,
    indented: false,
};

pub fn load(path: &Path) -> anyhow::Result<Library> {
    KIND.load(path)
}

pub fn save(library: &Library, path: &Path) -> anyhow::Result<()> {
    KIND.save(library, path)
}
