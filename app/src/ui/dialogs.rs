//! The system's dialogs for opening and saving files.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use directories::UserDirs;
use futures::FutureExt;
use rfd::AsyncFileDialog;

use super::pages::FileFor;
use crate::engine::{Chore, HubIntent, Intent};

/// Nobody cancels this fast. It is the only sign that the desktop has no dialog to show.
const NEVER_SHOWN: Duration = Duration::from_millis(400);

impl FileFor {
    pub fn intent(self, path: PathBuf) -> Intent {
        match self {
            Self::Update => Intent::UpdateFirmware(path),
            Self::Replay => Intent::Replay(path),
            Self::Restore => Intent::Chore(Chore::Restore(path)),
            Self::Export(format) => Intent::Chore(Chore::Export(format, path)),
            Self::Backup => Intent::Chore(Chore::BackUp(path)),
            Self::ExportAccount => Intent::Hub(HubIntent::Export(path)),
            Self::RawSamples => Intent::Record(path),
            Self::ExportMotions => Intent::Chore(Chore::ExportMotions(path)),
            Self::ImportMotions => Intent::Chore(Chore::ImportMotions(path)),
        }
    }

    /// `None` for a file that is opened, not saved.
    fn new_name(self) -> Option<&'static str> {
        match self {
            Self::Update | Self::Replay | Self::Restore | Self::ImportMotions => None,
            Self::ExportMotions => Some("plumbline-exercises.json"),
            Self::Export(format) => Some(format.file_name()),
            Self::Backup => Some("plumbline-backup.sqlite3"),
            Self::ExportAccount => Some("plumbline-hub-account.json"),
            Self::RawSamples => Some("plumbline-samples.csv"),
        }
    }

    /// With no dialog, a file is saved under a new name in Downloads or the home folder.
    fn without_a_dialog(self) -> Intent {
        let folders = UserDirs::new();
        let folder =
            folders.as_ref().map(|it| it.download_dir().filter(|it| it.is_dir()).unwrap_or(it.home_dir()));
        let unused = self.new_name().zip(folder).and_then(|(name, folder)| {
            let numbered = (2..1000).map(|number| name.replacen('.', &format!("-{number}."), 1));
            [name.to_owned()]
                .into_iter()
                .chain(numbered)
                .map(|name| folder.join(name))
                .find(|path| !path.exists())
        });
        let instead = if self == Self::Restore {
            "quit and run `plumbline restore FILE`"
        } else {
            "drop the file on this window"
        };
        let complaint =
            format!("This desktop has no file dialog. Install xdg-desktop-portal or zenity, or {instead}.");
        unused.map_or(Intent::Complain(complaint), |path| self.intent(path))
    }
}

/// macOS needs the dialog made on this thread. It is waited for on another, so the window stays alive.
/// `answer` gets `None` if it was cancelled.
pub fn choose(purpose: FileFor, answer: impl FnOnce(Option<Intent>) + Send + 'static) {
    let (dialog, asked) = (AsyncFileDialog::new(), Instant::now());
    let chosen = match (purpose.new_name(), purpose) {
        (Some(name), _) => dialog.set_file_name(name).save_file().boxed(),
        (None, FileFor::Update) => dialog.add_filter("Plumbline firmware", &["update"]).pick_file().boxed(),
        (None, _) => dialog.pick_file().boxed(),
    };
    std::thread::spawn(move || {
        answer(match futures::executor::block_on(chosen) {
            Some(file) => Some(purpose.intent(file.path().to_owned())),
            None => (asked.elapsed() < NEVER_SHOWN).then(|| purpose.without_a_dialog()),
        });
    });
}
