//! The demo's patch: calibrated, with a past, and keeping its settings from one run to the next.

use std::path::PathBuf;

use anyhow::Context;
use futures::executor::block_on;
use jiff::ZonedDateTime;
use plumbline_core::settings::Settings;
use plumbline_core::storage::STATE;

use super::machine::{VirtualPatch, blank_flash, mount};
use super::past::made_up_past;
use super::person::Person;
use crate::atomic_file::replace_file;
use crate::wearer::Wearer;

const SEED: u64 = 1;
/// Short enough for a newcomer to see a buzz within the first half minute.
const DELAY_S: u16 = 10;

/// `state_file` stands in for the part of the flash that holds settings and calibration.
pub fn demo_patch(
    now: &ZonedDateTime,
    speed: f64,
    state_file: Option<PathBuf>,
) -> anyhow::Result<(VirtualPatch, Person)> {
    let mut flash = blank_flash();
    let state = &mut flash.0[..STATE.end as usize];
    if let Some(saved) = state_file
        .as_ref()
        .and_then(|path| std::fs::read(path).ok())
        .filter(|saved| saved.len() == state.len())
    {
        state.copy_from_slice(&saved);
    }
    let past = made_up_past(now).context("the computer's clock shows an impossible date")?;
    let mut store = mount(flash)?;
    block_on(async {
        if store.calibration().await?.is_none() {
            let mut settings = Settings::default();
            settings.delay_s = DELAY_S;
            store.save_settings(&settings).await?;
            store.save_calibration(&Wearer::calibration(SEED)).await?;
        }
        for (uptime_s, content) in past {
            store.append(uptime_s, content).await?;
        }
        anyhow::Ok(())
    })?;

    let person = Person::new(SEED);
    let patch = VirtualPatch::new("Demo patch", store.into_flash(), person.clone(), speed)?;
    if let Some(path) = state_file {
        patch.on_state_saved(move |state| {
            if let Err(error) = replace_file(&path, state) {
                tracing::warn!(%error, "the demo's settings will not be kept");
            }
        });
    }
    Ok((patch, person))
}
