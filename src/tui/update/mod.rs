//! How keys and results change the state. Whatever needs I/O is returned as an [`Effect`].

mod actions;
mod background_form;
mod case;
mod effect;
mod fitting;
mod forms;
mod gas_form;
mod movement;
mod outcomes;
mod phases;
mod searching;
mod typing;
mod walking;

pub use actions::{paste, press};
pub use effect::Effect;
pub use forms::{confirm, opened, opened_table, written};
pub use outcomes::receive;
