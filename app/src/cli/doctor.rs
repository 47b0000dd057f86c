//! `plumbline doctor`: checks the database, the adapter and the patch, each whatever the others do.

use std::io::Write;
use std::time::Duration;

use anyhow::{anyhow, ensure};
use serde_json::{Map, Value, json};

use super::reach::{Choice, block_on, explain, with_patch};
use super::terminal::{allow_closed_pipe, print};
use crate::engine::{Options, Setup};
use crate::health_words;
use crate::link::{self, Client};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    choice: Choice,
    /// Print the findings as JSON
    #[arg(long)]
    json: bool,
}

/// What one check found, for people and for scripts.
struct Finding {
    lines: Vec<String>,
    facts: Value,
}

pub(super) fn run(args: Args, options: &Options) -> anyhow::Result<()> {
    let checks = block_on(async {
        let mut setup = Setup::open(options)?;
        let (database, adapter) = (database(&setup), adapter(&mut setup).await);
        let patch = match adapter {
            Ok(_) => {
                with_patch(&mut setup, args.choice, async |client, _, found| patch(client, &found.name).await)
                    .await
            }
            Err(_) => Err(anyhow!("It cannot be reached without Bluetooth.")),
        };
        Ok([("database", database), ("adapter", adapter), ("patch", patch)])
    })?;
    allow_closed_pipe(print(|out| {
        if args.json {
            let facts = |check: &anyhow::Result<Finding>| match check {
                Ok(finding) => finding.facts.clone(),
                Err(error) => json!({"error": format!("{error:#}")}),
            };
            let all: Map<_, _> =
                checks.iter().map(|(name, check)| ((*name).to_owned(), facts(check))).collect();
            return writeln!(out, "{}", Value::Object(all));
        }
        writeln!(out, "Plumbline {}", env!("CARGO_PKG_VERSION"))?;
        checks.iter().try_for_each(|(name, check)| match check {
            Ok(finding) => writeln!(out, "\nThe {name}: working\n  {}", finding.lines.join("\n  ")),
            Err(error) => writeln!(out, "\nThe {name}: FAILED\n  {error:#}"),
        })
    }))?;
    let failed: Vec<&str> =
        checks.iter().filter(|(_, check)| check.is_err()).map(|(name, _)| *name).collect();
    ensure!(failed.is_empty(), "these checks failed: {}", failed.join(", "));
    Ok(())
}

fn database(setup: &Setup) -> anyhow::Result<Finding> {
    let audit = setup.history.as_ref().map_err(|cause| anyhow!("{cause}"))?.audit()?;
    let file = setup.data_dir.as_ref().map(|folder| folder.history().display().to_string());
    let last_day = audit.last_day.map(|date| date.to_string());
    let until = last_day.as_ref().map_or_else(String::new, |date| format!(", the last on {date}"));
    let lines = vec![
        format!("{}, format {}", file.as_deref().unwrap_or("In memory"), audit.format),
        format!("{} records over {} days{until}", audit.records, audit.days),
        format!(
            "{} lost before they were fetched, {} with a guessed time",
            audit.lost_records, audit.uncertain_minutes
        ),
    ];
    let facts = json!({
        "file": file, "format": audit.format, "records": audit.records, "days": audit.days, "last_day": last_day,
        "lost_records": audit.lost_records, "uncertain_minutes": audit.uncertain_minutes,
    });
    Ok(Finding { lines, facts })
}

async fn adapter(setup: &mut Setup) -> anyhow::Result<Finding> {
    let heard = link::scan(setup.radio.as_mut(), Duration::from_secs(2)).await.map_err(explain)?.len();
    Ok(Finding {
        lines: vec![format!("Switched on. Patches heard in 2 s: {heard}")],
        facts: json!({"patches_heard": heard}),
    })
}

async fn patch(client: &mut Client, name: &str) -> anyhow::Result<Finding> {
    let health = client.health().await.map_err(explain)?;
    let live = client.glimpse().await.map_err(explain)?;
    let (info, mtu) = (&client.info, client.max_packet() + 3);
    let (serial, (reason_name, reason)) =
        (format!("{:016X}", info.serial), health_words::reset_reason(health.reset_reason));
    let battery = live.battery.map_or_else(
        || "not measured yet".to_owned(),
        |battery| format!("{}%{}", battery.percent, if battery.charging { ", charging" } else { "" }),
    );
    let mut lines = vec![
        format!("{name}, serial {serial}, firmware {}, protocol {}, MTU {mtu}", info.firmware, info.protocol),
        format!(
            "Battery {battery}. The sensor is {}",
            if live.sensor_fault { "NOT WORKING" } else { "working" }
        ),
        format!("Last reset {} h {} min ago: {reason}", health.uptime_s / 3600, health.uptime_s / 60 % 60),
        format!("Faults:{}", if health.faults.iter().next().is_none() { " none" } else { "" }),
    ];
    lines.extend(
        health.faults.iter().map(|(fault, count)| format!("{count:>6}  {}", health_words::fault(fault).1)),
    );
    let faults: Map<_, _> = health
        .faults
        .iter()
        .map(|(fault, _)| (health_words::fault(fault).0.to_owned(), health.faults.of(fault).into()))
        .collect();
    let facts = json!({
        "name": name, "serial": serial, "firmware": info.firmware.as_str(), "protocol": info.protocol, "mtu": mtu,
        "battery_percent": live.battery.map(|battery| battery.percent), "sensor_fault": live.sensor_fault,
        "uptime_s": health.uptime_s, "reset_reason": reason_name, "faults": faults,
    });
    Ok(Finding { lines, facts })
}
