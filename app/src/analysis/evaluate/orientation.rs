//! Each filter against the optical truth of `broad`, while the sensor moves.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::time::Instant;

use anyhow::Context;
use flate2::read::MultiGzDecoder;
use plumbline_motion::Quat;
use plumbline_motion::orientation::{Kind, Miss, Tracker, miss};
use rayon::prelude::*;

use super::corpus::Corpus;
use super::figure::{Bound, Findings, mean};
use super::subject::Subject;
use crate::recordings::{Options, Recording};

const TRUTH: [&str; 5] = ["true_qw", "true_qx", "true_qy", "true_qz", "moving"];

/// Inclination and heading errors as RMS, and nanoseconds a sample.
type Scores = [f64; 3];

pub fn measure(corpus: &Corpus, _: &Subject) -> anyhow::Result<Findings> {
    let mut findings = Findings::default();
    if !findings.has("broad", corpus.set("broad")) {
        return Ok(findings);
    }
    let paths: Vec<_> = corpus.set("broad").map(|entry| corpus.path(entry)).collect();
    let trials = paths.par_iter().map(|path| trial(path)).collect::<anyhow::Result<Vec<_>>>()?;
    let trials: Vec<[Scores; Kind::ALL.len()]> = trials.into_iter().flatten().collect();
    let average = |kind: Kind, score: usize| {
        mean(&trials.iter().map(|it| it[kind as usize][score]).collect::<Vec<_>>())
    };
    let cases = (trials.len(), "trials");
    for (score, name) in ["inclination_deg", "heading_deg", "ns_a_sample"].into_iter().enumerate() {
        for kind in Kind::ALL {
            findings.add(&format!("orientation.{}.{name}", kind.name()), average(kind, score), cases, None);
        }
    }
    let ratio = average(Kind::default(), 0) / average(Kind::Vqf, 0);
    findings.add("orientation.default_against_vqf", ratio, cases, Some(Bound::AtMost(1.05)));
    Ok(findings)
}

/// `None` for a file with no truth.
fn trial(path: &Path) -> anyhow::Result<Option<[Scores; Kind::ALL.len()]>> {
    let mut recording = Recording::open_with(path, &Options::every_sensor(None))?;
    let truths = read_truths(path).with_context(|| path.display().to_string())?;
    let mut samples = Vec::new();
    while let Some(imu) = recording.next_imu().transpose()? {
        samples.push((imu, truths.get(recording.rows_passed() as usize - 1).copied().flatten()));
    }
    let score = |kind| {
        let (mut tracker, started) =
            (Tracker::new(kind, recording.rate_hz().unwrap_or(50.0)), Instant::now());
        let estimates: Vec<Quat> = samples.iter().map(|(imu, _)| tracker.update(imu)).collect();
        let cost_ns = started.elapsed().as_nanos() as f64 / samples.len() as f64;
        let misses: Vec<Miss> =
            estimates.iter().zip(&samples).filter_map(|(found, it)| Some(miss(found, it.1?))).collect();
        let rms = |of: fn(&Miss) -> f64| {
            mean(&misses.iter().map(|miss| of(miss).powi(2)).collect::<Vec<_>>()).sqrt()
        };
        [rms(|miss| miss.inclination_deg), rms(|miss| miss.heading_deg), cost_ns]
    };
    Ok(truths.iter().any(Option::is_some).then(|| Kind::ALL.map(score)))
}

/// One for each row. It is `None` at rest, and where the cameras lost sight of the sensor.
fn read_truths(path: &Path) -> anyhow::Result<Vec<Option<[f64; 4]>>> {
    let mut file = BufReader::new(File::open(path)?);
    let is_gzip = file.fill_buf()?.starts_with(&[0x1f, 0x8b]);
    let text: Box<dyn Read> = if is_gzip { Box::new(MultiGzDecoder::new(file)) } else { Box::new(file) };
    let mut table = csv::ReaderBuilder::new().flexible(true).from_reader(text);
    let header = table.byte_headers()?.clone();
    let columns = TRUTH.map(|name| header.iter().position(|column| column == name.as_bytes()));
    let truth = |row: csv::ByteRecord| {
        let number = |at: usize| {
            str::from_utf8(row.get(columns[at]?)?).ok()?.parse::<f64>().ok().filter(|it| it.is_finite())
        };
        (number(4)? > 0.0).then_some([number(0)?, number(1)?, number(2)?, number(3)?])
    };
    Ok(table.into_byte_records().map(|row| row.map(truth)).collect::<Result<_, _>>()?)
}
