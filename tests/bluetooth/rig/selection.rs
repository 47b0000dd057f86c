//! Which checks to run.

use anyhow::{Result, ensure};

use super::checks::{CHECKS, Check};

/// The checks whose names hold one of the comma-separated words, and those that they need. No words means all.
pub fn select(words: &str) -> Result<Vec<&'static Check>> {
    for word in words.split(',') {
        ensure!(CHECKS.iter().any(|check| check.name.contains(word)), "no check has `{word}` in its name");
    }
    let mut selected: Vec<&Check> = Vec::new();
    for check in CHECKS.iter().rev() {
        let is_needed = selected.iter().any(|later| later.needs == Some(check.name));
        if is_needed || words.split(',').any(|word| check.name.contains(word)) {
            selected.insert(0, check);
        }
    }
    Ok(selected)
}
