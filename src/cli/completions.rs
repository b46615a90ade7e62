//! `isosphere completions`.

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command};
use clap_complete::Shell;

#[cfg(feature = "dashboard")]
use super::dashboard::all_charts;
use crate::figures::agreement::Reference;
use crate::figures::curves::Spiral;
use crate::figures::heat::Chart;
use crate::figures::isotherm::Diagram;
use crate::figures::modes::Plotted;
use crate::fluid::Model;
use crate::fluid::gas::LISTED;
use crate::literature::presets::PRESETS;
use crate::output::record::Format;
use crate::schemes::scheme::Scheme;
use crate::sphere::held::Held;
use crate::stated::quantity::Quantity;
use crate::thermodynamics::path::Along;
#[cfg(feature = "dashboard")]
use crate::tui::glyphs::Glyphs;
#[cfg(feature = "dashboard")]
use crate::tui::model::view::View;

pub fn write(shell: Shell, command: Command, out: &mut Vec<u8>) {
    let mut command = with_values(command).mut_subcommands(with_values);
    clap_complete::generate(shell, &mut command, "isosphere", out);
}

/// The real parsers also take aliases and other spellings, so the lists of values are added only
/// here.
fn with_values(command: Command) -> Command {
    let name = command.get_name().to_string();
    command.mut_args(|flag| match values_of(&name, &flag) {
        Some(values) => flag.value_parser(PossibleValuesParser::new(values)),
        None => flag,
    })
}

fn values_of(command: &str, flag: &Arg) -> Option<Vec<&'static str>> {
    let names = |all: Vec<Quantity>| all.into_iter().map(Quantity::name);
    let charts = Chart::ALL.map(|chart| chart.names()[0]);
    Some(match (flag.get_long()?, command) {
        ("scheme", _) => Scheme::ALL.iter().map(|scheme| scheme.name()).collect(),
        ("reference", _) => Scheme::ALL
            .iter()
            .map(|scheme| scheme.name())
            .chain([Reference::Tight.name()])
            .collect(),
        ("perfect-gas", "curve") => Spiral::ALL.map(Spiral::name).into(),
        ("preset", _) => PRESETS.iter().map(|preset| preset.name).collect(),
        ("model", _) => Model::ALL.iter().map(|model| model.name()).collect(),
        ("along", _) => [Along::Temperature, Along::Volume].map(Along::name).into(),
        ("fixed", _) => Held::ALL.map(Held::name).into(),
        ("format", _) => Format::ALL.map(Format::name).into(),
        #[cfg(feature = "dashboard")]
        ("view", _) => View::ALL.map(View::name).into(),
        #[cfg(feature = "dashboard")]
        ("glyphs", _) => Glyphs::ALL.map(Glyphs::name).into(),
        // A name of two words would need quotes.
        ("gas", _) => LISTED
            .map(|gas| {
                if gas.name.contains(' ') {
                    gas.formula
                } else {
                    gas.name
                }
            })
            .into(),
        ("quantity", "solve") => Plotted::all().iter().map(|each| each.names()[0]).collect(),
        ("quantity", "compare") => names(Quantity::against_radius()).collect(),
        ("quantity", "curve") => names(Quantity::against_n()).chain(charts).collect(),
        ("quantity", "saturation") => Diagram::ALL.map(|diagram| diagram.names()[0]).into(),
        #[cfg(feature = "dashboard")]
        ("quantity", _) => all_charts().iter().map(|[name, _]| *name).collect(),
        _ => return None,
    })
}
