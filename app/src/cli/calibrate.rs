//! `plumbline calibrate`: makes a calibration file from recordings of a walk and of poses.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::ensure;
use clap::error::ErrorKind;
use clap::{ArgGroup, ValueEnum};
use plumbline_core::calibration::{Placement, Step};
use plumbline_motion::location::{Location, Walk};

use super::terminal::{allow_closed_pipe, complain, print, reading_bar};
use crate::analysis::location::on_a_limb;
use crate::analysis::{calibrate, calibration_file};
use crate::recordings::{Options, Recording};

#[derive(Debug, clap::Args)]
#[command(group(ArgGroup::new("upright").args(["walk", "sit", "stand"]).required(true).multiple(true)))]
pub struct Args {
    /// Any recording that holds 10 s of walking. This alone is enough
    #[arg(long, value_name = "FILE")]
    walk: Option<PathBuf>,
    /// 5 s of leaning back in a chair. Needed if there is no walk
    #[arg(long, value_name = "FILE")]
    lean: Option<PathBuf>,
    /// 5 s of standing tall
    #[arg(long, value_name = "FILE")]
    stand: Option<PathBuf>,
    /// 5 s of sitting tall
    #[arg(long, value_name = "FILE")]
    sit: Option<PathBuf>,
    /// 5 s of the wearer's usual slouch
    #[arg(long, value_name = "FILE")]
    slouch: Option<PathBuf>,
    /// Where the sensor was worn
    #[arg(long, value_enum, default_value_t = Site::LowerBack)]
    placement: Site,
    /// The calibration file to write, or to overwrite
    #[arg(long, value_name = "CAL")]
    output: PathBuf,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Site {
    LowerBack,
    MidBack,
    UpperBack,
    Neck,
    Chest,
    /// On the frame. `--sit` of the chair on level ground is enough
    Wheelchair,
}

impl Site {
    fn placement(self) -> Placement {
        match self {
            Self::LowerBack => Placement::LowerBack,
            Self::MidBack => Placement::MidBack,
            Self::UpperBack => Placement::UpperBack,
            Self::Neck => Placement::Neck,
            Self::Chest => Placement::Chest,
            Self::Wheelchair => Placement::Wheelchair,
        }
    }
}

pub fn run(args: Args) -> anyhow::Result<()> {
    if args.walk.is_none() && args.lean.is_none() && !matches!(args.placement, Site::Wheelchair) {
        clap::Error::raw(ErrorKind::MissingRequiredArgument, "without --walk, --lean <FILE> is needed too\n")
            .exit();
    }
    let offered = [
        (Step::Walk, "walking", &args.walk),
        (Step::StandTall, "standing tall", &args.stand),
        (Step::SitTall, "sitting tall", &args.sit),
        (Step::LeanBack, "leaning back", &args.lean),
        (Step::Slouch, "slouching", &args.slouch),
    ];
    let (steps, names): (Vec<(Step, &Path)>, Vec<&str>) =
        offered.iter().filter_map(|(step, name, path)| Some(((*step, path.as_deref()?), *name))).unzip();
    let output = args.output.display();
    ensure!(
        !steps.iter().any(|(_, path)| is_same_file(path, &args.output)),
        "{output}: this is one of the recordings, and would be lost. Give --output another name"
    );

    let (bar, on_read) = reading_bar("Calibrating", steps.iter().map(|&(_, path)| path));
    let (calibration, warnings) = calibrate(&steps, args.placement.placement(), Some(on_read))?;
    bar.finish_and_clear();
    if let Some(walk) = args.walk.as_deref().filter(|path| path.is_file())
        && let Some(limb) = walked_on_a_limb(walk)
    {
        complain(format_args!(
            "warning: this walk looks as if the sensor was on the {}. Wear it on the back or chest",
            limb.name()
        ));
    }
    warnings.iter().for_each(|warning| complain(format_args!("warning: {warning}")));
    calibration_file::save(&calibration, &args.output)?;
    allow_closed_pipe(print(|out| writeln!(out, "Calibrated from {}. Saved to {output}", names.join(", "))))
}

fn walked_on_a_limb(path: &Path) -> Option<Location> {
    let mut recording =
        Recording::open_with(path, &Options { gyroscope: true, ..Options::default() }).ok()?;
    on_a_limb(&Walk::of(std::iter::from_fn(|| recording.next_imu()?.ok())))
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}
