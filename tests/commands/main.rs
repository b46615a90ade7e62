//! The commands, as scripts use them.

mod answers;
mod background;
mod cluster;
mod figures;
mod fitting;
mod fluids;
mod formats;
mod indirect;
mod inputs;
mod manual;
mod observed;
mod outputs;
mod phases;
mod run;
mod second_release;
mod shards;
mod statements;
mod table_units;
mod thermodynamics;
mod third_release;
