//! The parts of a `batch` or a `map` that was split among jobs, and joining them again.

pub mod audit;
pub mod fingerprint;
pub mod label;
pub mod part;
pub mod shard;
