//! Token buckets. Each hub process keeps its own.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

/// Past this many, the buckets that are full again are forgotten.
const MOST_BUCKETS: usize = 50_000;

#[derive(Debug, Clone, Copy)]
pub struct Rate {
    pub a_second: f64,
    pub burst: f64,
}

/// How much has been used and has not yet drained.
#[derive(Debug, Clone, Copy)]
pub struct Bucket(f64, Instant);

impl Bucket {
    pub fn new() -> Self {
        Self(0.0, Instant::now())
    }

    fn level(&self, rate: Rate) -> f64 {
        (self.0 - self.1.elapsed().as_secs_f64() * rate.a_second).max(0.0)
    }

    /// A negative cost gives some back.
    pub fn take(&mut self, rate: Rate, cost: f64) -> bool {
        let level = self.level(rate) + cost;
        if level <= rate.burst {
            *self = Self(level, Instant::now());
        }
        level <= rate.burst
    }
}

pub struct Limiter<Key>(Rate, Mutex<HashMap<Key, Bucket>>);

impl<Key: Hash + Eq> Limiter<Key> {
    pub fn new(rate: Rate) -> Self {
        Self(rate, Mutex::default())
    }

    pub fn take(&self, key: Key, cost: f64) -> bool {
        let mut buckets = self.1.lock().unwrap_or_else(PoisonError::into_inner);
        if buckets.len() >= MOST_BUCKETS && buckets.len() == buckets.capacity() {
            buckets.retain(|_, bucket| bucket.level(self.0) > 0.0);
        }
        buckets.entry(key).or_insert_with(Bucket::new).take(self.0, cost)
    }
}
