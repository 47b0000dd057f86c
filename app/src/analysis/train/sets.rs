//! The public sets that shipped tables may be fitted to, and what their files hold.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::anyhow;
use plumbline_core::reading::Activity::{
    self, Jumping, Lying, Running, Sitting, Squatting, Standing, Walking,
};
use serde::Deserialize;

use super::examples::{Examples, state_labelled};
use crate::analysis::batch::for_each_in_order;
use crate::analysis::calibrate::survey;

/// Their licences allow it, and each has a walk to calibrate its people from.
pub const FIT_SETS: [&str; 2] = ["dsads", "sisfall"];

#[derive(Deserialize)]
pub(super) struct Entry {
    pub set: String,
    pub file: String,
    pub person: String,
    site: String,
    pub activity: String,
}

#[derive(Clone, Copy)]
enum Holds {
    Throughout(Activity),
    /// A task with pauses in it and no labels. A tick counts if the arbiter calls it one of these.
    AtTimes(&'static [Activity]),
}

impl Entry {
    fn holds(&self) -> Option<Holds> {
        Some(match self.activity.as_str() {
            _ if !matches!(self.site.as_str(), "chest" | "waist") => return None,
            "D01" | "D02" => Holds::Throughout(Walking),
            "D03" | "D04" => Holds::Throughout(Running),
            "D06" => Holds::AtTimes(&[Walking]),
            "D07" | "D08" => Holds::AtTimes(&[Standing, Sitting]),
            "D14" => Holds::AtTimes(&[Lying]),
            "D15" => Holds::AtTimes(&[Squatting]),
            "D19" => Holds::AtTimes(&[Jumping]),
            name => Holds::Throughout(state_labelled(name)?),
        })
    }
}

pub(super) fn read_index(folder: &Path) -> anyhow::Result<Vec<Entry>> {
    let index = folder.join("index.csv");
    csv::ReaderBuilder::new()
        .trim(csv::Trim::All)
        .from_path(&index)
        .and_then(|reader| reader.into_deserialize().collect())
        .map_err(|error| {
            let columns = "set, file, person, site and activity";
            anyhow!("{}: {error}. Name a folder whose index.csv has the columns {columns}", index.display())
        })
}

/// The examples in a folder, and a warning for each person who had to be left out.
pub(super) fn read(
    folder: &Path,
    leave_out: Option<&str>,
    on_person: impl Fn(usize, usize),
) -> anyhow::Result<(Examples, Vec<String>)> {
    let entries = read_index(folder)?;
    let mut people = BTreeMap::<_, Vec<_>>::new();
    for entry in &entries {
        let wanted = FIT_SETS.contains(&entry.set.as_str()) && leave_out != Some(entry.set.as_str());
        if let Some(holds) = entry.holds().filter(|_| wanted) {
            people.entry((&entry.set, &entry.person)).or_default().push((entry, holds));
        }
    }
    let people: Vec<_> = people.into_iter().collect();
    let (mut examples, mut warnings, mut done) = (Examples::default(), Vec::new(), 0);
    for_each_in_order(
        &people,
        |(_, files)| read_person(folder, files),
        |((set, person), _), found| {
            match found? {
                Some(found) => examples.append(found),
                None => {
                    warnings.push(format!("{person} of {set} has no walk to calibrate from, and is left out"))
                }
            }
            done += 1;
            on_person(done, people.len());
            anyhow::Ok(())
        },
    )?;
    Ok((examples, warnings))
}

fn read_person(folder: &Path, files: &[(&Entry, Holds)]) -> anyhow::Result<Option<Examples>> {
    let walk = files.iter().find(|(entry, _)| matches!(entry.activity.as_str(), "walking" | "D01"));
    let walk = walk.map(|(entry, _)| survey(&folder.join(&entry.file))).transpose()?;
    let Some(calibration) = walk.and_then(|walk| walk.calibration) else { return Ok(None) };
    let mut examples = Examples::default();
    for &(entry, holds) in files {
        examples.read(&folder.join(&entry.file), calibration, |_, called| match holds {
            Holds::Throughout(state) => Some(state),
            Holds::AtTimes(states) => states.contains(&called).then_some(called),
        })?;
    }
    Ok(Some(examples))
}
