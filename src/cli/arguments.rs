//! The commands, and which one runs.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use super::exit::{Outcome, Status, Stop, force_ascii, install_reports};
use super::short_help::shortened;
use super::{answering, batch, completions, flags, map, merge, verify};
#[cfg(feature = "dashboard")]
use super::{dashboard, settings};
use crate::error::Error;
use crate::text::number::quoted;

const EXAMPLES: &str = "\
Examples:
  isosphere                          the dashboard, on the paper's case
  isosphere solve --gas helium --temperature 4.5K --density 10 --radius 1800km
  isosphere solve --alpha 0.2341 --beta 0.0595 -N 0.7 --format json
  isosphere --resume                 the dashboard, as you left it
  isosphere compare --preset three-equilibria
  isosphere curve --alpha 0.2341 --beta 0.0595 --plot curve.svg
  isosphere curve --preset three-equilibria --along temperature --plot caloric.svg
  isosphere fit cloud.csv --beam 10arcsec --plot fit.svg
  isosphere batch cases.csv --output results.csv
  isosphere map --alpha 0:0.6:61 --beta 0.005:0.2:40 --plot map.svg

Exit status: 0 answered, 1 a solver or a write failed or the schemes disagree, 2 bad input.";

/// The equilibria of a sphere of fluid at one temperature, under its own gravity
///
/// The fluid can be a perfect gas, a real gas that condenses, hard spheres, the Fermi gas, or your
/// own formula. Without a command, isosphere opens the dashboard, where ? lists the keys.
#[derive(Parser)]
#[group(skip)]
#[command(name = "isosphere", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(override_usage = "isosphere [OPTIONS] [FILE]\n       isosphere <COMMAND>")]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[cfg(feature = "dashboard")]
    #[command(flatten)]
    dashboard: dashboard::Arguments,
    /// Write nothing but ASCII to the terminal
    #[arg(long, global = true, help_heading = "Terminal")]
    ascii: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Find the equilibria of one sphere, and say which is stable
    #[command(
        after_help = "Examples:\n  isosphere solve --alpha 0.2341 --beta 0.0595 -N 0.9\n  isosphere \
        solve case.toml -N 3 --format csv --plot density.svg\n  isosphere solve --preset \
        three-equilibria --energy 1"
    )]
    Solve(answering::Arguments<flags::Solve>),
    /// Solve one sphere by all five schemes, and check that they agree
    #[command(
        after_help = "Example:\n  isosphere compare --alpha 0.2341 --beta 0.0595 -N 0.7 --tol 1e-6 \
        --plot differences.svg"
    )]
    Compare(answering::Arguments<flags::Compare>),
    /// Find a fluid's critical point, and its coexisting liquid and gas
    #[command(
        after_help = "Example:\n  isosphere saturation --alpha 0.2341 --beta 0.0595 --plot loop.svg \
        --quantity loop"
    )]
    Saturation(answering::Arguments<flags::Saturation>),
    /// Follow the equilibria as N grows, or heat or squeeze one sphere
    #[command(
        after_help = "Examples:\n  isosphere curve --alpha 0.2341 --beta 0.0595 --plot core.svg \
        --quantity eta_interface\n  isosphere curve --alpha 0.2341 --beta 0.0595 -N 0.7 --along \
        temperature --plot caloric.svg"
    )]
    Curve(answering::Arguments<flags::Curve>),
    /// Find the temperatures and masses at which gravity condenses a core
    #[command(
        after_help = "Examples:\n  isosphere phases --alpha 0.2341 --beta 0.0595 --plot phases.svg\n  \
        isosphere phases --gas nitrogen --temperature 110K --density 40 --from 100K --to 200K"
    )]
    Phases(answering::Arguments<flags::Phases>),
    /// Fit a sphere to a cloud's measured profile, or to a galaxy's rotation curve
    #[command(
        after_help = "Examples:\n  isosphere fit cloud.txt --columns 'radius (arcsec),signal (mag)' --plot fit.svg\n  \
                      isosphere fit DDO154_rotmod.dat --save-case halo.toml\n  \
                      isosphere fit cloud.csv --beam 10arcsec --distance 125pc --temperature 16K --molar-mass 2.33u"
    )]
    Fit(answering::Arguments<flags::Fit>),
    /// Recompute published values, and compare them with the printed ones
    Verify(verify::Arguments),
    /// Solve a table of cases
    Batch(batch::Arguments),
    /// Map which fluids can have several equilibria, over alpha and beta
    Map(map::Arguments),
    /// Join the parts of a batch or a map that was split among jobs
    Merge(merge::Arguments),
    /// Print a commented settings file
    #[cfg(feature = "dashboard")]
    Settings,
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
}

/// Runs the program on the process's own arguments. It is the binary's whole `main`, and no part of
/// the library's interface.
pub fn run() -> ExitCode {
    ExitCode::from(run_on(std::env::args_os()))
}

/// The first word is the program's name. It gives the exit status.
pub fn run_on(words: impl IntoIterator<Item = OsString>) -> u8 {
    crate::system::signals::survive_file_size_limit();
    install_reports();
    let outcome = shortened(Arguments::command())
        .try_get_matches_from(words)
        .and_then(|matches| Arguments::from_arg_matches(&matches))
        .map_or_else(usage, dispatch);
    outcome.unwrap_or_else(Stop::report).code()
}

/// A value that our own parser refused already has a plain message.
fn own_refusal(error: &clap::Error) -> Option<Error> {
    let reason =
        std::error::Error::source(error).filter(|_| error.kind() == ErrorKind::ValueValidation)?;
    let flag = error
        .get(clap::error::ContextKind::InvalidArg)
        .map(ToString::to_string)
        .unwrap_or_default();
    let flag = flag.split(' ').next().unwrap_or_default();
    let reason = reason.to_string();
    let is_named = reason.starts_with(flag.trim_start_matches('-'));
    Some(Error::Input(if is_named {
        reason
    } else {
        format!("{flag}: {reason}")
    }))
}

fn usage(error: clap::Error) -> Outcome {
    if let Some(refusal) = own_refusal(&error) {
        return Err(refusal.into());
    }
    let _ = error.print();
    Ok(if error.use_stderr() {
        Status::BadInput
    } else {
        Status::Answered
    })
}

fn dispatch(arguments: Arguments) -> Outcome {
    if arguments.ascii {
        force_ascii();
    }
    let Some(command) = arguments.command else {
        return without_command(&arguments);
    };
    #[cfg(feature = "dashboard")]
    if arguments.dashboard != dashboard::Arguments::default() {
        return Err(Error::Input("put the command first, and its flags after it".into()).into());
    }
    match command {
        Command::Solve(own) => answering::run(&own),
        Command::Compare(own) => answering::run(&own),
        Command::Saturation(own) => answering::run(&own),
        Command::Curve(own) => answering::run(&own),
        Command::Phases(own) => answering::run(&own),
        Command::Fit(own) => answering::run(&own),
        Command::Verify(own) => verify::run(&own),
        Command::Batch(own) => batch::run(&own),
        Command::Map(own) => map::run(&own),
        Command::Merge(own) => merge::run(&own),
        #[cfg(feature = "dashboard")]
        Command::Settings => print(|out| out.write_all(settings::template().as_bytes())),
        Command::Completions { shell } => print(|out| {
            completions::write(shell, Arguments::command(), out);
            Ok(())
        }),
        Command::Man => print(manual),
    }
}

#[cfg(feature = "dashboard")]
fn without_command(arguments: &Arguments) -> Outcome {
    let all = Arguments::command();
    let typed = arguments.dashboard.missing_file();
    let is_near =
        |name: &&str| typed.is_some_and(|typed| strsim::damerau_levenshtein(name, typed) <= 2);
    let mut commands = all.get_subcommands().map(clap::Command::get_name);
    if let Some((typed, meant)) = typed.zip(commands.find(is_near)) {
        return Err(Error::Input(format!(
            "{} is no command and no file; did you mean '{meant}'?",
            quoted(typed)
        ))
        .into());
    }
    dashboard::run(&arguments.dashboard, arguments.ascii)
}

#[cfg(not(feature = "dashboard"))]
fn without_command(_: &Arguments) -> Outcome {
    let why = "this program was built without the dashboard, so it needs a command such as 'solve'";
    Err(Error::Input(why.into()).into())
}

/// The text is built first, since the generators panic when a pipe closes.
fn print(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Outcome {
    let mut bytes = Vec::new();
    write(&mut bytes)
        .and_then(|()| io::stdout().write_all(&bytes))
        .map_err(|error| Stop::unwritable("the output", &error))?;
    Ok(Status::Answered)
}

/// One page for everything, since a single binary installs no page for each command.
fn manual(out: &mut Vec<u8>) -> io::Result<()> {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    page.render_options_section(out)?;
    for own in command.get_subcommands() {
        let mut options = Vec::new();
        clap_mangen::Man::new(own.clone()).render_options_section(&mut options)?;
        writeln!(
            out,
            ".SH \"ISOSPHERE {}\"\n{}.",
            own.get_name().to_uppercase(),
            own.get_about().unwrap_or_default()
        )?;
        String::from_utf8_lossy(&options)
            .lines()
            .filter(|line| !line.starts_with(".SH"))
            .try_for_each(|line| writeln!(out, "{line}"))?;
    }
    writeln!(
        out,
        ".SH EXAMPLES\n.nf\n{}\n.fi",
        EXAMPLES
            .trim_start_matches("Examples:\n")
            .replace('-', "\\-")
    )
}

/// The question that a command line asks. Its first word is the program's name.
#[cfg(test)]
pub fn question_of(words: &[String]) -> Result<crate::question::Question, Stop> {
    let arguments =
        Arguments::try_parse_from(words).map_err(|error| Error::Input(error.to_string()))?;
    let posed = match arguments.command {
        Some(Command::Solve(own)) => own.asked().posed(),
        Some(Command::Compare(own)) => own.asked().posed(),
        Some(Command::Saturation(own)) => own.asked().posed(),
        Some(Command::Curve(own)) => own.asked().posed(),
        Some(Command::Phases(own)) => own.asked().posed(),
        Some(Command::Fit(own)) => own.asked().posed(),
        _ => Err(Error::Input("this command asks no question".into())),
    };
    Ok(posed?.question)
}
