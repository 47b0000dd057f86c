//! The worst that each figure may become, so that a drop fails a build.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, anyhow, ensure};
use serde::Deserialize;

use super::figure::{Bound, Figure};
use crate::analysis::small_file::{SMALL_BYTES, read_start};

const VERSION: u64 = 1;

#[derive(Debug, Default)]
pub struct Floors(Vec<(String, Bound)>);

#[derive(Deserialize)]
struct Versioned {
    version: u64,
}

#[derive(Deserialize)]
struct Stored {
    floors: BTreeMap<String, Bound>,
}

impl Floors {
    pub fn load(path: &Path) -> anyhow::Result<Self> {
        let bytes = read_start(path, SMALL_BYTES).map_err(|error| anyhow!("cannot read the floors: {error}"));
        bytes.and_then(|bytes| Self::parse(&bytes)).with_context(|| path.display().to_string())
    }

    fn parse(bytes: &[u8]) -> anyhow::Result<Self> {
        const SHAPE: &str = r#"{"version": 1, "floors": {"states.macro_f1": {"at_least": 0.95}}}"#;
        let damaged = |error| anyhow!("these are not floors ({error}). Write them as {SHAPE}");
        let Versioned { version } = serde_json::from_slice(bytes).map_err(damaged)?;
        ensure!(version == VERSION, "these floors are version {version}, and this Plumbline reads {VERSION}");
        let Stored { floors } = serde_json::from_slice(bytes).map_err(damaged)?;
        ensure!(!floors.is_empty(), "it lists no floor, so nothing could fail. Write them as {SHAPE}");
        Ok(Self(floors.into_iter().collect()))
    }

    pub fn require(&mut self, name: &str, least: f64) {
        self.0.push((name.into(), Bound::AtLeast(least)));
    }

    /// Each figure that is past its floor or was not measured, in words.
    pub(super) fn breaches(&self, figures: &[&Figure]) -> Vec<String> {
        let breach = |(name, bound): &(String, Bound)| match figures.iter().find(|it| it.name == *name) {
            None => Some(format!("{name} has a floor but was not measured")),
            Some(Figure { value, .. }) => {
                (!bound.admits(*value)).then(|| format!("{name} is {value:.4}, and must be {bound}"))
            }
        };
        self.0.iter().filter_map(breach).collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const GOLDEN: &str = r#"{"version": 1, "floors": {"a": {"at_least": 0.9}, "b": {"at_most": 3}}}"#;

    #[test]
    fn the_golden_sample_is_read() {
        let floors = Floors::parse(GOLDEN.as_bytes()).unwrap();
        assert_eq!(floors.0, [("a".into(), Bound::AtLeast(0.9)), ("b".into(), Bound::AtMost(3.0))]);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(5),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn damage_never_loses_a_floor_in_silence(at in 0..GOLDEN.len(), byte: u8) {
            let mut bytes = GOLDEN.as_bytes().to_vec();
            prop_assume!(!b"ab".contains(&byte));
            bytes[at] = byte;
            prop_assert!(Floors::parse(&bytes).map_or(true, |floors| floors.0.len() == 2));
        }
    }
}
