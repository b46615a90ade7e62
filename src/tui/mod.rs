//! The dashboard. Data flows one way: key → action → `update` → job → message → `update` → draw.

pub mod app;
pub mod bindings;
mod charts;
mod decoder;
mod export;
pub mod glyphs;
mod jobs;
mod key;
mod link;
pub mod model;
mod saver;
mod signals;
mod terminal;
#[cfg(test)]
mod tests;
pub mod theme;
mod update;
mod views;
mod widgets;
