//! One computer with two adapters, a patch, and the checks, which follow that patch through its life.

mod checks;
mod computer;
mod patch;
mod recording;
mod selection;
mod support;
mod user;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use self::checks::{Check, Rig};

const CHECK_LIMIT: Duration = Duration::from_secs(180);

pub fn run() -> ExitCode {
    tracing_subscriber::fmt().with_env_filter("plumbline=debug").with_writer(std::io::stderr).init();
    let checks = match selection::select(&std::env::var("PLUMBLINE_CHECKS").unwrap_or_default()) {
        Ok(checks) => checks,
        Err(error) => {
            println!("FAILED {error}\n0 passed, 1 failed");
            return ExitCode::FAILURE;
        }
    };
    let mut passed = Vec::new();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    if let Err(error) = runtime.block_on(run_checks(&checks, &mut passed)) {
        println!("FAILED {error:#}");
    }
    // A command that hangs is not waited for.
    runtime.shutdown_background();
    // A check that could not be run counts as failed.
    println!("{} passed, {} failed", passed.len(), checks.len() - passed.len());
    if passed.len() == checks.len() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

async fn run_checks(checks: &[&Check], passed: &mut Vec<&'static str>) -> Result<()> {
    let mut rig = Rig::start().await.context("starting")?;
    println!("The patch is worn by {}.", rig.poses.source);
    for &&Check { name, needs, run } in checks {
        if let Some(needed) = needs.filter(|needed| !passed.contains(needed)) {
            println!("FAILED {name}: not run, as it needs {needed}");
            continue;
        }
        eprintln!("== {name}");
        let started = Instant::now();
        match tokio::time::timeout(CHECK_LIMIT, run(&mut rig)).await.context("it took too long").flatten() {
            Ok(()) => {
                println!("ok {name} ({} s)", started.elapsed().as_secs());
                passed.push(name);
            }
            Err(error) => {
                println!("FAILED {name}: {error:#}");
                rig.recover().await.context("recovering")?;
            }
        }
    }
    Ok(())
}
