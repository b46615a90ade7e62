//! What a user asks, whether by flags or by keys.

pub mod work;
