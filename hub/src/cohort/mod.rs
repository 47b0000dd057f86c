//! What those who opt in can learn from each other. Nothing is said of fewer than ten other people.

mod insights;
mod parquet;
mod suggestions;
mod traits;

pub use self::insights::insights;
pub use self::parquet::write_parquet;
pub use self::traits::Traits;
