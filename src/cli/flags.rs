//! The flags that come from the table of inputs, and from the table of other flags.

use std::ffi::OsString;
use std::marker::PhantomData;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

use crate::asking::{self, Asked, Flag, Takes};
use crate::error::Error;
use crate::fluid::Model;
use crate::input::key::{Group, Key};
use crate::input::partial_case::PartialCase;

/// Which inputs a command takes.
pub trait Selection {
    const HEADING: &str;
    fn keys() -> Vec<Key>;
}

macro_rules! selections {
    ($($name:ident, $heading:literal: $keys:expr;)+) => {$(
        #[derive(Default, PartialEq)]
        pub struct $name;

        impl Selection for $name {
            const HEADING: &str = $heading;
            fn keys() -> Vec<Key> {
                Vec::from_iter($keys)
            }
        }
    )+};
}

selections! {
    OfSubstance, "Case": Key::of_groups(&[Group::Substance]);
    OfEveryRow, "Inputs that have no column": Key::of_rows().filter(|key| key.entry().group != Group::Solver);
    OfSolver, "Solver": Key::of_groups(&[Group::Solver]);
}

/// Values are kept as text, so that flags, files and forms all share one reader.
#[derive(Default, PartialEq)]
pub struct Flags<S> {
    pub given: Vec<(Key, String)>,
    selection: PhantomData<S>,
}

impl<S> Flags<S> {
    pub fn read(&self) -> Result<PartialCase, Error> {
        PartialCase::of_entries(self.given.clone())
    }
}

fn flag(key: Key) -> Arg {
    let entry = key.entry();
    // N has a long name too, beside its short one.
    let (name, short) = match key {
        Key::N => (entry.names[1], Some('N')),
        _ => (key.name(), None),
    };
    let is_name = matches!(key, Key::Model | Key::Gas | Key::Fixed | Key::Scheme);
    Arg::new(key.name())
        .long(name.replace('_', "-"))
        .short(short)
        .visible_aliases(entry.names.get(1).filter(|_| key == Key::SoundSpeed))
        .value_name(
            key.name()
                .rsplit('_')
                .next()
                .unwrap_or_default()
                .to_uppercase(),
        )
        .allow_hyphen_values(!is_name)
        .help(match key {
            Key::Model => models_in_words(Model::default()),
            _ => entry.help.into(),
        })
}

fn models_in_words(default: Model) -> String {
    let names = |model: &Model| match model.description().names {
        [name, short, ..] if short.len() <= 3 => format!("{name} ({short})"),
        _ => model.name().into(),
    };
    let all: Vec<String> = Model::ALL.iter().map(names).collect();
    format!("{} [default: {default}]", all.join(", "))
}

impl<S: Selection> Args for Flags<S> {
    fn augment_args(command: Command) -> Command {
        command
            .next_help_heading(S::HEADING)
            .args(S::keys().into_iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<S: Selection> FromArgMatches for Flags<S> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self {
            given: typed(S::keys(), matches),
            selection: PhantomData,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

fn typed(keys: impl IntoIterator<Item = Key>, matches: &ArgMatches) -> Vec<(Key, String)> {
    let with_text = |key: Key| Some((key, matches.get_one::<String>(key.name())?.clone()));
    keys.into_iter().filter_map(with_text).collect()
}

/// Clap tells commands apart only by their types.
pub trait Which {
    const COMMAND: asking::Command;
}

macro_rules! commands {
    ($($name:ident),+) => {$(
        pub struct $name;

        impl Which for $name {
            const COMMAND: asking::Command = asking::Command::$name;
        }
    )+};
}

commands!(Solve, Compare, Saturation, Curve, Phases, Fit);
#[cfg(feature = "dashboard")]
commands!(Dashboard);

/// A case file, the inputs and the other flags of a command that is about one sphere.
pub struct Asking<C> {
    pub asked: Asked,
    command: PhantomData<C>,
}

impl<C: Which> Default for Asking<C> {
    fn default() -> Self {
        Self {
            asked: Asked::new(C::COMMAND),
            command: PhantomData,
        }
    }
}

impl<C> PartialEq for Asking<C> {
    fn eq(&self, other: &Self) -> bool {
        self.asked == other.asked
    }
}

const FILE: &str = "file";

fn heading(key: Key) -> &'static str {
    match key.entry().group {
        Group::Substance | Group::Numbers | Group::Surroundings | Group::Insulation => "Case",
        Group::ListedGas | Group::Sphere | Group::OwnGas | Group::Particle => "Case in real units",
        Group::Observed | Group::Indirect => "Case as it is observed",
        Group::Background => "Background",
        Group::Solver => "Solver",
    }
}

fn other_flag(flag: Flag, command: asking::Command) -> Arg {
    let entry = flag.entry();
    if (flag, command) == (Flag::Data, asking::Command::Fit) {
        let table = Arg::new(entry.name)
            .value_name("DATA")
            .required(true)
            .index(1);
        return table
            .help(flag.help(command))
            .help_heading(entry.heading)
            .value_parser(value_parser!(OsString));
    }
    let named = Arg::new(entry.name)
        .long(entry.name.replace('_', "-"))
        .help(flag.help(command))
        .help_heading(match (entry.heading, command) {
            ("Output", asking::Command::Dashboard) => "Dashboard",
            (own, _) => own,
        })
        .value_parser(value_parser!(OsString));
    match entry.takes {
        Takes::Nothing => (named.action(ArgAction::Set).num_args(0)).default_missing_value(""),
        Takes::Word(value) => named.value_name(value),
        Takes::Number(value) => named.value_name(value).allow_hyphen_values(true),
        Takes::Several(value) => named.value_name(value).action(ArgAction::Append),
    }
}

impl<C: Which> Args for Asking<C> {
    fn augment_args(command: Command) -> Command {
        let file = Arg::new(FILE)
            .value_name("FILE")
            .index(1 + usize::from(C::COMMAND == asking::Command::Fit))
            .value_parser(value_parser!(PathBuf))
            .help("A TOML case file; flags override it")
            .help_heading("Case");
        let input = |key| match (key, C::COMMAND) {
            (Key::Model, asking::Command::Fit) => flag(key).help(models_in_words(Model::Perfect)),
            _ => flag(key),
        };
        let inputs = (C::COMMAND.keys()).map(|key| input(key).help_heading(heading(key)));
        let others = C::COMMAND.flags().map(|flag| other_flag(flag, C::COMMAND));
        match C::COMMAND {
            // Its help starts with the table, since it needs little else.
            asking::Command::Fit => command.args(others).arg(file).args(inputs),
            _ => command.arg(file).args(inputs).args(others),
        }
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<C: Which> FromArgMatches for Asking<C> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let values = |flag: Flag| {
            let texts = matches
                .get_many::<OsString>(flag.entry().name)
                .into_iter()
                .flatten();
            texts.map(move |text| (flag, text.clone()))
        };
        let mut asking = Self::default();
        asking.asked.file = matches.get_one(FILE).cloned();
        asking.asked.inputs = typed(C::COMMAND.keys(), matches);
        asking.asked.flags = C::COMMAND.flags().flat_map(values).collect();
        Ok(asking)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|asking| *self = asking)
    }
}
