//! Runs the real hub program, and talks to it on loopback. `postgres.sh` runs the same tests on PostgreSQL.

mod access;
mod cohort;
mod copy;
mod database;
mod friends;
mod limits;
mod operator;
mod routes;
mod support;
