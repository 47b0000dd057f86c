//! The store in one file, for one hub process.

use std::sync::Arc;

use anyhow::ensure;
use rusqlite::types::{ToSqlOutput, ValueRef};
use rusqlite::{Connection, ToSql, TransactionBehavior, params_from_iter};
use serde_json::Value;
use tokio::sync::Mutex;

use super::{Param, Statement, schema};

#[derive(Clone)]
pub(super) struct Sqlite(Arc<Mutex<Connection>>);

impl ToSql for Param {
    fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
        match self {
            Self::Int(value) => value.to_sql(),
            Self::Text(value) => value.to_sql(),
        }
    }
}

/// SQLite numbers `$` parameters in the order in which they appear, and `?` ones as they are written.
fn numbered(sql: &str) -> String {
    sql.replace('$', "?")
}

impl Sqlite {
    pub fn open(path: &str) -> anyhow::Result<Self> {
        let mut options = std::fs::File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        // Health data is for the hub's own user. SQLite says why, if it cannot be made.
        drop(options.write(true).create_new(true).open(path));

        let mut db = Connection::open(path)?;
        db.execute_batch("PRAGMA foreign_keys = ON; PRAGMA synchronous = EXTRA; PRAGMA secure_delete = ON")?;
        db.set_prepared_statement_cache_capacity(128);
        let transaction = db.transaction_with_behavior(TransactionBehavior::Immediate)?;
        let tables: i64 =
            transaction.query_row("SELECT count(*) FROM sqlite_schema", [], |row| row.get(0))?;
        ensure!(tables == 0 || transaction.table_exists(None, "hub_format")?, schema::FOREIGN);
        let version = if tables == 0 {
            0
        } else {
            transaction.query_row("SELECT version FROM hub_format", [], |row| row.get(0))?
        };
        transaction.execute_batch(&schema::upgrade(version)?)?;
        transaction.commit()?;
        Ok(Self(Arc::new(Mutex::new(db))))
    }

    async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Connection) -> rusqlite::Result<T> + Send + 'static,
    ) -> anyhow::Result<T> {
        let mut db = self.0.clone().lock_owned().await;
        Ok(tokio::task::spawn_blocking(move || work(&mut db)).await??)
    }

    pub async fn rows(&self, Statement { sql, params, .. }: Statement) -> anyhow::Result<Vec<Vec<Value>>> {
        self.run(move |db| {
            let mut statement = db.prepare_cached(&numbered(sql))?;
            let columns = statement.column_count();
            let cell = |row: &rusqlite::Row, column| match row.get_ref(column)? {
                ValueRef::Integer(value) => Ok(Value::from(value)),
                _ => row.get::<_, String>(column).map(Value::from),
            };
            statement
                .query_map(params_from_iter(params), |row| {
                    (0..columns).map(|column| cell(row, column)).collect()
                })?
                .collect()
        })
        .await
    }

    pub async fn write(&self, statements: Vec<Statement>) -> anyhow::Result<bool> {
        self.run(move |db| {
            let transaction = db.transaction_with_behavior(TransactionBehavior::Immediate)?;
            for Statement { sql, params, is_guard } in statements {
                if transaction.prepare_cached(&numbered(sql))?.execute(params_from_iter(params))? == 0
                    && is_guard
                {
                    return Ok(false);
                }
            }
            transaction.commit().map(|()| true)
        })
        .await
    }
}
