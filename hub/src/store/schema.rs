//! The tables, and the steps from each version to the next. Both stores take the same SQL.

use anyhow::Context;

/// Step `n` turns version `n` into `n + 1`. A released step never changes.
const MIGRATIONS: &[&str] = &["
    CREATE TABLE hub_format (version BIGINT NOT NULL);
    INSERT INTO hub_format VALUES (0);
    CREATE TABLE accounts (id BIGINT PRIMARY KEY, name TEXT NOT NULL, friend_code TEXT NOT NULL UNIQUE, joined_s BIGINT NOT NULL);
    CREATE TABLE invitations (hash TEXT PRIMARY KEY, uses BIGINT NOT NULL, expires_s BIGINT NOT NULL);
    CREATE TABLE computer_codes (
        account BIGINT PRIMARY KEY REFERENCES accounts ON DELETE CASCADE, hash TEXT NOT NULL UNIQUE, expires_s BIGINT NOT NULL
    );
    CREATE TABLE tokens (
        id BIGINT PRIMARY KEY, account BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE,
        hash TEXT NOT NULL UNIQUE, joined_s BIGINT NOT NULL
    );
    CREATE INDEX tokens_by_account ON tokens (account);
    CREATE TABLE days (
        account BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE, day TEXT NOT NULL, worn_s BIGINT NOT NULL,
        json TEXT NOT NULL, PRIMARY KEY (account, day)
    );
    CREATE TABLE profiles (account BIGINT PRIMARY KEY REFERENCES accounts ON DELETE CASCADE, json TEXT NOT NULL);
    CREATE TABLE ties (
        owner BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE, other BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE,
        blocks BIGINT NOT NULL, shows BIGINT NOT NULL, PRIMARY KEY (owner, other)
    );
    CREATE INDEX ties_by_other ON ties (other);
    CREATE VIEW friends AS SELECT mine.owner, mine.other, mine.shows FROM ties AS mine
        JOIN ties AS theirs ON theirs.owner = mine.other AND theirs.other = mine.owner
        WHERE mine.blocks = 0 AND theirs.blocks = 0;
    CREATE TABLE comments (
        author BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE, reader BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE,
        key BIGINT NOT NULL, utc_ms BIGINT NOT NULL, text TEXT NOT NULL, PRIMARY KEY (author, reader, key)
    );
    CREATE INDEX comments_by_reader ON comments (reader);
    CREATE TABLE challenges (
        id BIGINT PRIMARY KEY, host BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE, ends_s BIGINT NOT NULL, terms TEXT NOT NULL
    );
    CREATE INDEX challenges_by_host ON challenges (host);
    CREATE TABLE scores (
        challenge BIGINT NOT NULL REFERENCES challenges ON DELETE CASCADE, account BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE,
        value BIGINT NOT NULL, PRIMARY KEY (challenge, account)
    );
    CREATE INDEX scores_by_account ON scores (account);
    CREATE TABLE cohort (
        account BIGINT PRIMARY KEY REFERENCES accounts ON DELETE CASCADE, contribution TEXT NOT NULL, traits TEXT NOT NULL
    );
"];

/// The SQL that brings a database of this version up to date. It is empty if there is nothing to do.
pub(super) fn upgrade(version: i64) -> anyhow::Result<String> {
    let steps = usize::try_from(version).ok().and_then(|version| MIGRATIONS.get(version..));
    let steps =
        steps.with_context(|| format!("it is from a newer hub (version {version}), so update this one"))?;
    Ok(if steps.is_empty() {
        String::new()
    } else {
        format!("{} UPDATE hub_format SET version = {};", steps.concat(), MIGRATIONS.len())
    })
}

pub(super) const FOREIGN: &str = "it holds something else. Give the hub an empty one";
