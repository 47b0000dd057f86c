//! Lets a second start bring back a window that was closed but is still syncing. Some desktops have no tray.

use std::fs::{self, File, TryLockError};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

use crate::data_dir::DataDir;

/// Locked while a window is out of sight.
const LOCK: &str = "background.lock";
/// Made to ask for that window, and removed by it.
const CALL: &str = "background.call";
const LOOK_EVERY: Duration = Duration::from_millis(500);

/// Listens for a second start until it is dropped.
pub struct Listener {
    _stop: Sender<()>,
}

impl Listener {
    pub fn start(folder: &DataDir, on_call: impl FnOnce() + Send + 'static) -> Option<Self> {
        let (lock, call) = (folder.file(LOCK).and_then(File::create).ok()?, folder.file(CALL).ok()?);
        lock.try_lock().ok()?;
        _ = fs::remove_file(&call);
        let (stop, stopped) = channel();
        std::thread::spawn(move || {
            let _held = lock;
            while stopped.recv_timeout(LOOK_EVERY) == Err(RecvTimeoutError::Timeout) {
                if fs::remove_file(&call).is_ok() {
                    return on_call();
                }
            }
        });
        Some(Self { _stop: stop })
    }
}

/// Asks any window that is out of sight to come back, and says whether there was one.
pub fn call_back(folder: &DataDir) -> bool {
    let lock = folder.file(LOCK).and_then(File::open);
    lock.is_ok_and(|lock| matches!(lock.try_lock(), Err(TryLockError::WouldBlock)))
        && folder.file(CALL).and_then(File::create).is_ok()
}
