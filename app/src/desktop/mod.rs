//! Living on a desktop: preferences, the tray, notifications, sound and starting at login.

mod alerts;
pub mod background;
pub mod chime;
pub mod login;
mod preferences;
pub mod tray;

pub use self::alerts::{Alert, Alerts};
pub use self::preferences::{Appearance, Preferences};

/// Shows a notification, without waiting for the system.
pub fn notify(headline: String, detail: String) {
    std::thread::spawn(move || {
        let shown = notify_rust::Notification::new()
            .appname("Plumbline")
            .icon("plumbline")
            .summary(&headline)
            .body(&detail)
            .show();
        if let Err(error) = shown {
            tracing::debug!(%error, "no notification was shown");
        }
    });
}
