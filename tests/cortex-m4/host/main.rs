//! `cortex-m4 RECORDINGS EMULATOR...`: replays on both machines, compares them and checks the budgets.

mod source;

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs;
use std::process::{Command, ExitCode};

use anyhow::{Context, bail, ensure};
use plumbline_core::storage::FLASH_BYTES;
use plumbline_cortex_m4::{Input, KNOWN_LOOP, Meter, RATE_HZ, replay_device, replay_patch};

use self::source::Source;

const STATE_BUDGET_BYTES: u32 = 8 * 1024;
const INSTRUCTION_BUDGET_PER_S: u32 = 320_000;
const KINDS: [&str; 6] = ["reading", "event", "buzz", "packet", "minute", "flash"];

struct Unmetered;

impl Meter for Unmetered {
    fn start(&mut self) {}

    fn stop(&mut self) -> u32 {
        0
    }
}

fn encode(source: &Source) -> Vec<u8> {
    Input::encode(&source.walk, &source.recording).collect()
}

fn on_pc(source: &Source) -> anyhow::Result<String> {
    let (bytes, mut output) = (encode(source), String::new());
    let input = Input::new(&bytes).context("the recording is empty or too long")?;
    let (_, calibration) =
        replay_device(&input, &mut vec![0; FLASH_BYTES as usize], &mut Unmetered, &mut output);
    replay_patch(&input, calibration, &mut output);
    Ok(output)
}

/// The output, and the figures that the runner printed.
fn on_cortex_m4(source: &Source, emulator: &[OsString]) -> anyhow::Result<(String, HashMap<String, u32>)> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("input"), encode(source))?;
    let run = Command::new(&emulator[0]).args(&emulator[1..]).current_dir(&folder).output();
    let run = run.context("the emulator did not start")?;
    let printed = String::from_utf8_lossy(&run.stdout);
    ensure!(
        run.status.success(),
        "the runner failed ({}):\n{printed}{}",
        run.status,
        String::from_utf8_lossy(&run.stderr)
    );
    let figure =
        |line: &str| line.split_once(' ').and_then(|(name, value)| Some((name.into(), value.parse().ok()?)));
    Ok((fs::read_to_string(folder.path().join("output"))?, printed.lines().filter_map(figure).collect()))
}

fn lines_of<'a>(output: &'a str, kind: &str) -> Vec<&'a str> {
    output.lines().filter(|line| line.starts_with(kind)).collect()
}

/// The number of lines of this kind, or the first difference among them.
fn compare(kind: &str, pc: &str, cortex_m4: &str) -> Result<usize, String> {
    let (pc, cortex_m4) = (lines_of(pc, kind), lines_of(cortex_m4, kind));
    match (0..pc.len().max(cortex_m4.len())).find(|&index| pc.get(index) != cortex_m4.get(index)) {
        Some(index) => Err(format!("PC {:?}, Cortex-M4 {:?}", pc.get(index), cortex_m4.get(index))),
        None => Ok(pc.len()),
    }
}

fn main() -> anyhow::Result<ExitCode> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [recordings, _, ..] = &arguments[..] else { bail!("run this through tests/cortex-m4/run.sh") };
    let source = Source::find(recordings.as_ref())?;
    let seconds = (source.walk.len() + source.recording.len()) / RATE_HZ as usize;
    println!("Replaying {seconds} s at {RATE_HZ} Hz from {}.\n", source.name);
    let pc = on_pc(&source)?;
    let (cortex_m4, figures) = on_cortex_m4(&source, &arguments[1..])?;
    let figure =
        |name: &str| figures.get(name).copied().with_context(|| format!("the runner gave no {name}"));

    println!("{:30}{:>10}{:>10}", "", "Device", "Baseline");
    for (title, name) in [
        ("Instructions a second, mean", "mean"),
        ("Instructions, worst second", "worst"),
        ("Peak stack, bytes", "stack"),
    ] {
        println!("{title:30}{:>10}{:>10}", figure(name)?, figure(&format!("baseline_{name}"))?);
    }
    println!("The baseline only reads and sums the samples.\n");

    let mut checks = Vec::from(KINDS.map(|kind| match compare(kind, &pc, &cortex_m4) {
        Ok(count) => (count > 0, format!("{kind} lines are identical, and there are {count}")),
        Err(difference) => (false, format!("{kind} lines differ: {difference}")),
    }));
    let mut nudged = source.clone();
    nudged.recording[source.recording.len() / 2][0] += 0.000_1;
    let noticed = compare("reading", &on_pc(&nudged)?, &cortex_m4).is_err();
    let (counted, state, mean) = (figure("known_loop")?, figure("state")?, figure("mean")?);
    checks.extend([
        (noticed, "the comparison notices 0.1 mg added to one axis of one sample".into()),
        (
            counted.abs_diff(KNOWN_LOOP) < 20,
            format!("a loop of {KNOWN_LOOP} instructions counts as {counted}"),
        ),
        (state <= STATE_BUDGET_BYTES, format!("the state takes {state} of {STATE_BUDGET_BYTES} bytes")),
        (
            mean < INSTRUCTION_BUDGET_PER_S,
            format!("it runs {mean} of {INSTRUCTION_BUDGET_PER_S} instructions a second"),
        ),
    ]);

    for (passed, what) in &checks {
        println!("{} {what}", if *passed { "ok    " } else { "FAILED" });
    }
    let failed = checks.iter().filter(|(passed, _)| !passed).count();
    println!("{} passed, {failed} failed", checks.len() - failed);
    Ok(if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
