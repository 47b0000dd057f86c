//! An empty database for one test: on the server in `PLUMBLINE_TEST_POSTGRES` if that is set, or else SQLite.

use std::process::Command;

use tempfile::TempDir;

pub struct Database {
    pub url: String,
    #[allow(dead_code, reason = "some tests only keep it alive")]
    pub folder: TempDir,
}

impl Database {
    pub fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let Ok(server) = std::env::var("PLUMBLINE_TEST_POSTGRES") else {
            return Self { url: folder.path().join("hub.sqlite3").to_str().unwrap().into(), folder };
        };
        let name = format!("test_{}", fastrand::u64(..));
        let made = Command::new("psql")
            .args([&format!("{server}/postgres"), "-qc", &format!("CREATE DATABASE {name}")])
            .status();
        assert!(made.unwrap().success());
        Self { url: format!("{server}/{name}"), folder }
    }
}
