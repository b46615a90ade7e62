//! The current view as a command line.

use super::charts;
use super::model::state::State;
use super::model::view::View;
use crate::figures::cases::Cases;
use crate::figures::curves::Spiral;
use crate::figures::figure::{Figure, Viewport};
use crate::figures::heat::Held;
use crate::figures::scale::Scale;
use crate::input::key::Key;
use crate::input::partial_case::PartialCase;
use crate::input::pin;
use crate::sphere::physical::Scenario;
use crate::text::number::{exact, rounded};
use crate::text::spelling::shell_word;
use crate::text::units::Dimension;

struct Command(String);

impl Command {
    fn of_case(start: &str, state: &State, keep: impl Fn(Key) -> bool) -> Self {
        let mut command = Self(start.into());
        for (key, value) in PartialCase::entries(&state.scenario, &state.options) {
            if keep(key) {
                command.add(&key.flag(), value);
            }
        }
        command
    }

    fn add(&mut self, flag: &str, value: impl ToString) {
        self.0 += &format!(" {flag} {}", shell_word(&value.to_string()));
    }

    fn add_if(&mut self, is_wanted: bool, words: &str) {
        if is_wanted {
            self.0 += &format!(" {words}");
        }
    }

    fn add_quantity(&mut self, state: &State) {
        if !["xi", "xi_centre", "temperature"].contains(&state.quantity_name())
            && state.view != View::Map
        {
            self.add("--quantity", state.quantity_name());
        }
    }

    fn add_fixed(&mut self, state: &State) {
        let held = state.display.heat.held;
        if state.view == View::Heat && held != Held::default() {
            self.add("--fixed", held.name());
        }
    }

    fn add_pins(&mut self, cases: &Cases) {
        for each in &cases.pins {
            self.add("--pin", pin::write(each, &cases.own));
        }
        self.add_if(cases.in_si, "--si");
    }

    fn add_axes(&mut self, viewport: &Viewport) {
        for (axis, log, range) in [
            ("x", viewport.log_x, viewport.x_range),
            ("y", viewport.log_y, viewport.y_range),
        ] {
            self.add_if(log == Some(true), &format!("--log-{axis}"));
            self.add_if(log == Some(false), &format!("--linear-{axis}"));
            if let Some(ends) = range {
                self.add(&format!("--{axis}-range"), ends.map(exact).join(":"));
            }
        }
    }
}

/// To about a thousandth of the axis, which keeps a command short.
fn round_ends(scale: Scale) -> [f64; 2] {
    [scale.low, scale.high].map(|end| {
        let is_near = |near: &f64| (scale.place(*near) - scale.place(end)).abs() < 2e-3;
        (1..16)
            .map(|digits| rounded(end, digits))
            .find(is_near)
            .unwrap_or(end)
    })
}

/// The viewport in terms that a command can state: its axes' ends, and no cursor. An exported chart
/// is drawn with it too, so that the two are the same.
pub fn stated_viewport(state: &State) -> Viewport {
    let own = state.viewport();
    let is_framed = own.zoom > 0 || matches!(state.view, View::Curves | View::Heat);
    let shown = is_framed.then(|| charts::figure(state, 0)).flatten();
    // A path's chart turns logarithmic by itself when it is zoomed out.
    let is_log = |figure: &Figure| state.view == View::Heat && figure.y.scale.log;
    Viewport {
        log_x: own.log_x,
        log_y: own
            .log_y
            .or(shown.as_ref().is_some_and(is_log).then_some(true)),
        x_range: shown.as_ref().map(|figure| round_ends(figure.x.scale)),
        // The other charts fit their y axis to the x axis.
        y_range: shown
            .filter(|_| matches!(state.view, View::Isotherm | View::Heat))
            .map(|figure| round_ends(figure.y.scale)),
        ..Viewport::default()
    }
}

/// The command that gives the view's numbers and its chart without a terminal.
pub fn without_terminal(state: &State) -> String {
    let display = &state.display;
    let of_fluid = |key| {
        !matches!(
            key,
            Key::N | Key::Scheme | Key::Tolerance | Key::Quantity(Dimension::Length)
        )
    };
    let mut command = match state.view {
        View::Solve => Command::of_case("isosphere solve", state, |_| true),
        View::Compare => Command::of_case("isosphere compare", state, |key| key != Key::Scheme),
        View::Curves => Command::of_case("isosphere curve", state, of_fluid),
        View::Isotherm => Command::of_case("isosphere saturation", state, |key| {
            of_fluid(key)
                || state.equilibrium().is_some() && !matches!(key, Key::Scheme | Key::Tolerance)
        }),
        View::Map => Command("isosphere map".into()),
        View::Heat => Command::of_case("isosphere curve", state, |key| {
            !matches!(key, Key::Scheme | Key::Tolerance)
        }),
    };
    if state.view != View::Map {
        command.add_pins(&state.cases());
    }
    match state.view {
        View::Solve => command.add_if(display.perfect_profile, "--perfect-gas"),
        View::Compare => command.add("--reference", state.reference().name()),
        View::Curves => {
            command.add("--max-n", exact(state.curve_max_n()));
            command.add_if(
                display.spiral != Spiral::default(),
                &format!("--perfect-gas {}", display.spiral.name()),
            );
        }
        View::Isotherm => {}
        View::Heat => command.add("--along", display.heat.chart.along()),
        View::Map => {
            let plane = &state.map.plane;
            for (key, value) in PartialCase::entries_of(plane.substance) {
                command.add(&key.flag(), value);
            }
            command.add("--alpha", plane.alpha);
            command.add("--beta", plane.beta);
        }
    }
    command.add("--plot", format!("isosphere-{}.svg", state.view.name()));
    let is_chosen = match state.view {
        View::Solve | View::Compare => state.choice.is_some(),
        View::Isotherm => true,
        View::Curves | View::Map | View::Heat => false,
    };
    if is_chosen && state.equilibrium().is_some() {
        command.add("--equilibrium", state.selected() + 1);
    }
    command.add_if(state.view == View::Solve && display.hides_others, "--alone");
    command.add_if(
        state.view == View::Compare && display.profiles_first,
        "--overlay",
    );
    command.add_quantity(state);
    command.add_fixed(state);
    if state.view != View::Map {
        command.add_axes(&stated_viewport(state));
    }
    command.0
}

/// The command that opens the dashboard on this case, view, quantity and pins.
pub fn for_dashboard(state: &State) -> String {
    let mut command = Command::of_case("isosphere", state, |_| true);
    if state.view != View::Solve {
        command.add("--view", state.view.name());
    }
    command.add_quantity(state);
    command.add_fixed(state);
    let in_si = state.units().physical.is_some();
    // A pin that is hidden for want of a gas would come back with the case's.
    let is_hidden = |pin: &&Scenario| in_si && pin.physical.is_none();
    for each in state.pins.iter().filter(|pin| !is_hidden(pin)) {
        command.add("--pin", pin::write(each, &state.scenario));
    }
    command.add_if(in_si, "--si");
    command.0
}
