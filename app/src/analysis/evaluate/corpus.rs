//! A folder of recordings, as its `index.csv` lists them.

use std::f32::consts::TAU;
use std::path::{Path, PathBuf};

use anyhow::{anyhow, ensure};
use nalgebra::{Quaternion, Rotation3, UnitQuaternion};
use serde::Deserialize;

use crate::analysis::batch::for_each_in_order;
use crate::analysis::input::Input;

#[derive(Deserialize)]
struct Entry {
    set: String,
    file: String,
}

type OnFile = Box<dyn Fn(usize, usize) + Sync>;

pub struct Corpus {
    folder: PathBuf,
    entries: Vec<Entry>,
    seed: u64,
    on_file: OnFile,
}

impl Corpus {
    /// `seed` chooses the mounting angles. `on_file` is told how many files of a set are done, of how many.
    pub fn open(folder: &Path, seed: u64, on_file: OnFile) -> anyhow::Result<Self> {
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
        Ok(Self { folder: folder.into(), entries, seed, on_file })
    }

    /// Runs `measure` on every file of a set, each at a mounting angle of its own.
    pub(super) fn map_set<R: Send>(
        &self,
        set: &str,
        measure: impl Fn(&Input) -> anyhow::Result<R> + Sync,
    ) -> anyhow::Result<Vec<R>> {
        let entries: Vec<&Entry> = self.entries.iter().filter(|entry| entry.set == set).collect();
        let index = self.folder.join("index.csv");
        ensure!(
            !entries.is_empty(),
            "{}: it lists no file in the set {set}. Add at least one",
            index.display()
        );
        let mut results = Vec::new();
        for_each_in_order(
            &entries,
            |entry| {
                let path = self.folder.join(&entry.file);
                measure(&Input { turn: Some(mounting(self.seed, &entry.file)), ..Input::new(&path) })
            },
            |_, result| {
                results.push(result?);
                (self.on_file)(results.len(), entries.len());
                anyhow::Ok(())
            },
        )?;
        Ok(results)
    }
}

/// A uniformly random rotation (Shoemake's method) that depends only on the seed and the file's name.
fn mounting(seed: u64, file: &str) -> Rotation3<f32> {
    let seed = file.bytes().fold(seed, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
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
