//! Writes a patch's raw samples as a recording, which `analyze` and `--replay` read.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use plumbline_core::protocol::RawSample;

/// About 150 MB.
pub const LONGEST_S: u32 = 24 * 3600;

/// It writes as it goes, so a lost link or a crash keeps what came before.
pub struct RawRecorder {
    path: PathBuf,
    out: BufWriter<File>,
    gyro: bool,
    latest_ms: Option<u32>,
    elapsed_ms: u64,
    samples: u64,
    failure: Option<io::Error>,
}

impl RawRecorder {
    pub fn create(path: &Path, gyro: bool) -> anyhow::Result<Self> {
        let header =
            if gyro { "time_s,ax_g,ay_g,az_g,gx_dps,gy_dps,gz_dps" } else { "time_s,ax_g,ay_g,az_g" };
        let created = File::create(path)
            .map(BufWriter::new)
            .and_then(|mut out| writeln!(out, "{header}").map(|()| out));
        let out = created.with_context(|| format!("cannot write {}", path.display()))?;
        Ok(Self { path: path.into(), out, gyro, latest_ms: None, elapsed_ms: 0, samples: 0, failure: None })
    }

    pub fn add(&mut self, samples: &[RawSample]) {
        if !self.must_stop() {
            self.failure = samples
                .iter()
                .try_for_each(|sample| self.write(sample))
                .and_then(|()| self.out.flush())
                .err();
        }
    }

    fn write(&mut self, sample: &RawSample) -> io::Result<()> {
        // The patch's milliseconds wrap after 49 days.
        let step_ms =
            self.latest_ms.replace(sample.time_ms).map_or(0, |before| sample.time_ms.wrapping_sub(before));
        self.elapsed_ms += u64::from(step_ms);
        self.samples += 1;
        let [x, y, z] = sample.accel_mg.map(|mg| f32::from(mg) / 1000.0);
        write!(self.out, "{:.3},{x:.3},{y:.3},{z:.3}", self.elapsed_ms as f64 / 1000.0)?;
        match sample.gyro_ddps.map(|axes| axes.map(|ddps| f32::from(ddps) / 10.0)) {
            _ if !self.gyro => writeln!(self.out),
            Some([x, y, z]) => writeln!(self.out, ",{x:.1},{y:.1},{z:.1}"),
            None => writeln!(self.out, ",,,"),
        }
    }

    pub fn seconds(&self) -> u32 {
        (self.elapsed_ms / 1000) as u32
    }

    pub fn must_stop(&self) -> bool {
        self.failure.is_some() || self.seconds() >= LONGEST_S
    }

    /// Says what was saved, and where.
    pub fn finish(&mut self) -> anyhow::Result<String> {
        let flushed = self.failure.take().map_or_else(|| self.out.flush(), Err);
        flushed.with_context(|| {
            format!("the recording stopped, as {} cannot be written", self.path.display())
        })?;
        Ok(format!("Saved {} samples, over {} s, in {}", self.samples, self.seconds(), self.path.display()))
    }
}
