//! `isosphere` without a command.

use std::io::{self, IsTerminal};

use clap::Args;

use super::answering::save;
use super::exit::{Outcome, Status, Stop, say_all};
use super::flags::{Asking, Dashboard};
use crate::asking::{Asked, Flag, PIN_WITHOUT_GAS, ignored};
use crate::error::Error;
use crate::figures::cases::Choice;
use crate::figures::convergence::Study;
use crate::figures::heat::Chart;
use crate::figures::isotherm::Diagram;
use crate::figures::modes::Plotted;
use crate::figures::size::Size;
use crate::fitting::problem::Problem;
use crate::input::key::Group;
use crate::input::partial_case::{Need, PartialCase};
use crate::input::pin::Pin;
use crate::input::settings::Settings;
use crate::output::session::Session;
use crate::output::store::Store;
use crate::stated::quantity::Quantity;
use crate::stated::units::UnitSystem;
use crate::system::threads::{allowed_cores, parse_threads};
use crate::text::choice::pick;
use crate::text::spelling::{Terminal, locale_is_unicode};
use crate::thermodynamics::path::Along;
use crate::tui::app::{self, Ending, Launch};
use crate::tui::bindings::Keymap;
use crate::tui::glyphs::Glyphs;
use crate::tui::model::measured::OpenTable;
use crate::tui::model::state::{Look, State};
use crate::tui::model::view::View;
use crate::tui::theme::Theme;

/// A login node has many cores, and many users.
const MOST_DEFAULT_THREADS: usize = 4;

#[derive(Args, Default, PartialEq)]
pub struct Arguments {
    #[command(flatten)]
    asking: Asking<Dashboard>,
    /// Solver threads [default: the cores, up to 4]
    #[arg(long, value_parser = parse_threads, allow_hyphen_values = true, help_heading = "Solver")]
    threads: Option<usize>,
    /// Bring back the last case, scheme, view and pins
    #[arg(long, help_heading = "Dashboard")]
    resume: bool,
    /// solve, compare, curves, isotherm, phases, map, heat or fit
    #[arg(long, help_heading = "Dashboard")]
    view: Option<View>,
    /// What the view's chart shows, named as for --plot
    #[arg(long, value_parser = quantity, help_heading = "Dashboard")]
    quantity: Option<String>,
    /// Its x axis: mass, radius or N in Curves and Phases, and temperature or volume in Heat
    #[arg(long, value_parser = against, help_heading = "Dashboard")]
    against: Option<String>,
    /// terminal, dark, light, colour-blind, mono, or a theme file
    #[arg(long, help_heading = "Terminal")]
    theme: Option<String>,
    /// braille, blocks (for a font without Braille) or ascii
    #[arg(long, help_heading = "Terminal")]
    glyphs: Option<Glyphs>,
}

/// The names and words of the charts of every view.
pub fn all_charts() -> Vec<[&'static str; 2]> {
    let against_radius = Plotted::all().into_iter().map(Plotted::names);
    let against_n = Quantity::against_n().into_iter().map(Quantity::names);
    // A path's pressure is the first `p`, by its other name.
    let of_paths = (Chart::of(Along::Temperature).into_iter())
        .filter(|chart| chart.axes()[1] != Quantity::WallPressure);
    let others = [Diagram::Loop.names()]
        .into_iter()
        .chain(of_paths.map(Chart::names))
        .chain(Study::ALL.map(Study::names));
    let mut all: Vec<[&str; 2]> = Vec::new();
    for names in against_radius.chain(against_n).chain(others) {
        all.extend((!all.contains(&names)).then_some(names));
    }
    all
}

fn quantity(name: &str) -> Result<String, Error> {
    pick("quantity", name, all_charts(), |names| *names).map(|names| names[0].into())
}

fn against(name: &str) -> Result<String, Error> {
    let paths = [Along::Temperature, Along::Volume].map(Along::name);
    let all = [&Size::ALL.map(Size::name)[..], &paths].concat();
    pick("x axis", name, all, |&own| [own]).map(String::from)
}

impl Arguments {
    /// Whether it says anything of the sphere.
    fn has_case(&self) -> bool {
        let asked = &self.asking.asked;
        asked.file.is_some()
            || asked.has(Flag::Preset)
            || (asked.inputs.iter()).any(|(key, _)| key.entry().group != Group::Solver)
    }

    /// A case file that does not exist, which may be a mistyped command.
    pub fn missing_file(&self) -> Option<&str> {
        (self.asking.asked.file)
            .as_deref()
            .filter(|path| !path.exists())?
            .to_str()
    }
}

pub fn run(arguments: &Arguments, ascii: bool) -> Outcome {
    let settings = Settings::load()?;
    let look = look(arguments, &settings, ascii)?;
    let mut store = Store::new();
    let saved = store
        .as_mut()
        .filter(|_| arguments.resume)
        .map_or(Ok(None), Store::load);
    let warning = match &saved {
        Ok(None) if arguments.resume => Some("There is no saved state to resume.".to_string()),
        other => other.as_ref().err().map(ToString::to_string),
    };
    let asked = &arguments.asking.asked;
    let problem = asked.problem()?;
    let remarks = problem
        .as_ref()
        .map(Problem::observation)
        .transpose()?
        .map(|own| own.remarks);
    let saved = saved.ok().flatten();
    let (session, is_fitted) = match (
        session(arguments, asked, &settings, saved.clone()),
        &problem,
    ) {
        // Inputs that leave something out are completed by a fit.
        (Err(_), Some(_)) => {
            let mut bare = asked.clone();
            bare.inputs
                .retain(|(key, _)| key.entry().group == Group::Solver);
            bare.flags
                .retain(|(flag, _)| !matches!(flag, Flag::Units | Flag::Si | Flag::SaveCase));
            (
                session(arguments, &Asked { file: None, ..bare }, &settings, saved)?,
                true,
            )
        }
        (whole, _) => (whole?, false),
    };
    let restored = match problem {
        Some(_) => None,
        None => OpenTable::restored(&session.table, &session.scenario),
    };
    let mut state = State::new(session, look);
    state.table = problem.as_ref().map(OpenTable::from);
    match restored {
        // A new fit would undo the flags that change the resumed case.
        Some(Ok(table)) if arguments.has_case() => {
            state.table = Some(OpenTable {
                asked: None,
                ..table
            })
        }
        Some(Ok(table)) => state.table = Some(table),
        Some(Err(error)) => state.warn(error.to_string()),
        None => {}
    }
    if let Some((problem, table)) = problem.zip(state.table.as_mut()) {
        table.asked = is_fitted.then(|| problem.into());
        state.show(arguments.view.unwrap_or(View::Fit));
    }
    state.choice = (arguments.asking.asked.preset()?).and_then(|preset| Choice::of_preset(&preset));
    for warning in unused_flags(arguments, ascii, &state)
        .into_iter()
        .chain(warning)
        .chain(remarks.into_iter().flatten())
    {
        state.warn(warning);
    }
    if std::env::var_os("TERM").is_some_and(|name| name == "dumb") && io::stdout().is_terminal() {
        return Err(Error::Input(
            "the dashboard cannot draw on a terminal with TERM=dumb; use 'isosphere solve'".into(),
        )
        .into());
    }
    if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        return Err(Error::Input(
            "the dashboard needs a terminal (with ssh, add -t). Without one, use 'isosphere solve'"
                .into(),
        )
        .into());
    }
    let threads = arguments
        .threads
        .unwrap_or_else(|| allowed_cores().clamp(2, MOST_DEFAULT_THREADS));
    let is_bare = !arguments.has_case()
        && asked.inputs.is_empty()
        && arguments.view.is_none()
        && !asked.has(Flag::Pin)
        && !asked.has(Flag::Data);
    if let Some(last) = store
        .as_ref()
        .filter(|_| is_bare && !arguments.resume)
        .and_then(Store::peek)
    {
        state.offer(last);
    }
    match app::run(Launch {
        state,
        threads,
        store,
        is_bare,
    }) {
        Ok(Ending::Quit) => Ok(Status::Answered),
        Ok(Ending::Signal(signal)) => Ok(Status::Signal(signal.as_raw() as u8)),
        Err(error) => Err(Stop::failed("the dashboard stopped".into(), &error, None)),
    }
}

fn unused_flags(arguments: &Arguments, ascii: bool, state: &State) -> Vec<String> {
    let is_on_the_chart = |name: &String| match state.view {
        View::Map => false,
        View::Heat => {
            name.parse() == Ok(state.display.heat.chart) || name == state.question(0).chart_name()
        }
        _ => name == state.question(0).chart_name(),
    };
    let checks = [
        (
            ascii
                && arguments
                    .glyphs
                    .is_some_and(|glyphs| glyphs != Glyphs::Ascii),
            "--glyphs",
            "with --ascii",
        ),
        (
            !arguments.quantity.iter().all(is_on_the_chart),
            "--quantity",
            "in this view, which has no such chart",
        ),
        (
            arguments.against.is_some() && !state.view.is_summed_up(),
            "--against",
            "in this view, whose x axis cannot be changed",
        ),
        (
            state.display.units != UnitSystem::Pure
                && arguments.asking.asked.has(Flag::Pin)
                && state.pins.iter().any(|pin| pin.scenario.physical.is_none()),
            "--pin",
            PIN_WITHOUT_GAS,
        ),
    ];
    checks
        .into_iter()
        .filter(|(is_unused, ..)| *is_unused)
        .map(|(_, flag, why)| ignored(flag, why))
        .collect()
}

/// Flags beat the saved session, which beats the settings.
fn session(
    arguments: &Arguments,
    asked: &Asked,
    settings: &Settings,
    saved: Option<Session>,
) -> Result<Session, Stop> {
    let of_saved = saved
        .iter()
        .flat_map(|saved| PartialCase::entries(&saved.scenario, &saved.options));
    let base = PartialCase::of_entries(of_saved)?;
    let asked = Asked {
        usual: saved
            .as_ref()
            .map_or(settings.options, |saved| saved.options),
        ..asked.clone()
    };
    let stated = asked.stated_over(base, Need::Anything)?;
    let (mut scenario, options) = (stated.scenario, stated.options);
    say_all(stated.remarks);
    save(stated.saved)?;
    if let Some(saved) = saved.as_ref().filter(|_| !arguments.has_case()) {
        // Real units would give its α and β back only to the last digit but one.
        scenario = saved.scenario;
    }
    let units = asked.units_for(&mut scenario)?;
    let pins: Vec<Pin> = asked.values(Flag::Pin)?;
    let saved = saved.unwrap_or_else(|| Session::new(scenario, options));
    Ok(Session {
        scenario,
        options,
        view: arguments.view.map_or(saved.view, |view| view.name().into()),
        quantity: arguments.quantity.clone().unwrap_or(saved.quantity),
        against: arguments.against.clone().unwrap_or(saved.against),
        units: units.unwrap_or(saved.units),
        table: saved.table,
        pins: [
            saved.pins,
            pins.iter().map(|pin| pin.beside(&scenario)).collect(),
        ]
        .concat(),
    })
}

/// Flags beat the environment, which beats the settings.
fn look(arguments: &Arguments, settings: &Settings, ascii: bool) -> Result<Look, Error> {
    let terminal = Terminal::from_environment();
    let no_colour = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || terminal == Terminal::Dec;
    let themes = match (&arguments.theme, &settings.theme) {
        (Some(name), _) => Theme::cycle_from(name)?,
        _ if no_colour => Theme::cycle_from("mono")?,
        (_, Some(entry)) => entry.read(Theme::cycle_from)?,
        _ => Theme::cycle_from("terminal")?,
    };
    let set = settings
        .glyphs
        .as_ref()
        .map(|entry| entry.read(str::parse))
        .transpose()?;
    let only_ascii = ascii
        || (arguments.glyphs.is_none() && (!locale_is_unicode() || terminal == Terminal::Dec));
    let of_terminal = (terminal == Terminal::Console).then_some(Glyphs::Ascii);
    let glyphs = only_ascii
        .then_some(Glyphs::Ascii)
        .or(arguments.glyphs)
        .or(of_terminal)
        .or(set);
    Ok(Look {
        themes,
        only_ascii,
        glyphs: glyphs.unwrap_or(Glyphs::Braille),
        keymap: Keymap::new(&settings.keys)?,
    })
}
