//! `plumbline completions` and `plumbline man`, for packages and for those who install by hand.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Context;
use clap::Command;
use clap_complete::Shell;

use super::terminal::{allow_closed_pipe, print, say};

#[derive(clap::Args)]
pub(super) struct CompletionsArgs {
    shell: Shell,
}

#[derive(clap::Args)]
pub(super) struct ManArgs {
    /// Write a page for every command into this folder [default: print the main page]
    #[arg(long, value_name = "DIR")]
    output: Option<PathBuf>,
}

pub(super) fn completions(args: CompletionsArgs, mut command: Command) -> anyhow::Result<()> {
    // The generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "plumbline", &mut script);
    allow_closed_pipe(print(|out| out.write_all(&script)))
}

pub(super) fn man(args: ManArgs, command: Command) -> anyhow::Result<()> {
    let command = command.disable_help_subcommand(true);
    let Some(folder) = args.output else {
        return allow_closed_pipe(print(|out| clap_mangen::Man::new(command).render(out)));
    };
    std::fs::create_dir_all(&folder)
        .and_then(|()| clap_mangen::generate_to(command, &folder))
        .with_context(|| format!("cannot write to {}", folder.display()))?;
    say(&format!("Saved the pages in {}", folder.display()))
}
