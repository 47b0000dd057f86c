//! Opens the native window, or says why it cannot.

use std::panic::{self, AssertUnwindSafe};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{env, thread};

use anyhow::anyhow;
use egui::{Context, Theme, ViewportBuilder};

use super::kit::theme;
use super::shell::Shell;
use crate::engine::Options;

const WITHOUT_A_WINDOW: &str = "The command line works without a window: see `plumbline --help`.";
/// On these systems the display is a server that may be absent, and winit reports no theme.
const FREEDESKTOP: bool = cfg!(all(unix, not(target_os = "macos")));

/// Shows the window until it is closed. In the `background`, it starts out of sight.
pub fn run(options: Options, background: bool) -> anyhow::Result<()> {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    if FREEDESKTOP && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
        return Err(anyhow!("there is no display to open the window on. {WITHOUT_A_WINDOW}"));
    }

    // The windowing crates panic when a system library is missing. Until the window is open, a panic on
    // this thread is therefore a failure to report, not a bug.
    let opened = Arc::new(AtomicBool::new(false));
    let (report_bug, is_open, ui_thread) = (panic::take_hook(), opened.clone(), thread::current().id());
    panic::set_hook(Box::new(move |info| {
        if is_open.load(Ordering::Relaxed) || thread::current().id() != ui_thread {
            report_bug(info);
        }
    }));
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| open(options, background, &opened)));
    let cause = match outcome {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error)) => explain(&error),
        Err(bug) if opened.load(Ordering::Relaxed) => panic::resume_unwind(bug),
        Err(payload) => {
            let said =
                payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
            let said = said.unwrap_or("no cause was given").trim_end_matches('.');
            format!("the window could not be opened ({said}). Install the library or driver that is missing")
        }
    };
    Err(anyhow!("{cause}. {WITHOUT_A_WINDOW}"))
}

fn open(options: Options, background: bool, opened: &AtomicBool) -> eframe::Result {
    let icon =
        eframe::icon_data::from_png_bytes(include_bytes!("../../../assets/icon.png")).unwrap_or_default();
    let viewport = ViewportBuilder::default()
        .with_app_id("plumbline")
        .with_inner_size([1180.0, 790.0])
        .with_min_inner_size([800.0, 560.0])
        .with_icon(icon.clone());
    eframe::run_native(
        "Plumbline",
        eframe::NativeOptions { viewport, ..eframe::NativeOptions::default() },
        Box::new(|creation| {
            opened.store(true, Ordering::Relaxed);
            theme::install(&creation.egui_ctx);
            if FREEDESKTOP {
                follow_desktop_theme(creation.egui_ctx.clone());
            }
            Ok(Box::new(Shell::start(&creation.egui_ctx, options, icon, background)))
        }),
    )
}

fn explain(error: &eframe::Error) -> String {
    match error {
        eframe::Error::Winit(_) | eframe::Error::WinitEventLoop(_) => {
            // winit puts its own source file before the cause.
            let said = error.to_string();
            let cause = said.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
            format!("the display could not be opened ({})", cause.map_or(said.as_str(), |(_, cause)| cause))
        }
        // Its own message is a dump of every setting that was tried.
        eframe::Error::NoGlutinConfigs(..) => {
            "the window needs OpenGL, and this display has none. Check the graphics driver".into()
        }
        _ => format!(
            "the window needs OpenGL 2 or later, which did not start ({error}). Check the graphics driver"
        ),
    }
}

fn follow_desktop_theme(ctx: Context) {
    thread::spawn(move || {
        let scheme = env::var("GTK_THEME").ok().or_else(|| {
            let mut gsettings = Command::new("gsettings");
            gsettings.args(["get", "org.gnome.desktop.interface", "color-scheme"]).stdin(Stdio::null());
            String::from_utf8(gsettings.output().ok()?.stdout).ok()
        });
        if scheme.is_some_and(|scheme| scheme.to_lowercase().contains("dark")) {
            ctx.options_mut(|options| options.fallback_theme = Theme::Dark);
            ctx.request_repaint();
        }
    });
}
