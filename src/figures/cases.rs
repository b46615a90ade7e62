//! Several cases on one chart, and the words that tell them apart.

use super::figure::{Ink, Series};
use crate::fluid::gas::Gas;
use crate::literature::presets::Preset;
use crate::schemes::options::Options;
use crate::schemes::solve::{Solution, solve};
use crate::sphere::case::Case;
use crate::sphere::equilibrium::{Equilibrium, Kind};
use crate::stated::physical::{Physical, RealBackground};
use crate::stated::scenario::{Pinned, Scenario};
use crate::stated::units::{UnitChoice, Units};
use crate::text::number::brief;
use crate::text::units::shown::{Measured, ShownUnits};

/// Whether a chart is of whole cases, or of fluids at every N.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Sphere,
    Fluid,
}

/// The case of a chart, and those pinned beside it.
#[derive(Clone, Debug)]
pub struct Cases {
    pub own: Scenario,
    /// Only those that can be drawn, and add a line.
    pub pins: Vec<Pinned>,
    pub units: UnitChoice,
    subject: Subject,
}

impl Cases {
    /// Among pins, a remark must say which case it is about.
    pub fn said_of_own(&self, sentence: String) -> String {
        match self.pins.is_empty() {
            true => sentence,
            false => format!("{}: {sentence}", self.label(&self.own)),
        }
    }

    pub fn new(own: Scenario, pinned: &[Pinned], units: UnitChoice, subject: Subject) -> Self {
        let is_real = units.shown.is_some();
        let is_same = |a: &Scenario, b: &Scenario| {
            a.case.medium() == b.case.medium()
                && (subject == Subject::Fluid || a.case.n == b.case.n)
                && (!is_real || a.physical == b.physical)
        };
        let mut pins: Vec<Pinned> = Vec::new();
        for each @ Pinned { scenario: pin, .. } in pinned {
            // In real units, a pin without a gas or without a size has no place on the axes.
            let has_size = subject == Subject::Fluid || pin.case.n > 0.0 && own.case.n > 0.0;
            let has_place = !is_real || pin.physical.is_some() && has_size;
            let is_drawn =
                is_same(pin, &own) || pins.iter().any(|other| is_same(pin, &other.scenario));
            if has_place && !is_drawn {
                pins.push(*each);
            }
        }
        Self {
            own,
            pins,
            units,
            subject,
        }
    }

    pub fn pinned(&self) -> impl Iterator<Item = &Scenario> {
        self.pins.iter().map(|pin| &pin.scenario)
    }

    pub fn units_of(&self, scenario: &Scenario) -> Units {
        Units::new(scenario, self.units.shown)
    }

    /// Those of the SI values that its data gets, if it gets any.
    pub fn data_units_of(&self, scenario: &Scenario) -> Units {
        Units::new(scenario, self.units.adds_si.then(ShownUnits::default))
    }

    /// The same things of every case, in the same order.
    fn facts(&self, scenario: &Scenario) -> Vec<String> {
        let fluid = scenario.case.fluid;
        let n = scenario.case.n;
        let mut facts = vec![fluid.model().title().to_string()];
        facts.extend(fluid.substance.parameters_in_words());
        let units = self.units_of(scenario);
        let amount = |measured, value, gas: Gas, digits| {
            units
                .shown
                .of(measured)
                .amount(value, gas.counted(), digits)
        };
        match units.physical {
            Some(physical @ Physical { gas, .. }) => facts.extend([
                gas.title().to_string(),
                match physical.heat() {
                    (_, measured @ Measured::Temperature, value) => {
                        format!("T = {}", amount(measured, value, gas, 7))
                    }
                    (name, measured, value) => {
                        format!("{name} {}", amount(measured, value, gas, 7))
                    }
                },
                format!(
                    "ρ = {}",
                    amount(Measured::Density, physical.density, gas, 7)
                ),
                format!(
                    "radius {}",
                    amount(Measured::Length, physical.radius(n), gas, 6)
                ),
            ]),
            None => facts.extend(
                [("α", fluid.alpha), ("β", fluid.beta), ("N", n)]
                    .map(|(name, value)| format!("{name} = {}", brief(value, 8))),
            ),
        }
        if self.subject == Subject::Fluid {
            facts.pop();
        }
        let real = scenario.background.filter(|_| units.physical.is_some());
        facts.extend(match (real, units.physical) {
            (Some(RealBackground(own)), Some(Physical { gas, .. })) => Some(own.in_words(
                &amount(Measured::Mass, own.mass, gas, 6),
                &amount(Measured::Length, own.radius, gas, 6),
            )),
            _ => (scenario.case.background)
                .map(|own| own.in_words(&brief(own.mass, 8), &brief(own.radius, 8))),
        });
        facts
    }

    /// A case's facts that all the others share, and those that they do not.
    fn sorted_facts(&self, scenario: &Scenario) -> (Vec<String>, Vec<String>) {
        let all: Vec<_> = self
            .pinned()
            .chain([&self.own])
            .map(|each| self.facts(each))
            .collect();
        self.facts(scenario)
            .into_iter()
            .partition(|fact| all.iter().all(|facts| facts.contains(fact)))
    }

    /// What tells a case from the others.
    pub fn label(&self, scenario: &Scenario) -> String {
        match self.sorted_facts(scenario).1 {
            own if own.is_empty()
                && self
                    .pinned()
                    .chain([&self.own])
                    .any(|each| each.case.background.is_some()) =>
            {
                "no background".into()
            }
            own => own.join(", "),
        }
    }

    /// The pins have the first shapes, and the chart's own case the next. A letter would be taken for
    /// a symbol, and a digit for an equilibrium.
    pub fn tag(index: usize) -> char {
        const SHAPES: [char; 9] = ['●', '■', '▲', '▼', '★', '○', '□', '△', '▽'];
        SHAPES[index % SHAPES.len()]
    }

    /// The lines of the chart's own case, and then those of each pin in an ink of its own. With
    /// pins, each case's first line gets its shape and its words.
    pub fn told_apart(&self, lines: impl Iterator<Item = (Scenario, Vec<Series>)>) -> Vec<Series> {
        let mut all = Vec::new();
        for (scenario, mut own) in lines {
            let pin = self.pinned().position(|pin| *pin == scenario);
            for series in own.iter_mut().filter(|_| pin.is_some()) {
                series.ink = Ink::Colour(pin.unwrap_or(0));
                series.label.clear();
            }
            if let Some(first) = own.first_mut().filter(|_| !self.pins.is_empty()) {
                let words = self.label(&scenario);
                first.tag = Some(Self::tag(pin.unwrap_or(self.pins.len())));
                first.label = if pin.is_some() {
                    words.clone()
                } else {
                    format!("{words}: {}", first.label)
                };
                first.callout = Some(words);
            }
            all.extend(own);
        }
        all
    }

    /// Everything that a figure's caption must say of them.
    pub fn caption(&self) -> String {
        let own = self.own;
        let mut parts = match (self.pins.is_empty(), self.subject) {
            (true, Subject::Sphere) => return own.caption(self.units_of(&own).for_words(&own)),
            (true, Subject::Fluid) => {
                let without_size = own.with_case(Case { n: 0.0, ..own.case });
                vec![
                    own.case.medium_in_words(),
                    without_size
                        .describe_physical(self.units_of(&own).for_words(&own))
                        .unwrap_or_default(),
                ]
            }
            (false, _) => {
                let (shared, _) = self.sorted_facts(&own);
                let labels = self.pinned().chain([&own]).map(|each| self.label(each));
                [shared.join(", ")].into_iter().chain(labels).collect()
            }
        };
        parts.extend(own.caveat());
        parts.retain(|part| !part.is_empty());
        parts.join("; ")
    }
}

/// Remembers an equilibrium, so that the selection stays on it as the case changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choice {
    pub kind: Kind,
    pub unstable_modes: usize,
    pub xi_centre: f64,
}

impl Choice {
    /// `None` if the preset leaves it to nature.
    pub fn of_preset(preset: &Preset) -> Option<Self> {
        let index = preset.equilibrium?;
        let solution = solve(&preset.case().ok()?, &Options::default()).ok()?;
        solution.equilibria.get(index).map(Self::from)
    }
}

impl From<&Equilibrium> for Choice {
    fn from(found: &Equilibrium) -> Self {
        Self {
            kind: found.kind,
            unstable_modes: found.unstable_modes,
            xi_centre: found.centre.xi,
        }
    }
}

/// The index of the equilibrium most like the choice or, without one, of that which nature picks.
pub fn selected(solution: &Solution, choice: Option<Choice>) -> usize {
    let Some(choice) = choice else {
        return solution.favoured();
    };
    let distance = |found: &Equilibrium| {
        let unlike = u8::from(found.kind != choice.kind)
            + u8::from(found.unstable_modes != choice.unstable_modes);
        (unlike, (found.centre.xi / choice.xi_centre).ln().abs())
    };
    let numbered = solution.equilibria.iter().map(distance).enumerate();
    numbered
        .min_by(|(_, a), (_, b)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
        .map_or(0, |(index, _)| index)
}
