//! Finding every equilibrium of a case. Nothing here knows of the five schemes.

mod central_series;
pub mod family;
pub mod integration;
pub mod root_bracket;
pub mod survey;
pub mod trajectory;
