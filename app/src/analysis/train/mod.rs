//! Fits the statistical model's tables to recordings, and tailors them to one person.

mod clusters;
mod examples;
mod histograms;
mod sets;
mod transitions;

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use plumbline_core::calibration::Calibration;
use plumbline_core::statistics::Tables;

pub use self::examples::Examples;
pub use self::sets::FIT_SETS;
pub use self::transitions::fit_library;
use super::calibrate::survey;

/// Tables, with what they were made from.
pub struct Fitted {
    pub tables: Tables,
    pub examples: Examples,
    pub warnings: Vec<String>,
}

/// Fits tables to those of [`FIT_SETS`] that the folder's `index.csv` lists, but for `leave_out`.
///
/// The same folder gives the same bytes. `on_person` is told how many people are done, of how many.
pub fn fit(
    folder: &Path,
    leave_out: Option<&str>,
    on_person: impl Fn(usize, usize),
) -> anyhow::Result<Fitted> {
    let (examples, warnings) = sets::read(folder, leave_out, on_person)?;
    let clusters = clusters::fit(&examples).with_context(|| {
        format!(
            "{}: it holds nothing to fit. Its index.csv must list {}",
            folder.display(),
            FIT_SETS.join(" or ")
        )
    })?;
    Ok(Fitted { tables: histograms::fit(&clusters, &examples), examples, warnings })
}

/// Moves the histograms towards one person's recordings, whose `label` column names the states.
pub fn tailor(tables: Tables, files: &[PathBuf], calibration: Option<Calibration>) -> anyhow::Result<Fitted> {
    let mut calibration = calibration;
    for path in files {
        if calibration.is_none() {
            calibration = survey(path)?.calibration;
        }
    }
    let calibration = calibration.context(
        "found no walking to calibrate from. Add a file with 10 s of walking, or give --calibration",
    )?;
    let (mut examples, mut warnings) = (Examples::default(), Vec::new());
    for path in files {
        let before = examples.ticks();
        let found = examples.read(path, calibration, |label, _| examples::state_labelled(label?))?;
        warnings.extend(found.iter().map(|warning| format!("{}: {warning}", path.display())));
        ensure!(
            examples.ticks() > before,
            "{}: no sample is labelled with a state. Add a label column with names such as sitting and walking",
            path.display()
        );
    }
    Ok(Fitted { tables: histograms::tailor(tables, &examples), examples, warnings })
}
