//! One person's recordings of poses at several sites, joined end to end for a replay.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use plumbline_core::calibration::{Calibration, Step};
use plumbline_core::sample::Sample;
use plumbline_motion::spine::Site;

use crate::analysis::calibrate;
use crate::recordings::{Options, Recording};

const MOST_FILES: usize = 500;
const MOST_SITES: usize = 5;
/// A replay is held in memory.
const LONGEST_TAKE_MS: u64 = 120_000;
/// Nobody recorded the move from one pose to the next, so the filters must see a gap.
const GAP_MS: u64 = 400;
const FIRST_POSES: [&str; 2] = ["upright", "slouching"];
const CALIBRATING: [(&str, Step); 3] =
    [("upright", Step::SitTall), ("leaning_back", Step::LeanBack), ("slouching", Step::Slouch)];

pub struct Poses {
    /// From the top down.
    pub sites: Vec<(Site, Calibration, Vec<Sample>)>,
    /// When each pose starts, and its name.
    pub takes: Vec<(u64, String)>,
    pub duration_ms: u64,
}

/// The trial, the pose and the site in a name such as `slouching-2.T4.csv.gz`.
fn parse_name(name: &str) -> Option<(u32, &str, Site)> {
    let (take, site) = name.strip_suffix(".gz").unwrap_or(name).strip_suffix(".csv")?.rsplit_once('.')?;
    let (pose, trial) = take.rsplit_once('-')?;
    Some((trial.parse().ok()?, pose, site.parse().ok()?))
}

impl Poses {
    pub fn load(folder: &Path) -> anyhow::Result<Self> {
        Self::read(folder).with_context(|| folder.display().to_string())
    }

    fn read(folder: &Path) -> anyhow::Result<Self> {
        let mut takes = BTreeMap::<(u32, usize, String), BTreeMap<Site, PathBuf>>::new();
        for (count, entry) in folder.read_dir()?.enumerate() {
            ensure!(count < MOST_FILES, "it holds over {MOST_FILES} files. Name one person's folder");
            let entry = entry?;
            if let Some((trial, pose, site)) = parse_name(&entry.file_name().to_string_lossy()) {
                let order = FIRST_POSES.iter().position(|&first| first == pose).unwrap_or(FIRST_POSES.len());
                takes.entry((trial, order, pose.to_owned())).or_default().insert(site, entry.path());
            }
        }
        let sites: BTreeSet<Site> = takes.values().flat_map(|files| files.keys().copied()).collect();
        ensure!(
            (1..=MOST_SITES).contains(&sites.len()),
            "a folder to replay holds one person at 1 to {MOST_SITES} sites, in files named like upright-1.T4.csv"
        );
        let mut poses = Self { sites: Vec::new(), takes: Vec::new(), duration_ms: 0 };
        for site in sites {
            let first = |pose: &str| {
                takes.iter().filter(|(take, _)| take.2 == pose).find_map(|(_, files)| files.get(&site))
            };
            let steps: Vec<_> =
                CALIBRATING.iter().filter_map(|&(pose, step)| Some((step, first(pose)?.as_path()))).collect();
            let calibrated = calibrate(&steps, site.placement(), None);
            let (calibration, _) = calibrated
                .with_context(|| format!("{site} needs an upright and a leaning_back to calibrate from"))?;
            poses.sites.push((site, calibration, Vec::new()));
        }
        takes
            .into_iter()
            .try_for_each(|((trial, _, pose), files)| poses.append(format!("{pose}-{trial}"), &files))?;
        Ok(poses)
    }

    fn append(&mut self, name: String, files: &BTreeMap<Site, PathBuf>) -> anyhow::Result<()> {
        let start_ms = self.duration_ms;
        for (site, _, samples) in &mut self.sites {
            let Some(path) = files.get(site) else { continue };
            for sample in Recording::open_with(path, &Options::every_sensor(None))? {
                let sample = sample?;
                ensure!(
                    sample.time_ms <= LONGEST_TAKE_MS,
                    "{} is over {} s long",
                    path.display(),
                    LONGEST_TAKE_MS / 1000
                );
                samples.push(Sample { time_ms: start_ms + sample.time_ms, ..sample });
                self.duration_ms = self.duration_ms.max(start_ms + sample.time_ms + GAP_MS);
            }
        }
        self.takes.push((start_ms, name));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_gives_its_parts_or_nothing_however_it_is_cut() {
        let name = "é-lean-2.left-shoulder.csv.gz";
        assert_eq!(parse_name(name), Some((2, "é-lean", Site::LeftShoulder)));
        let read: Vec<_> = name.char_indices().filter(|&(at, _)| parse_name(&name[..at]).is_some()).collect();
        assert_eq!(read, [(name.len() - 3, '.')]);
    }
}
