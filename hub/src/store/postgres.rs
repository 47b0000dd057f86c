//! The store that several hub processes can share.

use std::time::Duration;

use anyhow::ensure;
use deadpool_postgres::{Manager, Pool, Runtime};
use serde_json::Value;
use tokio_postgres::types::{ToSql, Type};
use tokio_postgres::{Config, NoTls, Row};

use super::{Param, Statement, schema};

const CONNECTIONS: usize = 8;
const PATIENCE: Duration = Duration::from_secs(10);

#[derive(Clone)]
pub struct Postgres {
    pub config: Box<Config>,
    pool: Pool,
}

fn typed(params: &[Param]) -> (Vec<&(dyn ToSql + Sync)>, Vec<Type>) {
    let typed = params.iter().map(|param| match param {
        Param::Int(value) => (value as &(dyn ToSql + Sync), Type::INT8),
        Param::Text(value) => (value as _, Type::TEXT),
    });
    typed.unzip()
}

impl Postgres {
    pub(super) async fn open(url: &str) -> anyhow::Result<Self> {
        let mut config: Config = url.parse()?;
        config.connect_timeout(PATIENCE);
        let pool = Pool::builder(Manager::new(config.clone(), NoTls))
            .max_size(CONNECTIONS)
            .runtime(Runtime::Tokio1)
            .wait_timeout(Some(PATIENCE))
            .build()?;
        let mut client = pool.get().await?;
        let transaction = client.transaction().await?;
        // Hubs that start together take turns.
        transaction.batch_execute("SELECT pg_advisory_xact_lock(1349283170)").await?;
        let tables = transaction
            .query("SELECT tablename::text FROM pg_tables WHERE schemaname = current_schema()", &[])
            .await?;
        ensure!(
            tables.is_empty() || tables.iter().any(|row| row.get::<_, &str>(0) == "hub_format"),
            schema::FOREIGN
        );
        let version = if tables.is_empty() {
            0
        } else {
            transaction.query_one("SELECT version FROM hub_format", &[]).await?.try_get(0)?
        };
        transaction.batch_execute(&schema::upgrade(version)?).await?;
        transaction.commit().await?;
        Ok(Self { config: config.into(), pool })
    }

    pub(super) async fn rows(&self, statement: Statement) -> anyhow::Result<Vec<Vec<Value>>> {
        let (client, (values, types)) = (self.pool.get().await?, typed(&statement.params));
        let rows = client.query(&client.prepare_typed_cached(statement.sql, &types).await?, &values).await?;
        let cell = |row: &Row, column: usize| match *row.columns()[column].type_() {
            Type::INT8 => row.try_get::<_, i64>(column).map(Value::from),
            _ => row.try_get::<_, String>(column).map(Value::from),
        };
        Ok(rows
            .iter()
            .map(|row| (0..row.len()).map(|column| cell(row, column)).collect())
            .collect::<Result<_, _>>()?)
    }

    pub(super) async fn write(&self, statements: Vec<Statement>) -> anyhow::Result<bool> {
        let mut client = self.pool.get().await?;
        let transaction = client.transaction().await?;
        for Statement { sql, params, is_guard } in &statements {
            let (values, types) = typed(params);
            if transaction.execute(&transaction.prepare_typed_cached(sql, &types).await?, &values).await? == 0
                && *is_guard
            {
                return Ok(false);
            }
        }
        transaction.commit().await?;
        Ok(true)
    }
}
