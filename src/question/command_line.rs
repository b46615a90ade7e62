//! A question as the command that asks it again.

use super::description::{Comparing, Question, Sweep, Topic};
use crate::figures::cases::Subject;
use crate::figures::curves::{AgainstN, Spiral};
use crate::figures::heat::Chart;
use crate::figures::modes::Plotted;
use crate::figures::size::Size;
use crate::fitting::problem::{Known, Problem};
use crate::fitting::settings::Setting;
use crate::input::key::{Group, Key};
use crate::input::partial_case::PartialCase;
use crate::input::path_value::PathEnds;
use crate::input::pin;
use crate::output::record::Spacing;
use crate::schemes::options::Options;
use crate::sphere::held::Held;
use crate::text::number::exact;
use crate::text::spelling::shell_word;
use crate::text::units::shown::ShownUnits;
use crate::thermodynamics::path::Along;

/// Its words, as the program gets them.
pub struct CommandLine(pub Vec<String>);

impl std::fmt::Display for CommandLine {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let words: Vec<String> = self.0.iter().map(|word| shell_word(word)).collect();
        f.write_str(&words.join(" "))
    }
}

impl CommandLine {
    fn new(command: Option<&str>, inputs: impl IntoIterator<Item = (Key, String)>) -> Self {
        let mut line = Self(
            ["isosphere"]
                .into_iter()
                .chain(command)
                .map(String::from)
                .collect(),
        );
        for (key, value) in inputs {
            line.add(&key.flag(), value);
        }
        line
    }

    fn add(&mut self, flag: &str, value: impl ToString) {
        self.0.extend([flag.into(), value.to_string()]);
    }

    fn add_some(&mut self, flag: &str, value: Option<impl ToString>) {
        value.into_iter().for_each(|value| self.add(flag, value));
    }

    fn add_ends(&mut self, ends: &PathEnds) {
        for (name, end) in ends.named() {
            self.add_some(&format!("--{name}"), end);
        }
    }

    fn add_settings(&mut self, problem: &Problem) {
        for (setting, text) in &problem.settings.0 {
            match setting {
                Setting::NoContraction => {
                    self.add_if(problem.settings.contracts() == Ok(false), &setting.flag())
                }
                _ => self.add(&setting.flag(), text),
            }
        }
    }

    fn add_if(&mut self, is_wanted: bool, flag: &str) {
        self.0.extend(is_wanted.then(|| flag.into()));
    }
}

impl Question {
    /// The command that gives its data, and draws its chart in this file.
    pub fn command_line(&self, plot: &str) -> CommandLine {
        let mut line = self.command_with_inputs();
        match &self.topic {
            Topic::Equilibria {
                with_others,
                with_perfect_gas,
                detail,
                ..
            } => {
                line.add_if(
                    *with_perfect_gas && self.scenario.is_one_case(),
                    "--perfect-gas",
                );
                line.add_if(detail.with_observables, "--observables");
                line.add_some("--only", detail.is_as_drawn.then_some("drawn"));
                line.add_some(
                    "--spacing",
                    (detail.spacing != Spacing::default()).then_some(detail.spacing),
                );
                line.add_if(!with_others, "--alone");
            }
            Topic::Comparison { chart, within, .. } => {
                line.add_some("--within", within.map(exact));
                match chart {
                    Some(Comparing::DifferencesFrom(reference)) => {
                        line.add("--reference", reference.name())
                    }
                    Some(Comparing::Convergence(_)) => line.0.push("--convergence".into()),
                    Some(Comparing::Profiles) => line.0.push("--overlay".into()),
                    None => {}
                }
            }
            Topic::Isotherm { .. } => {}
            Topic::Fit => self.problem.iter().for_each(|own| line.add_settings(own)),
            Topic::Curves { sweep, spiral, .. } => {
                line.add_some("--against", self.against());
                match sweep {
                    Sweep::Gravity(max_n) => line.add("--max-n", exact(*max_n)),
                    Sweep::Mass(most) => {
                        line.add("--along", "mass");
                        line.add_some("--to", most.as_ref());
                    }
                }
                line.add_some(
                    "--perfect-gas",
                    (*spiral != Spiral::default()).then(|| spiral.name()),
                );
            }
            Topic::Path { chart, ends, .. } => {
                line.add("--along", chart.along());
                line.add_ends(ends);
            }
            Topic::Phases { max_n, ends, .. } => {
                line.add_some("--against", self.against());
                line.add("--max-n", exact(*max_n));
                line.add_ends(ends);
            }
            Topic::Map(plane) => {
                line.add("--alpha", plane.alpha);
                line.add("--beta", plane.beta);
                line.add("--plot", plot);
                return line;
            }
        }
        let cases = self.cases();
        for each in &cases.pins {
            line.add("--pin", pin::write(each, &cases.own));
        }
        line.add_if(self.units.adds_si && self.topic != Topic::Fit, "--si");
        self.add_units(&mut line);
        line.add("--plot", plot);
        line.add_some("--equilibrium", self.equilibrium.map(|index| index + 1));
        self.add_chart(&mut line);
        let (held, scenario) = (self.scenario.held(), &self.scenario);
        let unasked = match self.topic {
            _ if scenario.has_own_surroundings() => held,
            Topic::Curves { .. } | Topic::Path { .. } => Held::default(),
            Topic::Isotherm { .. } | Topic::Phases { .. } | Topic::Fit => held,
            _ => scenario.usual_held(),
        };
        line.add_some("--fixed", (held != unasked).then_some(held));
        let viewport = &self.viewport;
        for (axis, log, range) in [
            ("x", viewport.log_x, viewport.x_range),
            ("y", viewport.log_y, viewport.y_range),
        ] {
            line.add_if(log == Some(true), &format!("--log-{axis}"));
            line.add_if(log == Some(false), &format!("--linear-{axis}"));
            line.add_some(
                &format!("--{axis}-range"),
                range.map(|ends| ends.map(exact).join(":")),
            );
        }
        line
    }

    /// The command that opens the dashboard on it, in this view.
    pub fn dashboard_command(&self, view: Option<&str>) -> CommandLine {
        let mut line = CommandLine::new(None, PartialCase::entries(&self.scenario, &self.options));
        line.add_some("--view", view);
        if let Some(problem) = &self.problem {
            line.add("--data", &problem.source);
            line.add_settings(problem);
        }
        line.add_some("--against", self.against());
        self.add_chart(&mut line);
        let is_real = self.units.shown.is_some();
        // A pin that is hidden for want of a gas would come back with the case's.
        for each in self
            .pins
            .iter()
            .filter(|pin| !is_real || pin.scenario.physical.is_some())
        {
            line.add("--pin", pin::write(each, &self.scenario));
        }
        line.add_if(self.units.shown == Some(ShownUnits::default()), "--si");
        self.add_units(&mut line);
        line
    }

    /// The name of what its chart shows.
    pub fn chart_name(&self) -> &'static str {
        let [name, _] = match self.topic {
            Topic::Equilibria { plotted, .. } => plotted.names(),
            Topic::Comparison {
                chart: Some(Comparing::Convergence(study)),
                ..
            } => study.names(),
            Topic::Comparison { quantity, .. } | Topic::Curves { quantity, .. } => quantity.names(),
            Topic::Isotherm { diagram, .. } => diagram.names(),
            Topic::Path { chart, .. } => chart.names(),
            Topic::Phases { .. } | Topic::Map(_) | Topic::Fit => Plotted::default().names(),
        };
        name
    }

    /// The name of what its chart has along the x axis, if that is not the usual choice.
    pub fn against(&self) -> Option<&'static str> {
        match self.topic {
            Topic::Curves {
                sweep: Sweep::Mass(_),
                ..
            } => None,
            Topic::Curves { size, .. } => (size != Size::USUAL_ON_CURVES).then(|| size.name()),
            Topic::Phases { size, .. } => (size != Size::USUAL_ON_PHASES).then(|| size.name()),
            Topic::Path {
                chart: Chart::Of(_, Along::Volume),
                ..
            } => Some(Along::Volume.name()),
            _ => None,
        }
        .filter(|_| self.units.shown.is_some() || matches!(self.topic, Topic::Path { .. }))
    }

    /// Any but SI units.
    fn add_units(&self, line: &mut CommandLine) {
        let list = self
            .units
            .shown
            .map_or("pure".into(), |units| units.to_string());
        line.add_some(
            "--units",
            self.scenario
                .physical
                .and(Some(list))
                .filter(|list| !list.is_empty()),
        );
    }

    fn add_chart(&self, line: &mut CommandLine) {
        let defaults = [
            Plotted::default().names(),
            AgainstN::default().0.names(),
            Chart::default().names(),
        ];
        // On a path, the other charts' usual quantities must be asked for.
        let is_of_path = matches!(
            self.topic,
            Topic::Path {
                chart: Chart::Of(..),
                ..
            }
        );
        if is_of_path || defaults.iter().all(|[name, _]| *name != self.chart_name()) {
            line.add("--quantity", self.chart_name());
        }
    }

    /// With just the inputs that this command reads.
    fn command_with_inputs(&self) -> CommandLine {
        let is_of_sphere = self.subject() == Subject::Sphere;
        let (command, has_scheme, has_tolerance) = match self.topic {
            Topic::Equilibria { .. } => ("solve", true, true),
            Topic::Comparison { .. } => ("compare", false, true),
            Topic::Isotherm { .. } => ("saturation", is_of_sphere, is_of_sphere),
            Topic::Curves { .. } | Topic::Path { .. } => ("curve", false, false),
            Topic::Phases { .. } => ("phases", false, false),
            Topic::Fit => {
                let mut inputs = match self.problem.as_ref().map(|own| &own.sphere) {
                    Some(Known::InPart(inputs, _)) => inputs.clone(),
                    _ => PartialCase::entries(&self.scenario, &Options::default()),
                };
                inputs.retain(|(key, _)| {
                    !matches!(key.entry().group, Group::Solver | Group::Surroundings)
                });
                let mut line = CommandLine::new(Some("fit"), inputs);
                line.0
                    .splice(2..2, self.problem.iter().map(|own| own.source.clone()));
                return line;
            }
            Topic::Map(plane) => {
                return CommandLine::new(Some("map"), PartialCase::entries_of(plane.substance));
            }
        };
        let mut inputs = PartialCase::entries(&self.scenario, &self.options);
        // Without the density, the size is what gives the fluid.
        let has_density = self
            .scenario
            .statement
            .is_none_or(|own| own.size.density.is_some() && own.centre.is_none());
        inputs.retain(|(key, _)| match key {
            Key::Scheme => has_scheme,
            Key::Tolerance => has_tolerance,
            Key::Fixed => false,
            Key::N | Key::Radius | Key::Mass => {
                is_of_sphere || !has_density || self.scenario.case.background.is_some()
            }
            _ => true,
        });
        CommandLine::new(Some(command), inputs)
    }
}
