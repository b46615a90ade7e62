//! The dashboard. Data flows one way: key → action → `update` → job → message → `update` → draw.

pub mod app;
pub mod bindings;
mod charts;
mod export;
pub mod glyphs;
mod input;
mod jobs;
mod key;
pub mod model;
mod saver;
mod terminal;
#[cfg(test)]
mod tests;
pub mod theme;
mod update;
mod views;
mod widgets;
mod work;
