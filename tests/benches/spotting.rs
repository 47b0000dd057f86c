//! Times spotting among 20 real motions, beside a plain RIVIT with no pruning.
//!
//! `cargo test --workspace --bench spotting -- FOLDER`, with one person's `sisfall` recordings in FOLDER.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, ensure};
use plumbline::recordings::{Options, Recording};
use plumbline_motion::exercise::{Library, Pruning, Repetition, Signature, Spotter};
use plumbline_motion::orientation::Imu;

const MOTIONS: usize = 20;
const TARGET: f64 = 50.0;

fn read(path: &Path) -> anyhow::Result<Vec<Imu>> {
    let mut recording = Recording::open_with(path, &Options::every_sensor(None))?;
    Ok(std::iter::from_fn(|| recording.next_imu()).collect::<Result<_, _>>()?)
}

/// Each task's trials, by the code that their names begin with.
fn tasks(folder: &Path) -> anyhow::Result<BTreeMap<String, Vec<PathBuf>>> {
    let mut paths = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<anyhow::Result<Vec<_>>>()?;
    paths.sort();
    let mut tasks = BTreeMap::<String, Vec<PathBuf>>::new();
    for path in paths {
        let code = path.file_name().unwrap_or_default().to_string_lossy().chars().take(3).collect();
        tasks.entry(code).or_default().push(path);
    }
    Ok(tasks)
}

fn spot(library: &Library, pruning: Pruning, stream: &[Imu]) -> (f64, Vec<Repetition>) {
    let (mut spotter, started) = (Spotter::new(library.clone(), pruning), Instant::now());
    let mut found: Vec<_> = stream.iter().flat_map(|imu| spotter.handle(imu)).collect();
    found.append(&mut spotter.unsettled);
    (started.elapsed().as_secs_f64(), found)
}

fn main() -> anyhow::Result<()> {
    let folder = std::env::args()
        .skip(1)
        .find(|arg| !arg.starts_with("--"))
        .context("name a folder of one person's sisfall recordings")?;
    let (mut library, mut stream) = (Library::default(), Vec::<Imu>::new());
    for (name, trials) in
        tasks(Path::new(&folder))?.into_iter().filter(|(_, trials)| trials.len() > 1).take(MOTIONS)
    {
        library.learn(&name, Signature::of(read(&trials[0])?))?;
        let start_s = stream.last().map_or(0.0, |imu| imu.time_s + 0.02);
        stream.extend(read(&trials[1])?.into_iter().map(|imu| Imu { time_s: start_s + imu.time_s, ..imu }));
    }
    ensure!(library.names().len() == MOTIONS, "{folder} needs two trials each of {MOTIONS} tasks");
    let real_s = stream.last().map_or(0.0, |imu| imu.time_s);
    let [(pruned_s, found), (plain_s, plain)] =
        [Pruning::On, Pruning::Off].map(|pruning| spot(&library, pruning, &stream));
    println!(
        "{real_s:.0} s of second trials, among {MOTIONS} motions. Both found {} repetitions",
        found.len()
    );
    println!("pruned  {:>6.0} times real time (target: {TARGET})", real_s / pruned_s);
    println!("plain   {:>6.0} times real time", real_s / plain_s);
    ensure!(found == plain, "pruning changed what was found");
    ensure!(real_s / pruned_s >= TARGET, "the target was missed");
    Ok(())
}
