//! The flags that come from the table of inputs.

use std::marker::PhantomData;

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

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
    InNumbers, "Case": Key::of_groups(&[Group::Substance, Group::Numbers]);
    InRealUnits, "Case in real units":
        Key::of_groups(&[Group::ListedGas, Group::Sphere, Group::OwnGas, Group::Particle]);
    AsObserved, "Case as it is observed": Key::of_groups(&[Group::Observed]);
    OfSurroundings, "Case": Key::of_groups(&[Group::Surroundings]);
    OfEveryRow, "Inputs that have no column": Key::all().filter(|key| key.entry().group != Group::Solver);
    OfSolver, "Solver": Key::of_groups(&[Group::Solver]);
    OfAllSchemes, "Solver": Key::of_groups(&[Group::Solver]).filter(|&key| key != Key::Scheme);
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

impl<S> From<Vec<(Key, String)>> for Flags<S> {
    fn from(given: Vec<(Key, String)>) -> Self {
        Self {
            given,
            selection: PhantomData,
        }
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
        .value_name(
            key.name()
                .rsplit('_')
                .next()
                .unwrap_or_default()
                .to_uppercase(),
        )
        .allow_hyphen_values(!is_name)
        .help(match key {
            Key::Model => models_in_words(),
            _ => entry.help.into(),
        })
}

fn models_in_words() -> String {
    let names = |model: &Model| match model.description().names {
        [name, short, ..] if short.len() <= 3 => format!("{name} ({short})"),
        _ => model.name().into(),
    };
    let all: Vec<String> = Model::ALL.iter().map(names).collect();
    format!("{} [default: {}]", all.join(", "), Model::default())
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
        let typed = |key: Key| Some((key, matches.get_one::<String>(key.name())?.clone()));
        Ok(Vec::from_iter(S::keys().into_iter().filter_map(typed)).into())
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
