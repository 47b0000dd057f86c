//! One way to run SQL on SQLite or PostgreSQL. Every column is a `BIGINT` or a `TEXT`, and none is null.

mod postgres;
mod schema;
mod sqlite;

use anyhow::Context;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub(crate) use self::postgres::Postgres;
use self::sqlite::Sqlite;

#[derive(Debug, Clone)]
pub enum Param {
    Int(i64),
    Text(String),
}

impl From<i64> for Param {
    fn from(value: i64) -> Self {
        Self::Int(value)
    }
}

impl From<&str> for Param {
    fn from(value: &str) -> Self {
        Self::Text(value.into())
    }
}

impl From<String> for Param {
    fn from(value: String) -> Self {
        Self::Text(value)
    }
}

/// The SQL is a constant, so nothing that a user wrote can become part of it.
#[derive(Debug, Clone)]
pub struct Statement {
    pub sql: &'static str,
    pub params: Vec<Param>,
    /// If it changes no row, the whole transaction is undone.
    pub is_guard: bool,
}

impl Statement {
    pub fn guard(self) -> Self {
        Self { is_guard: true, ..self }
    }
}

/// A statement, and the values of its `$1`, `$2` and so on.
macro_rules! sql {
    ($sql:literal $(, $param:expr)* $(,)?) => {
        $crate::store::Statement { sql: $sql, params: vec![$($param.into()),*], is_guard: false }
    };
}
pub(crate) use sql;

#[derive(Clone)]
pub struct Store(Backend);

#[derive(Clone)]
enum Backend {
    Sqlite(Sqlite),
    Postgres(Postgres),
}

impl Store {
    /// Opens a PostgreSQL URL or a SQLite file, and brings it up to date.
    pub async fn open(database: &str) -> anyhow::Result<Self> {
        Ok(Self(if database.starts_with("postgres://") || database.starts_with("postgresql://") {
            // The URL may hold a password, so it is not repeated.
            Backend::Postgres(Postgres::open(database).await.context("cannot use the PostgreSQL database")?)
        } else {
            anyhow::ensure!(
                !database.is_empty() && !database.contains("://"),
                "--database takes a file's name or a postgres:// URL"
            );
            Backend::Sqlite(
                Sqlite::open(database).with_context(|| format!("cannot use the database {database}"))?,
            )
        }))
    }

    pub(crate) fn postgres(&self) -> Option<&Postgres> {
        if let Backend::Postgres(postgres) = &self.0 { Some(postgres) } else { None }
    }

    /// Each row as a tuple.
    pub async fn rows<T: DeserializeOwned>(&self, statement: Statement) -> anyhow::Result<Vec<T>> {
        let rows = match &self.0 {
            Backend::Sqlite(sqlite) => sqlite.rows(statement).await?,
            Backend::Postgres(postgres) => postgres.rows(statement).await?,
        };
        rows.into_iter().map(|row| Ok(serde_json::from_value(Value::Array(row))?)).collect()
    }

    pub async fn row<T: DeserializeOwned>(&self, statement: Statement) -> anyhow::Result<Option<T>> {
        Ok(self.rows(statement).await?.into_iter().next())
    }

    /// For rows of one column.
    pub async fn column<T: DeserializeOwned>(&self, statement: Statement) -> anyhow::Result<Vec<T>> {
        Ok(self.rows::<(T,)>(statement).await?.into_iter().map(|row| row.0).collect())
    }

    /// For rows of one column of JSON.
    pub async fn documents<T: DeserializeOwned>(&self, statement: Statement) -> anyhow::Result<Vec<T>> {
        self.column::<String>(statement).await?.iter().map(|json| Ok(serde_json::from_str(json)?)).collect()
    }

    /// One transaction, which is on disk when this returns. `false` means that a guard undid it.
    pub async fn write(&self, statements: impl Into<Vec<Statement>>) -> anyhow::Result<bool> {
        match &self.0 {
            Backend::Sqlite(sqlite) => sqlite.write(statements.into()).await,
            Backend::Postgres(postgres) => postgres.write(statements.into()).await,
        }
    }
}
