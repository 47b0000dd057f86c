//! Gets the samples to replay, at the firmware's rate.

use std::path::Path;

use anyhow::ensure;
use nalgebra::Vector3;
use plumbline::recordings::{Options, Recording};
use plumbline::wearer::{Action, Wearer};
use plumbline_cortex_m4::RATE_HZ;

const RECORDING: &str = "hapt/p01-01.csv.gz";
/// That of `hapt` and of the simulated wearer.
const SOURCE_HZ: usize = Wearer::RATE_HZ as usize;
const WALK_SAMPLES: usize = 30 * SOURCE_HZ;

#[derive(Clone)]
pub struct Source {
    pub name: String,
    pub walk: Vec<[f32; 3]>,
    pub recording: Vec<[f32; 3]>,
}

impl Source {
    /// A real recording if the folder has it, or else the simulated wearer.
    pub fn find(recordings: &Path) -> anyhow::Result<Self> {
        let path = recordings.join(RECORDING);
        let Self { name, walk, recording } =
            if path.exists() { Self::real(&path)? } else { Self::simulated() };
        Ok(Self { name, walk: at_firmware_rate(&walk), recording: at_firmware_rate(&recording) })
    }

    fn real(path: &Path) -> anyhow::Result<Self> {
        let mut rows = Recording::open_with(path, &Options { label: true, ..Options::default() })?;
        let (mut walk, mut recording) = (Vec::new(), Vec::new());
        while let Some(row) = rows.next_row().transpose()? {
            recording.push(row.sample.accel_g);
            if row.label.as_deref() == Some("walking") && walk.len() < WALK_SAMPLES {
                walk.push(row.sample.accel_g);
            }
        }
        ensure!(walk.len() == WALK_SAMPLES, "{} has too little walking to calibrate from", path.display());
        recording.extend(leans(&walk));
        Ok(Self { name: format!("the real recording {RECORDING} and two made-up leans"), walk, recording })
    }

    fn simulated() -> Self {
        use Action::{LeanBack, LieDown, Run, SitTall, Slouch, Stand, Walk};
        let mut wearer = Wearer::new(1);
        let mut act = |action| {
            wearer.ask(action);
            (0..WALK_SAMPLES * 3 / 2).map(|_| wearer.next_accel_g()).collect::<Vec<_>>()
        };
        let walk = act(Walk);
        let recording = [Stand, SitTall, Slouch, LeanBack, LieDown, Stand, Run, Walk].map(act).concat();
        Self { name: format!("the simulated wearer, as {RECORDING} is not at hand"), walk, recording }
    }
}

/// Nobody in the recording slouches. One of two opposite leans of 35° is sure to earn a buzz.
fn leans(walk: &[[f32; 3]]) -> impl Iterator<Item = [f32; 3]> + use<> {
    let up = walk.iter().map(|&sample| Vector3::from(sample)).sum::<Vector3<f32>>().normalize();
    let aside = up.cross(&Vector3::z()).normalize();
    let poses = [0.7, -0.7].map(|tangent| (up + aside * tangent).normalize().into());
    poses.into_iter().flat_map(|pose| std::iter::repeat_n(pose, 8 * SOURCE_HZ))
}

/// Joins the samples with straight lines.
fn at_firmware_rate(samples: &[[f32; 3]]) -> Vec<[f32; 3]> {
    let rate_hz = RATE_HZ as usize;
    let between = |index: usize| {
        let (before, share) =
            (index * SOURCE_HZ / rate_hz, (index * SOURCE_HZ % rate_hz) as f32 / rate_hz as f32);
        let (from, to) = (samples.get(before)?, samples.get(before + 1)?);
        Some([0, 1, 2].map(|axis| from[axis] + (to[axis] - from[axis]) * share))
    };
    (0..).map_while(between).collect()
}
