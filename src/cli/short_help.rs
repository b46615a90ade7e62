//! `-h` shows what a first command needs, and `--help` shows everything.

use clap::{Arg, Command};

#[rustfmt::skip]
const COMMON_FLAGS: &[&str] = &[
    "preset", "model", "alpha", "beta", "gravitational-number",
    "gas", "temperature", "radius", "mass", "density",
    "along", "resume", "shard", "format", "output", "plot",
];

/// With these, an observer's first question takes one command.
#[rustfmt::skip]
const COMMON_IN: [(&str, &[&str]); 2] = [
    ("solve", &["molar-mass", "wall-pressure", "emden-radius", "sound-speed", "only", "units"]),
    ("batch", &["molar-mass", "details"]),
];

/// A fit is given next to nothing of its sphere.
#[rustfmt::skip]
const COMMON_IN_FIT: [&str; 13] = [
    "columns", "distance", "conversion", "beam", "to", "no-contraction", "free", "model", "temperature",
    "molar-mass", "save-case", "format", "plot",
];

/// A heading and two examples.
const LINES_OF_EXAMPLES: usize = 3;

fn is_rare(flag: &Arg, command: &str) -> bool {
    let is_common = |name| {
        if command == "fit" {
            return COMMON_IN_FIT.contains(&name);
        }
        let own = COMMON_IN.iter().filter(|(own, _)| *own == command);
        own.flat_map(|(_, flags)| *flags)
            .chain(COMMON_FLAGS)
            .any(|common| *common == name)
    };
    flag.get_long().is_some_and(|name| !is_common(name))
}

pub fn shortened(command: Command) -> Command {
    let command = command.mut_subcommands(shortened);
    let Some(examples) = command.get_after_help().map(ToString::to_string) else {
        return command;
    };
    let name = command.get_name().to_string();
    let first = Vec::from_iter(examples.lines().take(LINES_OF_EXAMPLES)).join("\n");
    command
        .after_help(format!("{first}\n--help lists every option."))
        .after_long_help(examples)
        .mut_args(|flag| {
            let is_hidden = is_rare(&flag, &name);
            flag.hide_short_help(is_hidden)
        })
}
