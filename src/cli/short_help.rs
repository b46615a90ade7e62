//! `-h` shows what a first command needs, and `--help` shows everything.

use clap::{Arg, Command};

#[rustfmt::skip]
const COMMON_FLAGS: &[&str] = &[
    "preset", "model", "alpha", "beta", "gravitational-number",
    "gas", "temperature", "radius", "mass", "density",
    "sound-speed", "molar-mass", "wall-pressure", "emden-radius",
    "along", "resume", "shard", "format", "output", "plot",
];

/// A heading and two examples.
const LINES_OF_EXAMPLES: usize = 3;

fn is_rare(flag: &Arg) -> bool {
    flag.get_long()
        .is_some_and(|name| !COMMON_FLAGS.contains(&name))
}

pub fn shortened(command: Command) -> Command {
    let command = command.mut_subcommands(shortened);
    let Some(examples) = command.get_after_help().map(ToString::to_string) else {
        return command;
    };
    let first = Vec::from_iter(examples.lines().take(LINES_OF_EXAMPLES)).join("\n");
    command
        .after_help(format!("{first}\n\n--help lists every option."))
        .after_long_help(examples)
        .mut_args(|flag| {
            let is_hidden = is_rare(&flag);
            flag.hide_short_help(is_hidden)
        })
}
