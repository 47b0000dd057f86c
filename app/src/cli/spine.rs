//! `plumbline spine`: curves, side bend and twist from recordings of several sensors.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::error::ErrorKind;
use plumbline_motion::orientation::Kind;
use plumbline_motion::spine::{Frame, Shape, Site};
use serde::Serialize;

use super::orient::filter_by_name;
use super::terminal::{allow_closed_pipe, complain, print, reading_bar};
use crate::analysis::{Track, calibration_file, curves};
use crate::recordings::{Options, Recording};
use crate::training::{Angle, Angles};
use crate::words;

const MOST_SENSORS: usize = 16;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A vertebra such as C7, T12 or S1, or left-shoulder or right-shoulder; its recording; and its calibration
    #[arg(long, required = true, num_args = 3, value_names = ["SITE", "FILE", "CAL"])]
    at: Vec<PathBuf>,
    #[arg(long, value_name = "NAME", default_value = Kind::default().name(), value_parser = filter_by_name())]
    filter: Kind,
    /// Print every second as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Second {
    t: usize,
    thoracic_deg: Option<f32>,
    lumbar_deg: Option<f32>,
    side_deg: Option<f32>,
    thoracic_side_deg: Option<f32>,
    lumbar_side_deg: Option<f32>,
    twist_deg: Option<f32>,
    tilt_deg: Option<f32>,
}

impl Second {
    fn new(t: usize, shape: Option<&Shape>) -> Self {
        let [thoracic_deg, lumbar_deg, thoracic_side_deg, lumbar_side_deg, tilt_deg, side_deg] =
            shape.map(Angles::of).unwrap_or_default().0;
        let twist_deg = twist_deg(shape).map(|twist_deg| (twist_deg * 10.0).round() / 10.0);
        Self {
            t,
            thoracic_deg,
            lumbar_deg,
            side_deg,
            thoracic_side_deg,
            lumbar_side_deg,
            twist_deg,
            tilt_deg,
        }
    }
}

fn twist_deg(shape: Option<&Shape>) -> Option<f32> {
    shape.filter(|shape| !shape.is_one_sensor())?.twist_deg
}

fn sites(at: &[PathBuf]) -> Result<Vec<Site>, String> {
    let mut sites = Vec::new();
    for text in at.iter().step_by(3) {
        let site: Site = text.to_string_lossy().parse()?;
        if sites.contains(&site) {
            return Err(format!("{site} is named twice. Each sensor needs a site of its own"));
        }
        sites.push(site);
    }
    (sites.len() <= MOST_SENSORS).then_some(sites).ok_or(format!("give at most {MOST_SENSORS} sensors"))
}

pub(super) fn run(Args { at, filter, json }: Args) -> anyhow::Result<()> {
    let sites =
        sites(&at).unwrap_or_else(|cause| clap::Error::raw(ErrorKind::InvalidValue, cause + "\n").exit());
    let files: Vec<&Path> = at.iter().skip(1).step_by(3).map(PathBuf::as_path).collect();
    let (bar, on_read) = reading_bar("Measuring", files.iter().copied());
    let mut sensors = Vec::new();
    for (&site, named) in sites.iter().zip(at.chunks(3)) {
        let recording = Recording::open_with(&named[1], &Options::every_sensor(Some(on_read.clone())));
        let frame = Frame::of(&calibration_file::load(&named[2]).with_context(|| format!("at {site}"))?);
        sensors.push((site, frame, recording?, Ok(()), true));
    }
    let tracks = sensors.iter_mut().map(|(site, frame, recording, read, has_compass)| {
        let rate_hz = recording.rate_hz().unwrap_or(50.0);
        let samples = std::iter::from_fn(|| recording.next_imu()?.map_err(|error| *read = Err(error)).ok());
        Track::new(*site, *frame, filter, rate_hz, samples.inspect(|imu| *has_compass = imu.mag_ut.is_some()))
    });
    let (shapes, whole): (Vec<Option<Shape>>, Vec<bool>) = curves(tracks.collect()).unzip();
    drop(bar);

    let mut warnings = Vec::new();
    let drifts = sensors.iter().any(|sensor| !sensor.4);
    for ((site, frame, recording, read, _), file) in sensors.into_iter().zip(files) {
        read?;
        warnings.extend(recording.warnings().iter().map(|warning| format!("{}: {warning}", file.display())));
        warnings.extend(
            frame.doubtful.then(|| format!("the calibration at {site} is unsure which way is forward")),
        );
    }
    let lacking_s = whole.iter().filter(|whole| !**whole).count();
    warnings.extend(
        (lacking_s > 0).then(|| format!("{lacking_s} s lack a sensor, and show only what the others can")),
    );
    let shared = shapes.iter().flatten().any(|shape| shape.shared);
    warnings.extend(
        shared.then(|| "no sensor is near T12, so the two regions share one bend by their lengths".into()),
    );
    let has_twist = shapes.iter().any(|shape| twist_deg(shape.as_ref()).is_some());
    warnings.extend(
        (drifts && has_twist)
            .then(|| "twist drifts without a magnetometer. It starts at 0, and is zeroed at rest".into()),
    );
    warnings.iter().for_each(|warning| complain(format_args!("warning: {warning}")));
    allow_closed_pipe(print(|out| if json { write_json(out, &shapes) } else { write_summary(out, &shapes) }))
}

fn write_json(out: &mut impl Write, shapes: &[Option<Shape>]) -> io::Result<()> {
    write!(out, "{{\"seconds\":[")?;
    for (t, shape) in shapes.iter().enumerate() {
        write!(out, "{}", if t > 0 { "," } else { "" })?;
        serde_json::to_writer(&mut *out, &Second::new(t, shape.as_ref()))?;
    }
    writeln!(out, "]}}")
}

fn write_summary(out: &mut impl Write, shapes: &[Option<Shape>]) -> io::Result<()> {
    writeln!(
        out,
        "{} from the neutral pose. Forward and right are positive.",
        words::span(shapes.len() as u32)
    )?;
    writeln!(out, "  {:<22}{:>8}{:>8}{:>8}", "", "mean", "least", "most")?;
    let mut line = |name: &str, of: &dyn Fn(&Shape) -> Option<f32>| {
        let values: Vec<f32> = shapes.iter().flatten().filter_map(of).collect();
        let extremes = [f32::min, f32::max].map(|pick| values.iter().copied().reduce(pick));
        let [Some(least), Some(most)] = extremes else {
            return writeln!(out, "  {name:<22}not measured by these sensors");
        };
        let mean = values.iter().copied().map(f64::from).sum::<f64>() / values.len() as f64;
        writeln!(out, "  {name:<22}{mean:>7.1}°{least:>7.1}°{most:>7.1}°")
    };
    Angle::ALL.into_iter().try_for_each(|angle| line(angle.name(), &|shape| Angles::of(shape).get(angle)))?;
    line("Twist", &|shape| twist_deg(Some(shape)))
}
