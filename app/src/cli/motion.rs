//! `plumbline motion`: teaches a library file, and finds its motions in recordings.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use plumbline_motion::exercise::{Library, Match, Pruning, Refusal, Signature, Spotter};
use serde_json::json;

use super::samples;
use super::terminal::say;
use crate::analysis::motions_file::{load, save};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(clap::Args)]
struct File {
    /// The library's file. The window's Exercises page imports and exports these
    #[arg(long, value_name = "LIBRARY")]
    library: PathBuf,
}

#[derive(clap::Args)]
struct Search {
    /// A recording
    file: PathBuf,
    #[command(flatten)]
    within: File,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Subcommand)]
enum Verb {
    /// Add a recording of one repetition, creating the library if need be. A name may have several
    Learn {
        name: String,
        file: PathBuf,
        #[command(flatten)]
        to: File,
    },
    /// Say which motion a recording of one repetition is, if any
    Match(Search),
    /// Count the repetitions of each motion in a longer recording
    Count(Search),
    /// Name the motions
    List(File),
    /// Remove a motion
    Forget {
        name: String,
        #[command(flatten)]
        from: File,
    },
}

pub(super) fn run(args: Args) -> anyhow::Result<()> {
    match args.verb {
        Verb::Learn { name, file, to } => learn(&name, &file, &to.library),
        Verb::Match(search) => identify(&search),
        Verb::Count(search) => count(&search),
        Verb::List(File { library }) => load(&library)?.names().into_iter().try_for_each(say),
        Verb::Forget { name, from: File { library: path } } => {
            let mut library = load(&path)?;
            ensure!(
                library.names().contains(&&*name),
                "{} has no motion named {name:?}. `plumbline motion list` names them",
                path.display()
            );
            library.forget(&name);
            save(&library, &path)?;
            say(&format!("Forgot “{name}”"))
        }
    }
}

fn signature(path: &Path) -> anyhow::Result<Signature> {
    samples::read(path, |samples| Signature::of(samples))
}

fn learn(name: &str, file: &Path, path: &Path) -> anyhow::Result<()> {
    // An empty file, as `mktemp` makes, holds nothing to lose.
    let is_new = path.metadata().map_or_else(
        |error| error.kind() == std::io::ErrorKind::NotFound,
        |it| it.is_file() && it.len() == 0,
    );
    let mut library = if is_new { Library::default() } else { load(path)? };
    library.learn(name, signature(file)?).with_context(|| format!("{} was not learnt", file.display()))?;
    save(&library, path)?;
    say(&format!("Learnt “{}”, and saved it in {}", name.trim(), path.display()))
}

fn identify(Search { file, within, json }: &Search) -> anyhow::Result<()> {
    let (library, made) = (load(&within.library)?, signature(file)?);
    let found = library.nearest(&made);
    say(&match found {
        _ if *json => json!({
            "motion": found.as_ref().filter(|it| it.is_same).map(|it| &it.nearest),
            "distance": found.as_ref().map(|it| (f64::from(it.distance) * 1e4).round() / 1e4),
            "nearest": found.as_ref().map(|it| &it.nearest),
        })
        .to_string(),
        Some(Match { nearest, distance, is_same: true }) => format!("{nearest} (distance {distance:.3})"),
        Some(Match { nearest, distance, .. }) => {
            format!("No match. The nearest is {nearest} (distance {distance:.3})")
        }
        None if made.is_too_long() => {
            format!("No match: {}, or use `plumbline motion count`", Refusal::TooLong)
        }
        None => "No match: the library is empty".into(),
    })
}

fn count(Search { file, within, json }: &Search) -> anyhow::Result<()> {
    let library = load(&within.library)?;
    let mut spotter = Spotter::new(library.clone(), Pruning::On);
    let mut found: Vec<_> =
        samples::read(file, |samples| samples.flat_map(|imu| spotter.handle(&imu)).collect())?;
    found.append(&mut spotter.unsettled);
    let counts =
        library.names().into_iter().map(|name| (name, found.iter().filter(|it| it.name == name).count()));
    if !json {
        return counts.into_iter().try_for_each(|(name, count)| say(&format!("{count:>4}  {name}")));
    }
    let tenths = |time_s: f64| (time_s * 10.0).round() / 10.0;
    let each = found
        .iter()
        .map(|it| json!({"motion": it.name, "from_s": tenths(it.from_s), "to_s": tenths(it.to_s)}));
    say(&json!({"counts": serde_json::Value::from_iter(counts), "repetitions": each.collect::<Vec<_>>()})
        .to_string())
}
