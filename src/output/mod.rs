//! What we give users: reports, charts, the parts of a split run, and the saved state.

pub mod atomic;
pub mod columns;
pub mod destination;
pub mod record;
pub mod reports;
pub mod session;
pub mod shards;
pub mod sheet;
pub mod store;
mod stored_substance;
pub mod svg;
pub mod tidy;
mod typeset;
