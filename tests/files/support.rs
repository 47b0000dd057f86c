//! Writes recordings into a scratch folder, and runs `plumbline` there.

use std::io::Write;
use std::process::Command;

use flate2::Compression;
use flate2::write::GzEncoder;
use plumbline::recordings::{Recording, RecordingError};
use plumbline::wearer::{Action, Wearer};
use plumbline_core::sample::Sample;
use serde_json::Value;
use tempfile::TempDir;

pub const HEADER: &str = "time_s,ax_g,ay_g,az_g";
/// Two minutes that hold everything a calibration and a verdict need.
pub const ROUTINE: &[(Action, u64)] = &[
    (Action::Walk, 35),
    (Action::Stand, 10),
    (Action::SitTall, 15),
    (Action::Slouch, 40),
    (Action::LieDown, 20),
];

/// What one wearer's patch measures through a script of actions and their seconds, to a thousandth of a g.
pub fn act(script: &[(Action, u64)]) -> Vec<Sample> {
    let mut wearer = Wearer::new(7);
    let mut samples = Vec::new();
    for &(action, seconds) in script {
        wearer.ask(action);
        for _ in 0..seconds * u64::from(Wearer::RATE_HZ) {
            let time_ms = samples.len() as u64 * 1000 / u64::from(Wearer::RATE_HZ);
            samples.push(Sample::new(time_ms, wearer.next_accel_g().map(|g| (g * 1e3).round() / 1e3)));
        }
    }
    samples
}

/// The last `seconds` of an action, once the wearer has settled into it.
pub fn hold(action: Action, seconds: u64) -> Vec<Sample> {
    act(&[(action, 10 + seconds)]).split_off(10 * Wearer::RATE_HZ as usize)
}

/// A table with one line a sample, which `row` spells from the time in seconds and the axes in g.
pub fn table(header: &str, samples: &[Sample], row: impl Fn(f64, [f32; 3]) -> String) -> String {
    let rows = samples.iter().map(|sample| row(sample.time_ms as f64 / 1e3, sample.accel_g) + "\n");
    format!("{header}\n{}", rows.collect::<String>())
}

pub fn plain_row(t: f64, [x, y, z]: [f32; 3]) -> String {
    format!("{t},{x},{y},{z}")
}

pub fn csv(samples: &[Sample]) -> String {
    table(HEADER, samples, plain_row)
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// The samples and warnings of a file with these bytes.
pub fn read(bytes: impl AsRef<[u8]>) -> Result<(Vec<Sample>, Vec<String>), RecordingError> {
    let folder = Folder::with("in.csv", bytes);
    let mut recording = Recording::open(&folder.0.path().join("in.csv"))?;
    Ok((recording.by_ref().collect::<Result<_, _>>()?, recording.warnings()))
}

pub struct Folder(pub TempDir);

impl Folder {
    pub fn with(name: &str, bytes: impl AsRef<[u8]>) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write(name, bytes);
        folder
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), bytes).unwrap();
    }

    pub fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    pub fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_plumbline"));
        command.args(args.split(' ')).current_dir(self.0.path());
        command
    }

    /// Runs `plumbline`, and checks its exit code.
    #[track_caller]
    pub fn run(&self, args: &str, code: i32) -> Printed {
        let output = self.command(args).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(code), "plumbline {args}: {err}");
        Printed { out, err }
    }
}

pub struct Printed {
    pub out: String,
    pub err: String,
}

impl Printed {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }

    pub fn seconds(&self) -> Vec<Value> {
        self.json()["seconds"].as_array().unwrap().clone()
    }

    #[track_caller]
    pub fn assert_says(&self, words: &[&str]) {
        assert!(words.iter().all(|word| self.err.contains(word)), "expected {words:?} in: {}", self.err);
    }
}
