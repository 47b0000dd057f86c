//! The command line: serving, and what the operator can do beside it.

use std::io::{IsTerminal, Write};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, ensure};
use clap::{Parser, Subcommand, value_parser};
use plumbline_hub_api::Id;
use tokio::net::TcpListener;

use crate::store::{Store, sql};
use crate::{access, cohort, serve};

/// Friends, challenges and cohorts for Plumbline. With no command, it serves.
#[derive(Parser)]
#[command(name = "plumbline-hub", version)]
struct Cli {
    /// It speaks plain HTTP, so put a TLS proxy before anything but loopback
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:7463")]
    listen: String,
    /// A SQLite file, or a postgres:// URL that several hubs may share
    #[arg(
        long,
        value_name = "FILE_OR_URL",
        global = true,
        env = "PLUMBLINE_HUB_DATABASE",
        hide_env_values = true,
        default_value = "plumbline-hub.sqlite3"
    )]
    database: String,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Print a new invitation
    Invite {
        /// How many people may join with it
        #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..))]
        uses: u32,
        /// How long it lasts
        #[arg(long, value_name = "N", default_value_t = 7, value_parser = value_parser!(u32).range(1..=366))]
        days: u32,
    },
    /// Cancel every invitation that is still open
    Uninvite,
    /// List each account's id, number of computers and name
    Accounts,
    /// Revoke all of an account's tokens, and print an invitation that leads back into it for 15 minutes
    Revoke { account: Id },
    /// Delete an account with all its data
    Delete { account: Id },
    /// Write the days of those who opted in as Parquet, without names
    ExportCohort { file: PathBuf },
}

/// It exits 1 on a failure and 2 on a wrong call.
pub fn main() -> ExitCode {
    let filter = tracing_subscriber::EnvFilter::try_from_env("PLUMBLINE_LOG")
        .unwrap_or_else(|_| "plumbline_hub=info".into());
    tracing_subscriber::fmt().with_env_filter(filter).with_writer(std::io::stderr).init();
    let cli = Cli::parse();
    let Err(error) =
        tokio::runtime::Runtime::new().map_err(Into::into).and_then(|runtime| runtime.block_on(run(cli)))
    else {
        return ExitCode::SUCCESS;
    };
    writeln!(std::io::stderr(), "error: {error:#}").ok();
    ExitCode::FAILURE
}

/// A closed pipe is no failure.
fn say(line: &str) {
    writeln!(std::io::stdout(), "{line}").ok();
}

async fn run(Cli { listen, database, command }: Cli) -> anyhow::Result<()> {
    let Some(command) = command else { return listen_on(&listen, &database).await };
    let is_there = database.contains("://") || Path::new(&database).exists();
    ensure!(
        is_there || matches!(command, Command::Invite { .. }),
        "there is no database {database}. Name the hub's with --database"
    );
    let store = Store::open(&database).await?;
    let no_account = "there is no such account. `plumbline-hub accounts` lists them";
    match command {
        Command::Invite { uses, days } => {
            say(&access::invite(&store, uses, days).await?);
            if std::io::stdout().is_terminal() {
                say("Enter it, with the hub's address, on the app's Friends page.");
            }
        }
        Command::Uninvite => {
            store.write([sql!("DELETE FROM invitations")]).await.map(|_| say("No invitation is open"))?
        }
        Command::Accounts => {
            let rows = store.rows::<(Id, u32, String)>(sql!("SELECT id, (SELECT count(*) FROM tokens WHERE account = accounts.id), name FROM accounts ORDER BY name"));
            rows.await?
                .iter()
                .for_each(|(id, computers, name)| say(&format!("{id:>16}  {computers}  {name}")));
        }
        Command::Revoke { account } => {
            let revoked = store.write([
                sql!("UPDATE accounts SET name = name WHERE id = $1", account).guard(),
                sql!("DELETE FROM tokens WHERE account = $1", account),
            ]);
            ensure!(revoked.await?, no_account);
            say(&access::invite_computer(&store, account)
                .await
                .ok()
                .context("the tokens are revoked, but no invitation could be made")?);
        }
        Command::Delete { account } => {
            ensure!(
                store.write([sql!("DELETE FROM accounts WHERE id = $1", account).guard()]).await?,
                no_account
            );
            say("Deleted");
        }
        Command::ExportCohort { file } => export_cohort(&store, &file)
            .await
            .with_context(|| format!("{} was not written", file.display()))?,
    }
    Ok(())
}

async fn export_cohort(store: &Store, path: &Path) -> anyhow::Result<()> {
    ensure!(
        !path.exists() || path.extension().is_some_and(|it| it == "parquet"),
        "it exists, and is not a .parquet file"
    );
    let path = std::path::absolute(path)?;
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    let rows =
        cohort::write_parquet(store.documents(sql!("SELECT contribution FROM cohort")).await?, &mut file)?;
    file.persist(&path)?;
    say(&format!("Saved {rows} days in {}", path.display()));
    Ok(())
}

async fn listen_on(address: &str, database: &str) -> anyhow::Result<()> {
    let listener = TcpListener::bind(address)
        .await
        .with_context(|| format!("cannot listen on {address}. Give --listen a free address and port"))?;
    let (address, store, stop): (SocketAddr, _, _) =
        (listener.local_addr()?, Store::open(database).await?, stop_signal()?);
    if !address.ip().is_loopback() {
        tracing::warn!("this is plain HTTP beyond loopback, so put a TLS proxy before it");
    }
    say(&format!("Listening on http://{address}"));
    tracing::info!(%address, "serving. `plumbline-hub invite` makes an invitation");
    serve(listener, store, stop).await.inspect(|()| tracing::info!("stopped"))
}

#[cfg(unix)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}
