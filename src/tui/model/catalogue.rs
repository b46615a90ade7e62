//! Everything that the search can find. It is drawn from the tables that define those things.

use super::glossary::TERMS;
use super::view::View;
use crate::diagrams::curves::Landmark;
use crate::figures::convergence::Study;
use crate::figures::heat::Chart;
use crate::figures::isotherm::Diagram;
use crate::figures::modes::Plotted;
use crate::fluid::formula::EXAMPLES;
use crate::fluid::gas::LISTED;
use crate::fluid::{Model, ModelParameter};
use crate::literature::presets::{PRESETS, Preset};
use crate::schemes::scheme::Scheme;
use crate::sphere::held::{Held, Standing};
use crate::stated::quantity::Quantity;
use crate::text::units::shown::Measured;
use crate::thermodynamics::path::Along;
use crate::tui::bindings::{Action, GROUPS, Keymap};

/// What Enter does with an item.
#[derive(Clone, Copy, Debug)]
pub enum Command {
    Act(Action),
    Load(&'static Preset),
    Profile(Plotted),
    AgainstN(Quantity),
    Isotherm(Diagram),
    Path(Chart),
    Study(Study),
    Show(View),
    /// By its symbol.
    Unit(&'static str),
    Hold(Held),
    Model(Model),
    Scheme(Scheme),
    /// These two open a form with this text in it.
    Formula(&'static str),
    Gas(&'static str),
    /// A term is only read.
    Nothing,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub group: &'static str,
    /// Its keys, its name or its symbol.
    pub name: String,
    pub words: String,
    pub command: Command,
}

fn item(group: &'static str, name: &str, words: impl Into<String>, command: Command) -> Item {
    Item {
        group,
        name: name.into(),
        words: words.into(),
        command,
    }
}

pub fn presets() -> Vec<Item> {
    let of_preset = |preset: &'static Preset| {
        item(
            preset.subject,
            preset.name,
            preset.shows,
            Command::Load(preset),
        )
    };
    PRESETS.iter().map(of_preset).collect()
}

pub fn models() -> Vec<Item> {
    let of_model = |&each: &Model| {
        item(
            "Models",
            each.title(),
            each.description().summary,
            Command::Model(each),
        )
    };
    Model::ALL.iter().map(of_model).collect()
}

pub fn units() -> Vec<Item> {
    let of_group = |(group, symbols): (&'static str, &'static [&'static str])| {
        symbols.iter().map(move |&symbol| {
            let words = format!("show each {} in this unit", group.to_lowercase());
            item(group, symbol, words, Command::Unit(symbol))
        })
    };
    Measured::choices().into_iter().flat_map(of_group).collect()
}

pub fn everything(keymap: &Keymap) -> Vec<Item> {
    [
        actions(keymap),
        charts(),
        choices(),
        presets(),
        terms(),
        units(),
    ]
    .concat()
}

fn actions(keymap: &Keymap) -> Vec<Item> {
    let mut items = Vec::new();
    for group in GROUPS {
        for binding in group.bindings {
            let keys = Vec::from_iter(keymap.keys(binding.action).map(|key| key.to_string()));
            items.push(item(
                group.title,
                &keys.join(" "),
                binding.help,
                Command::Act(binding.action),
            ));
        }
    }
    items
}

fn charts() -> Vec<Item> {
    let chart = |[_, words]: [&str; 2], against: &str, command| {
        let words = words.trim_start_matches("the ");
        item(
            "Every chart",
            "chart",
            format!("show the {words}{against}"),
            command,
        )
    };
    let profiles = Plotted::all()
        .into_iter()
        .map(|each| chart(each.names(), " against the radius", Command::Profile(each)));
    let paths = [Along::Temperature, Along::Volume]
        .into_iter()
        .flat_map(Chart::of)
        .map(|each| {
            let against = match (each, each.along()) {
                (Chart::Of(..), Along::Temperature) => " against the temperature",
                (Chart::Of(..), Along::Volume) => " against the volume",
                _ => " as the sphere is heated or squeezed",
            };
            chart(each.names(), against, Command::Path(each))
        });
    let of_fluids = [
        (["phases", "phase diagram"], View::Phases),
        (
            ["map", "map of which fluids have several equilibria"],
            View::Map,
        ),
    ];
    let curves = Quantity::against_n().into_iter().map(|each| {
        chart(
            each.names(),
            " of spheres of every size",
            Command::AgainstN(each),
        )
    });
    let isotherms =
        Diagram::ALL.map(|each| chart(each.names(), " on the isotherm", Command::Isotherm(each)));
    profiles
        .chain(curves)
        .chain(paths)
        .chain(isotherms)
        .chain(of_fluids.map(|(names, view)| chart(names, "", Command::Show(view))))
        .chain(Study::ALL.map(|each| chart(each.names(), "", Command::Study(each))))
        .collect()
}

fn choices() -> Vec<Item> {
    let held = Held::ALL.map(|each| {
        item(
            "What is held fixed",
            each.name(),
            each.meaning(),
            Command::Hold(each),
        )
    });
    let formulas = EXAMPLES.iter().map(|each| {
        let words = format!(
            "type the equation {} = {}",
            each.form.parameter().symbol,
            each.text
        );
        item("Formulas", each.name, words, Command::Formula(each.text))
    });
    let schemes = Scheme::ALL.iter().map(|&each| {
        item(
            "Schemes",
            each.name(),
            each.meaning(),
            Command::Scheme(each),
        )
    });
    let gases = LISTED.iter().map(|gas| {
        item(
            "Real gases",
            gas.formula,
            format!("state a sphere of {}", gas.name),
            Command::Gas(gas.name),
        )
    });
    held.into_iter()
        .chain(models())
        .chain(formulas)
        .chain(schemes)
        .chain(gases)
        .collect()
}

fn terms() -> Vec<Item> {
    let standings = Standing::ALL.map(|each| (each.name(), each.meaning()));
    let landmarks = Landmark::NAMED.map(|each| (each.word(), each.meaning()));
    let defined = TERMS.iter().copied().chain(standings).chain(landmarks);
    let symbols = Quantity::ALL.iter().map(|quantity| {
        let entry = quantity.entry();
        let words = match entry.symbols {
            [pure, real] if pure == real => entry.words.into(),
            [_, real] => format!("{}, which is {real} in real units", entry.words),
        };
        item("Symbols", entry.symbols[0], words, Command::Nothing)
    });
    let of_models =
        ModelParameter::all().map(|own| item("Symbols", own.symbol, own.words, Command::Nothing));
    defined
        .map(|(term, meaning)| item("Terms", term, meaning, Command::Nothing))
        .chain(symbols)
        .chain(of_models)
        .collect()
}
