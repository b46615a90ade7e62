//! Everything that a frame is drawn from.

use std::sync::Arc;

use ratatui::layout;

use super::dialog::Dialog;
use super::history::{History, Moment};
use super::log::{Log, Message, Tone};
use super::map_window::MapWindow;
use super::measured::OpenTable;
use super::parameter::{Inputs, Parameter};
use super::results::Results;
use super::row::Row;
use super::view::{Panel, View};
use crate::error::Error;
use crate::figures::agreement::Reference;
use crate::figures::cases::{Choice, selected};
use crate::figures::convergence::Study;
use crate::figures::curves::{AgainstN, Spiral};
use crate::figures::figure::Viewport;
use crate::figures::heat::Chart;
use crate::figures::isotherm::Diagram;
use crate::figures::modes::Plotted;
use crate::figures::phases::Spot;
use crate::figures::size::Size;
use crate::fitting::problem::{Matched, Problem};
use crate::fluid::{Fluid, ParameterValues};
use crate::input::path_value::PathEnds;
use crate::output::reports::solution::Detail;
use crate::output::session::Session;
use crate::question::work::{Details, Request, Slot, Supplies};
use crate::question::{Comparing, Question, Sweep, Topic};
use crate::schemes::options::Options;
use crate::schemes::solve::Solution;
use crate::sphere::case::{Case, Factors};
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::held::{Held, Standing};
use crate::sphere::oscillation::Spectrum;
use crate::sphere::response::Response;
use crate::stated::quantity::Quantity;
use crate::stated::scenario::{Pinned, Scenario};
use crate::stated::units::{UnitSystem, Units};
use crate::text::choice::cycle;
use crate::tui::bindings::{Action, Keymap};
use crate::tui::glyphs::Glyphs;
use crate::tui::theme::Theme;

/// The greatest N that the Curves view can be set to.
pub const CURVE_RANGES: [f64; 7] = [3.0, 5.0, 10.0, 30.0, 100.0, 300.0, 1000.0];

#[derive(Clone, Debug)]
pub struct Look {
    /// The first is in use.
    pub themes: Vec<Theme>,
    pub glyphs: Glyphs,
    /// The flag or the locale says that nothing else may be sent.
    pub only_ascii: bool,
    pub keymap: Keymap,
}

/// What the charts show.
#[derive(Clone, Debug, Default)]
pub struct Display {
    pub quantity: Plotted,
    pub against_n: AgainstN,
    pub diagram: Diagram,
    /// One for each view.
    pub viewports: [Viewport; View::ALL.len()],
    pub full_screen: bool,
    pub units: UnitSystem,
    /// More digits and columns were asked for.
    pub is_detailed: bool,
    /// The other equilibria are hidden where they would be shown, or the reverse.
    pub toggles_others: bool,
    pub perfect_profile: bool,
    pub spiral: Spiral,
    /// In Curves: from N = 0, rather than around the landmarks.
    pub whole_curves: bool,
    /// In Compare: the current scheme is the reference, and not a tighter solution.
    pub declines_tight: bool,
    /// In Compare: the profiles come before the differences.
    pub profiles_first: bool,
    /// In Compare: the chart of convergence that is shown in place of the differences.
    pub study: Option<Study>,
    /// An index into [`CURVE_RANGES`], which N itself may exceed.
    pub curve_range: usize,
    /// In Curves and Heat: an index into the [walk](super::walk). Without one the cursor is at the
    /// selected equilibrium.
    pub curve_cursor: Option<usize>,
    pub heat: HeatDisplay,
    /// In Curves and Phases: what the x axis has in real units. Without one, each has its usual.
    pub size: Option<Size>,
    /// In Phases. Without one the cursor is at the case itself.
    pub phase_cursor: Option<Spot>,
}

#[derive(Clone, Debug, Default)]
pub struct HeatDisplay {
    pub chart: Chart,
    /// The whole range, rather than around the landmarks.
    pub is_whole: bool,
    /// The case for which the user stopped the work.
    pub stopped_at: Option<Case>,
}

#[derive(Clone, Debug)]
pub struct State {
    pub scenario: Scenario,
    pub options: Options,
    pub pins: Vec<Pinned>,
    /// What to return to from a model that has no α.
    pub last_real_fluid: Fluid,
    /// What to return to from the other models.
    pub last_parameters: ParameterValues,
    pub history: History,
    pub view: View,
    pub panel: Panel,
    /// See [`State::row`].
    pub row: Row,
    pub choice: Option<Choice>,
    pub display: Display,
    pub map: MapWindow,
    pub table: Option<OpenTable>,
    pub results: Results,
    pub log: Log,
    pub dialog: Option<Dialog>,
    /// Shown over the footer until the next key.
    pub notice: Option<Message>,
    pub look: Look,
    pub size: layout::Size,
}

impl State {
    pub fn new(session: Session, look: Look) -> Self {
        let mut state = Self {
            scenario: session.scenario,
            options: session.options,
            pins: session.pins,
            last_real_fluid: Case::PAPER.fluid,
            last_parameters: ParameterValues::default(),
            history: History::default(),
            view: View::Solve,
            panel: Panel::Parameters,
            row: Row::Input(Parameter::N),
            choice: None,
            display: Display::default(),
            map: MapWindow::default(),
            table: None,
            results: Results::default(),
            log: Log::default(),
            dialog: None,
            notice: None,
            look,
            size: layout::Size::new(80, 24),
        };
        state.display.units = session.units;
        let display = &mut state.display;
        let name = &session.quantity;
        display.quantity = name.parse().unwrap_or_default();
        display.against_n = name.parse().unwrap_or_default();
        display.size = session.against.parse().ok();
        display.study = name.parse().ok();
        display.diagram = name.parse().unwrap_or_default();
        let usual = Chart::usual_for(session.scenario.held(), session.scenario.case.fluid.model());
        let view = session.view.parse().unwrap_or_default();
        // Another view's quantity has the same name, and is no wish for this one.
        let is_meant = |chart: &Chart| view == View::Heat || !matches!(chart, Chart::Of(..));
        let named = match session.against.parse() {
            Ok(along) => Chart::of_path(along, Some(name)),
            Err(_) => name.parse(),
        };
        display.heat.chart = named.ok().filter(is_meant).unwrap_or(usual);
        state.show(view);
        state
    }

    pub fn session(&self) -> Session {
        Session {
            scenario: self.scenario,
            options: self.options,
            view: self.view.name().into(),
            quantity: self.question(0).chart_name().into(),
            against: self.question(0).against().unwrap_or_default().into(),
            units: self.display.units,
            pins: self.pins.clone(),
            table: self
                .table
                .as_ref()
                .map(|own| own.stored(&self.scenario))
                .unwrap_or_default(),
        }
    }

    /// Puts the sphere of an earlier run one step back in the history, and says so.
    pub fn offer(&mut self, last: Session) {
        if (last.scenario, &last.pins) == (self.scenario, &self.pins) {
            return;
        }
        let before = Self::new(last, self.look.clone()).moment();
        self.history.record(before, &self.moment());
        let key = self.look.keymap.label(Action::Undo);
        if self.notice.is_none() && !key.is_empty() {
            self.inform(format!("Press {key} to get your last sphere back."));
        }
    }

    pub fn moment(&self) -> Moment {
        Moment {
            scenario: self.scenario,
            options: self.options,
            pins: self.pins.clone(),
            choice: self.choice,
            units: self.display.units,
        }
    }

    /// Of the model in use, and of those before it.
    pub fn known_parameters(&self) -> ParameterValues {
        let own = self.scenario.case.fluid.substance.parameters();
        own.over(&self.last_parameters)
    }

    /// The selected row, or another if the case has no such row any more.
    pub fn row(&self) -> Row {
        let rows = Row::all(&self.scenario);
        let mut choices = [
            self.row,
            Row::Input(Parameter::N),
            Row::Input(Parameter::WallDensity),
        ]
        .into_iter();
        choices
            .find(|each| rows.contains(each))
            .unwrap_or(Row::Input(Parameter::WallPressure))
    }

    /// What is held fixed. Every view judges stability by it.
    pub fn held(&self) -> Held {
        self.scenario.held()
    }

    /// The Heat view turns to the path on which rivals have that in common.
    pub fn set_held(&mut self, held: Held) {
        let usual = Chart::usual_for(held, self.scenario.case.fluid.model());
        let display = &mut self.display;
        if usual.along() != display.heat.chart.along() {
            display.heat.chart = usual;
            display.curve_cursor = None;
        }
        self.scenario = self.scenario.holding(held);
    }

    /// Of one of the listed equilibria.
    pub fn standing(&self, found: &Equilibrium) -> Standing {
        self.listed()
            .map_or(Standing::Undecided, |all| all.standing(found, self.held()))
    }

    /// What Curves or Phases has along its x axis.
    pub fn size_across(&self) -> Size {
        self.display.size.unwrap_or(match self.view {
            View::Phases => Size::USUAL_ON_PHASES,
            _ => Size::USUAL_ON_CURVES,
        })
    }

    /// The significant digits of a result on the screen.
    pub fn digits(&self) -> usize {
        // Ten are what the default tolerance gives.
        if self.display.is_detailed { 10 } else { 6 }
    }

    /// What the current view's chart with this index asks. The chosen one has the index 0, and the
    /// others follow in turn.
    pub fn question(&self, index: usize) -> Question {
        let display = &self.display;
        let ahead = index as isize;
        let topic = match self.view {
            View::Solve => Topic::Equilibria {
                plotted: cycle(&Plotted::all(), display.quantity, ahead),
                // Whoever describes one equilibrium by its centre has asked for that one alone.
                with_others: display.toggles_others
                    == self
                        .scenario
                        .statement
                        .is_some_and(|own| own.centre.is_some()),
                with_perfect_gas: display.perfect_profile,
                detail: Detail {
                    with_observables: matches!(display.quantity, Plotted::Profile(shown) if shown.is_observed()),
                    is_as_drawn: true,
                    ..Detail::default()
                },
            },
            View::Compare => Topic::Comparison {
                quantity: display.quantity.quantity(),
                chart: Some(match (display.study, index) {
                    (Some(study), 0) => Comparing::Convergence(study),
                    (Some(Study::Mesh), _) => Comparing::Convergence(Study::default()),
                    (Some(_), _) => Comparing::Convergence(Study::Mesh),
                    _ if (index == 0) == display.profiles_first => Comparing::Profiles,
                    _ => Comparing::DifferencesFrom(self.reference()),
                }),
                within: None,
                with_convergence: display.study.is_some(),
            },
            View::Curves => Topic::Curves {
                quantity: cycle(&Quantity::against_n(), display.against_n.0, ahead),
                sweep: match self.scenario.wall_pressure {
                    Some(_) => Sweep::Mass(None),
                    None => Sweep::Gravity(self.curve_max_n()),
                },
                size: self.size_across(),
                is_whole: display.whole_curves,
                spiral: display.spiral,
            },
            View::Isotherm => Topic::Isotherm {
                diagram: cycle(&Diagram::ALL, display.diagram, ahead),
                lists_states: true,
            },
            View::Phases => Topic::Phases {
                size: self.size_across(),
                max_n: CURVE_RANGES[1],
                ends: PathEnds::default(),
            },
            View::Map => Topic::Map(self.map.plane),
            View::Fit => Topic::Fit,
            View::Heat => Topic::Path {
                chart: self.heat_chart(index),
                ends: PathEnds::default(),
                is_whole: display.heat.is_whole,
            },
        };
        let names_one = match self.view {
            View::Solve | View::Compare => self.choice.is_some(),
            View::Fit => {
                (self.table.as_ref()).is_some_and(|own| own.fit_of(&self.scenario).is_none())
            }
            view => view == View::Isotherm,
        };
        Question {
            scenario: match self.keeps_given_value(self.view) {
                true => self.scenario,
                false => self.scenario.in_its_box(),
            },
            options: self.options,
            topic,
            pins: self.pins.clone(),
            units: display.units.choice(&self.scenario),
            equilibrium: self
                .equilibrium()
                .filter(|_| names_one)
                .map(|_| self.selected()),
            viewport: *self.viewport(),
            problem: self.problem().filter(|_| self.view == View::Fit),
        }
    }

    /// The last fit if it is the case, and otherwise the case beside the points.
    fn problem(&self) -> Option<Arc<Problem>> {
        let table = self.table.as_ref()?;
        let fitted = table.fit_of(&self.scenario).and(table.last.as_ref());
        let index = self.choice.and(self.equilibrium()).map(|_| self.selected());
        let beside = || Arc::new(table.beside(&self.scenario, index, self.scenario.typed));
        Some(fitted.map_or_else(beside, |(own, _)| own.clone()))
    }

    /// What the Fit view has to draw.
    pub fn matched(&self) -> Option<&Matched> {
        self.table
            .as_ref()
            .and(self.results.answer.matched.as_deref())
    }

    pub fn show(&mut self, view: View) {
        if view == View::Map && self.scenario.case.background.is_some() {
            self.show(View::Phases);
            return self.inform("The map is of fluids with no gravity but their own, so it cannot take a background.");
        }
        if !self.keeps_given_value(view) {
            self.settle_on_selected();
        }
        self.view = view;
        self.display.full_screen = false;
        self.display.curve_cursor = None;
        self.display.phase_cursor = None;
        self.display.heat.stopped_at = None;
        self.focus(view.panels()[0]);
        if view == View::Map {
            self.map.open(&self.scenario.case.fluid, self.map_room());
            if self.scenario.case.fluid == Fluid::PERFECT {
                self.inform("The perfect gas is the corner α = β = 0 of van der Waals' map.");
            }
        }
    }

    /// Whether a view keeps a sphere's given pressure or energy. The others are of one case.
    fn keeps_given_value(&self, view: View) -> bool {
        matches!(view, View::Solve | View::Fit)
            || view == View::Curves && self.scenario.wall_pressure.is_some()
    }

    pub fn focus(&mut self, panel: Panel) {
        self.panel = panel;
        self.viewport_mut().shows_cursor = panel == Panel::Chart;
    }

    pub fn resize(&mut self, size: layout::Size) {
        self.size = size;
        if self.view == View::Map {
            self.map.resize(self.map_room());
        }
    }

    /// A character holds two cells, one above the other. The rest of the screen holds the axes, the
    /// legend and the cell's details.
    fn map_room(&self) -> [i64; 2] {
        let columns = i64::from(self.size.width) - 12;
        let rows = i64::from(self.size.height) - 12;
        [columns.min(150), 2 * rows.min(40)]
    }

    pub fn inform(&mut self, text: impl Into<String>) {
        self.notice = Some(Message {
            tone: Tone::Plain,
            text: text.into(),
        });
    }

    /// A warning also stays in the log.
    pub fn warn(&mut self, text: String) {
        self.log.add(Tone::Warning, &text);
        self.notice = Some(Message {
            tone: Tone::Warning,
            text,
        });
    }

    pub fn viewport(&self) -> &Viewport {
        &self.display.viewports[self.view as usize]
    }

    pub fn viewport_mut(&mut self) -> &mut Viewport {
        &mut self.display.viewports[self.view as usize]
    }

    pub fn units(&self) -> Units {
        Units::new(
            &self.scenario,
            self.display.units.choice(&self.scenario).shown,
        )
    }

    /// Under a wall pressure, each equilibrium has its own.
    pub fn units_of_selected(&self) -> Units {
        self.units().changed(
            self.equilibrium()
                .map_or(Factors::NONE, |found| found.factors),
        )
    }

    /// The rows of the Parameters panel, which are in real units even beside pure numbers.
    pub fn inputs(&self) -> Inputs<'_> {
        Inputs {
            scenario: &self.scenario,
            options: &self.options,
            units: self.units().for_words(&self.scenario),
        }
    }

    /// Makes the case that of the selected equilibrium, if that has found its own radius or temperature.
    pub fn settle_on_selected(&mut self) {
        let found = self
            .equilibrium()
            .filter(|_| self.keeps_given_value(self.view) && !self.is_stale(Slot::Solve));
        if let Some((choice, factors)) = found.map(|found| (Choice::from(found), found.factors))
            && !self.scenario.is_one_case()
        {
            let held = self.held();
            let changed = self.scenario.changed(factors);
            // A mass that was typed stays so.
            let has_mass = (self.scenario.statement)
                .is_some_and(|own| own.size.mass.is_some() && own.size.shape().is_none());
            let has_moved = has_mass && held == Held::Pressure;
            let density = changed
                .physical
                .filter(|_| has_moved)
                .map(|own| own.density);
            let restated =
                density.and_then(|own| self.scenario.restated(Parameter::Density, own).ok());
            self.scenario = restated.unwrap_or(changed);
            // A command that states the gas anew must get the same α and β, to the last digit.
            let Scenario { case, physical, .. } = &mut self.scenario;
            let of_gas = physical.and_then(|physical| physical.fluid(case.fluid.substance).ok());
            case.fluid = of_gas.unwrap_or(case.fluid);
            self.choice = Some(choice);
            self.set_held(held);
        }
    }

    pub fn reference(&self) -> Reference {
        match self.display.declines_tight {
            true => Reference::Scheme(self.options.scheme),
            false => Reference::Tight,
        }
    }

    /// The equilibria that the view chooses among. In Compare they outlive a failure of the current
    /// scheme.
    pub fn listed(&self) -> Option<&Solution> {
        let compared = self
            .results
            .answer
            .comparison
            .as_ref()
            .filter(|_| self.view == View::Compare);
        compared
            .and_then(|comparison| comparison.solutions().next())
            .or(self.results.answer.solution.as_ref())
    }

    pub fn selected(&self) -> usize {
        self.listed().map_or(0, |solution| {
            let described = self
                .scenario
                .described(&solution.equilibria)
                .filter(|_| self.choice.is_none());
            described.unwrap_or_else(|| selected(solution, self.choice))
        })
    }

    pub fn equilibrium(&self) -> Option<&Equilibrium> {
        self.listed()?.equilibria.get(self.selected())
    }

    fn details(&self) -> Option<&Details> {
        self.results
            .answer
            .details
            .as_ref()
            .filter(|details| details.index == self.selected())
    }

    /// The selected equilibrium's, once it has been found.
    pub fn spectrum(&self) -> Option<&Spectrum> {
        self.details()?.spectrum.as_ref()
    }

    /// The selected equilibrium's, once it has been found.
    pub fn response(&self) -> Option<&Response> {
        Some(&self.details()?.response)
    }

    /// Under the pressure around the selected equilibrium, once it has been found.
    pub fn critical_mass(&self) -> Option<f64> {
        self.details()?.critical_mass
    }

    pub fn curve_max_n(&self) -> f64 {
        CURVE_RANGES[self.display.curve_range..]
            .iter()
            .copied()
            .find(|&most| most >= self.scenario.case.n)
            .unwrap_or(self.scenario.case.n)
    }

    /// What the current view needs in a slot.
    pub fn request(&self, slot: Slot) -> Option<Request> {
        let case = self.scenario.case;
        match (slot, self.view) {
            (Slot::Solve, view) if view != View::Solve => {
                let fixed = self
                    .scenario
                    .fixed_value()
                    .filter(|_| self.keeps_given_value(view));
                Some(Request::Solve(case, fixed, self.options))
            }
            (Slot::Details, View::Solve) if !self.is_stale(Slot::Solve) => {
                let solution = self.equilibrium().and(self.listed())?;
                Some(Request::Details {
                    case,
                    options: self.options,
                    index: self.selected(),
                    wall: self.held().wall(),
                    pressure: solution.outside_pressure(&self.scenario, Some(self.selected())),
                })
            }
            (Slot::Convergence, View::Compare) if !self.is_stale(Slot::Compare) => {
                self.question(0).study_request(&self.results.answer)
            }
            (Slot::Fit, _) => self.table.as_ref()?.asked.clone().map(Request::Fit),
            // Which equilibrium is meant is known only once the case is solved.
            (Slot::Match, _)
                if self.choice.is_some()
                    && self.is_stale(Slot::Solve)
                    && self.failure(Slot::Solve).is_none() =>
            {
                None
            }
            (Slot::Map, View::Map) if !self.map.is_stopped => Some(Request::Map(self.map.plane)),
            // A large screen shows the charts of both paths.
            (Slot::Path(_), View::Heat) => {
                (0..Chart::ALL.len()).find_map(|index| self.question(index).request(slot))
            }
            _ => self.question(0).request(slot),
        }
    }

    pub fn supplies(&self, slot: Slot) -> Supplies {
        Supplies {
            cells: if slot == Slot::Map {
                self.map.missing()
            } else {
                Vec::new()
            },
            equilibrium: self
                .equilibrium()
                .filter(|_| slot == Slot::Details)
                .cloned(),
        }
    }

    /// The job whose result the current view's chart with this index shows.
    pub fn slot(&self, index: usize) -> Slot {
        match self.view {
            View::Solve | View::Isotherm => Slot::Solve,
            View::Compare => Slot::Compare,
            View::Curves => Slot::Curves,
            View::Phases => Slot::Phases,
            View::Map => Slot::Map,
            View::Fit => Slot::Match,
            View::Heat => Slot::Path(self.heat_chart(index).along()),
        }
    }

    /// The chosen one has the index 0, and the others follow in turn.
    pub fn heat_chart(&self, index: usize) -> Chart {
        match index {
            0 => self.display.heat.chart,
            _ => cycle(&Chart::ALL, self.display.heat.chart, index as isize),
        }
    }

    pub fn is_stopped(&self, slot: Slot) -> bool {
        matches!(slot, Slot::Path(_)) && self.display.heat.stopped_at == Some(self.scenario.case)
    }

    /// What the current view is still waiting for.
    pub fn wanted(&self, slot: Slot) -> Option<Request> {
        self.request(slot)
            .filter(|_| !self.is_stopped(slot))
            .filter(|request| self.results.ended.get(&slot) != Some(request))
    }

    /// Whether a slot's result no longer matches the parameters.
    pub fn is_stale(&self, slot: Slot) -> bool {
        self.results.shown.get(&slot) != self.request(slot).as_ref()
    }

    /// Why the current request has no result.
    pub fn failure(&self, slot: Slot) -> Option<&Error> {
        let (request, error) = self.results.failures.get(&slot)?;
        (self.request(slot).as_ref() == Some(request)).then_some(error)
    }
}
