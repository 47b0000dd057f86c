//! Progress, results and warnings for the commands that read recordings.

use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Context;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::recordings::OnRead;

/// A bar on standard error that is cleared when dropped. Nothing is drawn unless that is a terminal.
pub fn progress_bar(doing: &'static str, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {msg} {wide_bar} {percent}%, {eta} left");
    let bar = ProgressBar::new(length)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_message(doing)
        .with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    bar
}

/// A bar over the bytes of some files, and the callback that moves it.
pub fn reading_bar<'a>(doing: &'static str, paths: impl Iterator<Item = &'a Path>) -> (ProgressBar, OnRead) {
    let bar = progress_bar(doing, paths.filter_map(|path| path.metadata().ok()).map(|it| it.len()).sum());
    let moved = bar.clone();
    (bar, Arc::new(move |bytes| moved.inc(bytes)))
}

/// Writes to standard output, where `println!` would panic on a closed pipe.
pub fn print(write: impl FnOnce(&mut BufWriter<StdoutLock>) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(64 * 1024, io::stdout().lock());
    write(&mut out).and_then(|()| out.flush())
}

/// A reader that has seen enough, such as `head`, is no failure.
pub fn allow_closed_pipe(printed: io::Result<()>) -> anyhow::Result<()> {
    match printed {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        printed => printed.context("cannot write the output"),
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn complain(line: std::fmt::Arguments) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Writes one line to standard output.
pub fn say(line: &str) -> anyhow::Result<()> {
    allow_closed_pipe(print(|out| writeln!(out, "{line}")))
}
