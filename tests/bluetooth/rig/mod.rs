//! One computer with two adapters, one patch, and the checks, which follow the patch through its life.

mod checks;
mod computer;
mod patch;
mod recording;
mod support;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use self::checks::{CHECKS, Rig};

const CHECK_LIMIT: Duration = Duration::from_secs(180);

pub fn run() -> ExitCode {
    tracing_subscriber::fmt().with_env_filter("plumbline=debug").with_writer(std::io::stderr).init();
    let mut passed = 0;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    if let Err(error) = runtime.block_on(run_checks(&mut passed)) {
        println!("FAILED {error:#}");
    }
    // A command that hangs is not waited for.
    runtime.shutdown_background();
    // Each check starts from where the last left off, so those after a failure count as failed.
    println!("{passed} passed, {} failed", CHECKS.len() - passed);
    if passed == CHECKS.len() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

async fn run_checks(passed: &mut usize) -> Result<()> {
    let mut rig = Rig::start().await.context("starting")?;
    println!("The patch is worn by {}.", rig.poses.source);
    for (name, check) in CHECKS {
        let name = name.replace('_', " ");
        eprintln!("== {name}");
        let started = Instant::now();
        let outcome = tokio::time::timeout(CHECK_LIMIT, check(&mut rig)).await;
        outcome.context("it took too long").flatten().with_context(|| name.clone())?;
        println!("ok {name} ({} s)", started.elapsed().as_secs());
        *passed += 1;
    }
    Ok(())
}
