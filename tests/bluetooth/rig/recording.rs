//! The poses that the patch's sensor plays.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use plumbline::recordings::Recording;
use plumbline::wearer::{Action, Wearer};

/// Accelerations at 50 Hz, played round and round.
pub type Pose = Arc<[[f32; 3]]>;

pub struct Poses {
    pub source: &'static str,
    pub upright: Pose,
    pub leaning_back: Pose,
    pub slouching: Pose,
}

impl Poses {
    pub fn load() -> Result<Self> {
        let is_real = Path::new("/recording/upright.csv.gz").exists();
        let pose = |name: &str, action: Action| -> Result<Pose> {
            let path =
                if is_real { format!("/recording/{name}.csv.gz").into() } else { simulate(name, action)? };
            Recording::open(&path)?.map(|sample| Ok(sample?.accel_g)).collect()
        };
        Ok(Self {
            source: if is_real {
                "a real recording (spine, p01, at T4)"
            } else {
                "the simulated wearer's recording"
            },
            upright: pose("upright", Action::SitTall)?,
            leaning_back: pose("leaning_back", Action::LeanBack)?,
            slouching: pose("slouching", Action::Slouch)?,
        })
    }
}

/// Writes 8 s of a pose, once the wearer has settled into it.
fn simulate(name: &str, action: Action) -> Result<PathBuf> {
    let mut wearer = Wearer::new(1);
    wearer.ask(action);
    let mut text = "time_s,ax_g,ay_g,az_g\n".to_owned();
    for (index, [x, y, z]) in std::iter::repeat_with(|| wearer.next_accel_g()).skip(500).take(400).enumerate()
    {
        writeln!(text, "{},{x},{y},{z}", index as f32 / Wearer::RATE_HZ as f32)?;
    }
    let path = PathBuf::from(format!("/tmp/{name}.csv"));
    std::fs::write(&path, text)?;
    Ok(path)
}
