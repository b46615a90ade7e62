//! The one table of flags that are no input of a sphere. The command line and Python both read it.

use crate::figures::convergence::Study;
use crate::figures::modes::Plotted;
use crate::fitting::settings::Setting;
use crate::input::key::{Group, Key};
use crate::stated::quantity::Quantity;
use crate::text::choice::names;

/// Those that are about one sphere or fluid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Solve,
    Compare,
    Saturation,
    Curve,
    Phases,
    Fit,
    Dashboard,
}

names! {
    Command, typed as "command" {
        Solve: "solve",
        Compare: "compare",
        Saturation: "saturation",
        Curve: "curve",
        Phases: "phases",
        Fit: "fit",
        Dashboard: "dashboard",
    }
}

use Command::{Compare, Curve, Dashboard, Fit, Phases, Saturation, Solve};

impl Command {
    pub fn keys(self) -> impl Iterator<Item = Key> + Clone {
        Key::all().filter(move |&key| match key.entry().group {
            Group::Insulation => matches!(self, Solve | Dashboard),
            Group::Surroundings => self != Fit,
            Group::Solver => {
                !matches!(self, Curve | Phases | Fit) && (self, key) != (Compare, Key::Scheme)
            }
            _ => true,
        })
    }

    pub fn flags(self) -> impl Iterator<Item = Flag> + Clone {
        (ALL.iter().copied()).filter(move |flag| flag.entry().commands.contains(&self))
    }
}

/// What follows a flag. Each has the word that stands for its value in the help.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Nothing,
    Word(&'static str),
    /// It may start with a minus sign.
    Number(&'static str),
    /// The flag may be repeated.
    Several(&'static str),
}

pub struct Entry {
    /// As a keyword. With `-` for `_`, it is the flag.
    pub name: &'static str,
    pub takes: Takes,
    /// In the help.
    pub heading: &'static str,
    commands: &'static [Command],
    pub needs_chart: bool,
    help: &'static str,
}

macro_rules! flags {
    ($($variant:ident: $name:literal, $takes:expr, $heading:ident, $commands:expr, $help:literal;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Flag {
            $($variant,)+
        }

        const ALL: &[Flag] = &[$(Flag::$variant),+];

        impl Flag {
            pub fn entry(self) -> Entry {
                match self {
                    $(Self::$variant => Entry {
                        name: $name,
                        takes: $takes,
                        heading: $heading.0,
                        commands: &$commands,
                        needs_chart: $heading.1,
                        help: $help,
                    },)+
                }
            }
        }
    };
}

// The parts of the help: each with its heading, and whether its flags need a chart.
const CASE: (&str, bool) = ("Case", false);
const SOLVER: (&str, bool) = ("Solver", false);
const DATA: (&str, bool) = ("Measurements", false);
const OUTPUT: (&str, bool) = ("Output", false);
const CHART: (&str, bool) = ("Chart", true);
/// These also make a remark or change the data.
const CHART_OR_DATA: (&str, bool) = ("Chart", false);

const EVERY: [Command; 7] = [Solve, Compare, Saturation, Curve, Phases, Fit, Dashboard];
const QUESTIONS: [Command; 6] = [Solve, Compare, Saturation, Curve, Phases, Fit];
const WITH_DATA: [Command; 3] = [Solve, Fit, Dashboard];

use Takes::{Nothing, Number, Several, Word};

// An entry is: its variant, name, value, part of the help, commands and help.
flags! {
    Preset: "preset", Word("NAME"), CASE, EVERY,
        "A ready-made case, such as paper; an unknown name lists them";
    SaveCase: "save_case", Word("FILE"), CASE, EVERY,
        "Also write the case to a TOML file";
    MaxN: "max_n", Number("N"), CASE, [Curve, Phases],
        "Follow the curves up to this N. Without it they go to 5, and a chart is framed on the landmarks";
    Along: "along", Word("WHAT"), CASE, [Curve],
        "Rather than change N, heat or squeeze the case's own sphere, or vary its mass under its wall pressure: temperature, volume or mass";
    From: "from", Number("FACTOR"), CASE, [Curve],
        "The least temperature or volume, over the case's own; with a real gas also such as 3K [default: past all landmarks]";
    To: "to", Number("FACTOR"), CASE, [Curve],
        "The greatest temperature, volume or mass";
    Coldest: "from", Number("FACTOR"), CASE, [Phases],
        "The least temperature, over the fluid's own; with a real gas also such as 80K [default: past the end of the transitions]";
    Hottest: "to", Number("FACTOR"), CASE, [Phases],
        "The greatest temperature";

    Data: "data", Word("DATA"), DATA, WITH_DATA,
        "A table with a radius, and a column_density, signal, density or circular_speed, and perhaps an error. A file of SPARC's works as it is";
    Columns: "columns", Word("NAMES"), DATA, WITH_DATA,
        "The names of all the table's columns, such as 'radius (arcsec),signal (mag)'. They replace those in its header, if it has one";
    Encoding: "encoding", Word("ENCODING"), DATA, WITH_DATA,
        "The code page of a table that is not Unicode [default: windows-1252]";
    Distance: "distance", Number("DISTANCE"), DATA, WITH_DATA,
        "Such as 125pc. It turns the table's angles into lengths";
    Conversion: "conversion", Number("COLUMN_DENSITY"), DATA, WITH_DATA,
        "The column density for one unit of the signal, such as '9.4e20 cm-2'";
    Beam: "beam", Number("WIDTH"), DATA, WITH_DATA,
        "The full width at half maximum of the beam that blurs a cloud, such as 10arcsec";
    Offset: "offset", Number("LEVEL"), DATA, WITH_DATA,
        "A constant level under the measurements, in the table's unit [default: 0]";
    Innermost: "from", Number("RADIUS"), DATA, WITH_DATA,
        "The least radius to use, such as 5arcsec";
    Outermost: "to", Number("RADIUS"), DATA, WITH_DATA,
        "The greatest radius to use, such as 100arcsec";
    MassToLight: "mass_to_light", Number("RATIO"), DATA, WITH_DATA,
        "Of the disc in a file of SPARC's. Its bulge has 1.4 times as much [default: 0.5]";
    NoContraction: "no_contraction", Nothing, DATA, [Fit, Dashboard],
        "Only add the baryons' squared speed to the halo's. By default the halo also feels their gravity";
    Free: "free", Word("NAMES"), DATA, [Fit, Dashboard],
        "Also fit these, such as offset or mass_to_light. A value that was given for one is then only a start";

    Within: "within", Number("WITHIN"), SOLVER, [Compare],
        "The largest deviation that counts as agreement [default: 10 x the larger of tol and the schemes' error estimates]";
    Convergence: "convergence", Nothing, SOLVER, [Compare],
        "Also measure how each scheme's true error falls with its work, and its order, on one equilibrium";

    Points: "points", Number("POINTS"), OUTPUT, [Solve, Compare],
        "The radii in a profile, from 2 to 1000000; solve's table shows profiles only if this is given [default: 101]";
    Spacing: "spacing", Word("HOW"), OUTPUT, [Solve],
        "Of those radii: even, or log to resolve the centre however small its core is [default: even]";
    Only: "only", Word("WHICH"), OUTPUT, [Solve],
        "Give just one equilibrium, in the data as in the chart: its number, or selected. With drawn, the data has those that the chart draws";
    Details: "details", Nothing, OUTPUT, [Solve],
        "List every quantity of each equilibrium, with all its digits";
    Observables: "observables", Nothing, OUTPUT, [Solve],
        "Add the enclosed mass, the circular speed and the column density to each profile";
    Si: "si", Nothing, OUTPUT, EVERY,
        "Show SI units, and add them to CSV and JSON; needs a real gas";
    Units: "units", Word("LIST"), OUTPUT, EVERY,
        "The units to show, such as AU,Msun,cm-3, or cgs, or pure for pure numbers [default: those that were typed, or else those that suit the size]";
    Pin: "pin", Several("MODEL:ALPHA:BETA:N"), OUTPUT, [Solve, Curve, Dashboard],
        "Add another case to the chart and the data; may be repeated. A real gas is MODEL:GAS:TEMPERATURE:DENSITY:N. End it with #2 to draw its second equilibrium";
    PerfectGas: "perfect_gas", Nothing, OUTPUT, [Solve],
        "Add the perfect gas at the same N";

    Quantity: "quantity", Word("QUANTITY"), CHART_OR_DATA, [Solve, Compare, Saturation, Curve],
        "What to plot";
    Against: "against", Word("WHAT"), CHART, [Curve, Phases],
        "What the x axis has in real units: mass, radius or N [default: radius for curve, and mass for phases]";
    Spiral: "perfect_gas", Word("HOW"), CHART_OR_DATA, [Curve],
        "The perfect gas's spiral on the chart: behind, framed or hidden [default: behind]";
    Equilibrium: "equilibrium", Word("NUMBER"), CHART, [Solve, Compare, Saturation, Fit],
        "The equilibrium that the chart or --convergence is of, counted from 1";
    Alone: "alone", Nothing, CHART, [Solve],
        "Plot only that equilibrium";
    Reference: "reference", Word("REFERENCE"), CHART, [Compare],
        "What the chart measures from: a scheme, or tight for a solution at tol 1e-13 [default: tight]";
    Overlay: "overlay", Nothing, CHART, [Compare],
        "Plot the five profiles themselves instead";
    WorkPrecision: "work_precision", Nothing, CHART, [Compare],
        "Plot each scheme's error against its time instead";
    Plain: "plain", Nothing, CHART, QUESTIONS,
        "Draw it for a journal: no title or caption, italic symbols and minor ticks";
    LogX: "log_x", Nothing, CHART, QUESTIONS,
        "Give the chart a logarithmic x axis";
    LogY: "log_y", Nothing, CHART, QUESTIONS,
        "Give the chart a logarithmic y axis";
    LinearX: "linear_x", Nothing, CHART, QUESTIONS,
        "Keep the x axis linear";
    LinearY: "linear_y", Nothing, CHART, QUESTIONS,
        "Keep the y axis linear";
    XRange: "x_range", Number("LOW:HIGH"), CHART, QUESTIONS,
        "The ends of the x axis, in its own units";
    YRange: "y_range", Number("LOW:HIGH"), CHART, QUESTIONS,
        "The ends of the y axis";
}

/// The pairs that cannot be given together.
pub const CLASHES: [[Flag; 2]; 8] = [
    [Flag::Convergence, Flag::Overlay],
    [Flag::Convergence, Flag::Reference],
    [Flag::Along, Flag::MaxN],
    [Flag::Along, Flag::Against],
    [Flag::WorkPrecision, Flag::Overlay],
    [Flag::WorkPrecision, Flag::Reference],
    [Flag::LinearX, Flag::LogX],
    [Flag::LinearY, Flag::LogY],
];
/// The first of each pair means nothing without the second.
pub const NEEDS: [[Flag; 2]; 2] = [[Flag::From, Flag::Along], [Flag::To, Flag::Along]];

impl Flag {
    /// What it says of a table of measurements, if it says anything.
    pub fn setting(self) -> Option<Setting> {
        let entry = self.entry();
        entry.name.parse().ok().filter(|_| entry.heading == DATA.0)
    }

    /// As it is typed in a shell.
    pub fn typed(self) -> String {
        format!("--{}", self.entry().name.replace('_', "-"))
    }

    pub fn help(self, command: Command) -> String {
        let names = |all: Vec<Quantity>| choices(all.into_iter().map(Quantity::names));
        let charts = match (self, command) {
            (Self::Quantity, Solve) => choices(Plotted::all().into_iter().map(Plotted::names)),
            (Self::Quantity, Compare) => {
                format!(
                    "the differences in {}. With --convergence: {}",
                    names(Quantity::against_radius()),
                    choices(Study::ALL.map(Study::names))
                )
            }
            (Self::Quantity, Curve) => format!(
                "{}. Along the temperature or the volume: any of these, or another quantity of an equilibrium. Along the temperature also temperature (the caloric curve), inverse_temperature, entropy or heat_capacity",
                names(Quantity::against_n())
            ),
            (Self::Quantity, _) => {
                "p or phi against zeta, or the loop of phi against p [default: p]".into()
            }
            _ => return self.entry().help.into(),
        };
        format!("{}: {charts}", self.entry().help)
    }
}

/// For the help: each name with its words. The first is the default.
fn choices(names: impl IntoIterator<Item = [&'static str; 2]>) -> String {
    let names = Vec::from_iter(names);
    let explained = |[name, words]: &[&str; 2]| match name.replace('_', " ") == *words {
        true => name.to_string(),
        false => format!("{name} ({words})"),
    };
    let all: Vec<String> = names.iter().map(explained).collect();
    format!("{} [default: {}]", all.join(", "), names[0][0])
}
