//! A folder of recordings, as its `index.csv` lists them.

use std::collections::BTreeMap;
use std::f32::consts::TAU;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::anyhow;
use nalgebra::{Quaternion, Rotation3, UnitQuaternion};
use rayon::prelude::*;
use serde::Deserialize;

use super::clip::Clip;

#[derive(Deserialize)]
pub(super) struct Entry {
    pub set: String,
    file: String,
    #[serde(default)]
    pub person: String,
    #[serde(default)]
    pub site: String,
    #[serde(default)]
    pub activity: String,
    #[serde(default)]
    pub steps: Option<u32>,
    #[serde(skip)]
    clip: OnceLock<Clip>,
}

impl Entry {
    /// People whose number divides by three were kept out of the tuning of thresholds.
    pub fn is_held_out(&self) -> bool {
        self.person.parse::<u32>().is_ok_and(|number| number % 3 == 0)
    }

    /// Files with one name here share a mounting angle, since one of them calibrates the others.
    fn wearing(&self) -> String {
        match &*self.set {
            "hapt" | "gait" | "broad" => self.file.clone(),
            set => format!("{set}/{}/{}", self.person, self.site),
        }
    }
}

pub struct Corpus {
    folder: PathBuf,
    entries: Vec<Entry>,
    seed: u64,
}

impl Corpus {
    /// `seed` chooses the mounting angles.
    pub fn open(folder: &Path, seed: u64) -> anyhow::Result<Self> {
        let index = folder.join("index.csv");
        let entries = csv::ReaderBuilder::new()
            .trim(csv::Trim::All)
            .from_path(&index)
            .and_then(|reader| reader.into_deserialize().collect())
            .map_err(|error| {
                anyhow!(
                    "{}: {error}. Name a folder whose index.csv has the columns set and file",
                    index.display()
                )
            })?;
        Ok(Self { folder: folder.into(), entries, seed })
    }

    pub(super) fn folder(&self) -> &Path {
        &self.folder
    }

    pub(super) fn path(&self, entry: &Entry) -> PathBuf {
        self.folder.join(&entry.file)
    }

    pub(super) fn set(&self, name: &str) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| entry.set == name)
    }

    /// The files of a set at one site, person by person, in the order of the index.
    pub(super) fn people(&self, set: &str, site: &str) -> Vec<Vec<&Entry>> {
        let mut people = BTreeMap::<_, Vec<_>>::new();
        for entry in self.set(set).filter(|entry| entry.site == site) {
            people.entry(&entry.person).or_default().push(entry);
        }
        people.into_values().collect()
    }

    /// Reads a file the first time that it is asked for, and turns it to its mounting angle.
    pub(super) fn clip<'a>(&self, entry: &'a Entry) -> anyhow::Result<&'a Clip> {
        if let Some(clip) = entry.clip.get() {
            return Ok(clip);
        }
        let clip = Clip::read(&self.path(entry), &mounting(self.seed, &entry.wearing()))?;
        Ok(entry.clip.get_or_init(|| clip))
    }

    /// Runs `measure` on each file, on every core.
    pub(super) fn map<'a, R: Send>(
        &self,
        entries: impl Iterator<Item = &'a Entry>,
        measure: impl Fn(&Entry, &Clip) -> anyhow::Result<R> + Sync,
    ) -> anyhow::Result<Vec<R>> {
        let entries: Vec<_> = entries.collect();
        entries.par_iter().map(|entry| measure(entry, self.clip(entry)?)).collect()
    }
}

/// A uniformly random rotation (Shoemake's method) that depends only on the seed and a name.
pub(super) fn mounting(seed: u64, name: &str) -> Rotation3<f32> {
    let seed = name.bytes().fold(seed, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    let mut random = fastrand::Rng::with_seed(seed);
    let share = random.f32();
    let [(a, b), (c, d)] = [share, 1.0 - share].map(|share| {
        let (sin, cos) = (TAU * random.f32()).sin_cos();
        (share.sqrt() * sin, share.sqrt() * cos)
    });
    UnitQuaternion::from_quaternion(Quaternion::new(a, b, c, d)).to_rotation_matrix()
}

#[cfg(test)]
mod tests {
    use nalgebra::Vector3;

    use super::*;

    #[test]
    fn mountings_repeat_and_favour_no_direction() {
        assert_eq!(mounting(1, "a.csv"), mounting(1, "a.csv"));
        assert_ne!(mounting(1, "a.csv"), mounting(2, "a.csv"));
        let ups = (0..2000).map(|n| mounting(1, &format!("{n}.csv")) * Vector3::z());
        assert!((ups.sum::<Vector3<f32>>() / 2000.0).norm() < 0.06);
    }
}
