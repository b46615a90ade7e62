//! An equilibrium's profiles against the radius.

use super::cases::{Cases, Choice, selected};
use super::figure::{Axis, Figure, GAP, Ink, Rule, Series, Stroke, Viewport};
use super::scale::Scale;
use crate::fluid::{Fluid, Phase};
use crate::numerics::linspace;
use crate::schemes::solve::Solution;
use crate::search::family::DENSEST_CENTRE;
use crate::sphere::case::Case;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::held::{Held, Standing};
use crate::sphere::profile::Sample;
use crate::stated::quantity::Quantity;
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;
use crate::text::number::{brief, rounded, significant};

/// Above this central density the core is a speck on linear axes.
const PEAKED: f64 = 2000.0;

/// One equilibrium's line.
pub struct Line<'a> {
    pub equilibrium: &'a Equilibrium,
    /// Without its points.
    pub series: Series,
    pub units: Units,
    pub marks_interface: bool,
}

impl<'a> Line<'a> {
    pub fn new(equilibrium: &'a Equilibrium, series: Series, units: Units) -> Self {
        Self {
            equilibrium,
            series,
            units,
            marks_interface: false,
        }
    }
}

/// What a chart of profiles is of.
pub struct Shown<'a, 'b> {
    pub cases: &'b Cases,
    pub solution: &'a Solution,
    /// Of the pins and the perfect gas, as far as they are solved.
    pub overlays: &'a [Solution],
    pub choice: Option<Choice>,
    pub with_others: bool,
    pub with_perfect_gas: bool,
    pub held: Held,
}

impl<'a> Shown<'a, '_> {
    /// The case's own comes first.
    pub fn solutions(&self) -> Vec<(Scenario, &'a Solution)> {
        let own = self.cases.own;
        let overlaid = overlaid_cases(self.cases, self.with_perfect_gas)
            .into_iter()
            .filter_map(|scenario| {
                Some((
                    scenario,
                    self.overlays
                        .iter()
                        .find(|found| found.case == scenario.case)?,
                ))
            });
        [(own, self.solution)].into_iter().chain(overlaid).collect()
    }

    pub fn figure(&self, quantity: Quantity, viewport: &Viewport) -> Option<Figure> {
        let mut figure = figure(quantity, &self.lines(), viewport)?;
        let without = self
            .solutions()
            .into_iter()
            .filter(|(_, solution)| solution.equilibria.is_empty());
        let name = |(scenario, solution): (Scenario, &Solution)| {
            let name = match self.cases.pins.is_empty() {
                true => scenario.case.to_string(),
                false => self.cases.label(&scenario),
            };
            match solution.is_all_past_cut() {
                true => format!("{name} (up to ξ(0) = {DENSEST_CENTRE:e})"),
                false => name,
            }
        };
        let names: Vec<String> = without.map(name).collect();
        figure.remark =
            (!names.is_empty()).then(|| format!("No equilibrium: {}", names.join("; ")));
        Some(figure)
    }

    /// The equilibria that have a line.
    pub fn drawn(&self) -> Vec<&'a Equilibrium> {
        self.lines().iter().map(|line| line.equilibrium).collect()
    }

    /// The chosen equilibrium's comes first.
    fn lines(&self) -> Vec<Line<'a>> {
        let Self {
            cases, solution, ..
        } = *self;
        let units = cases.units_of(&cases.own);
        let chosen = selected(solution, self.choice);
        let main = solution.equilibria.get(chosen);
        let mut lines = Vec::from_iter(main.map(|found| {
            let mut line = self.own_line(chosen);
            if !cases.pins.is_empty() {
                line.series = Series {
                    ink: line.series.ink,
                    ..case_series(
                        cases.label(&cases.own),
                        cases.pins.len(),
                        solution.standing(found, self.held),
                    )
                };
            }
            line.series.is_muted = false;
            Line {
                marks_interface: true,
                ..line
            }
        }));
        let like_chosen = self.choice.and(main).map(Choice::from);
        let overlay = |case: Case, index: Option<usize>| {
            let found = self.overlays.iter().find(|found| found.case == case)?;
            (found.equilibria).get(index.unwrap_or_else(|| selected(found, like_chosen)))
        };
        for (place, pin) in cases.pins.iter().enumerate() {
            let number =
                (pin.equilibrium).map_or(String::new(), |index| format!(", #{}", index + 1));
            let label = cases.label(&pin.scenario) + &number;
            lines.extend(
                overlay(pin.scenario.case, pin.equilibrium).map(|found| Line {
                    marks_interface: true,
                    ..Line::new(
                        found,
                        case_series(label, place, self.held.standing_of(found)),
                        cases.units_of(&pin.scenario),
                    )
                }),
            );
        }
        let others =
            (0..solution.equilibria.len()).filter(|&index| self.with_others && index != chosen);
        lines.extend(others.map(|index| self.own_line(index)));
        let aside = |label, tag, found| {
            let series = Series::new(label, Ink::Faint, Stroke::Solid, Vec::new());
            Line::new(
                found,
                Series {
                    tag: Some(tag),
                    is_muted: true,
                    ..series
                },
                units,
            )
        };
        lines.extend(
            solution
                .gas_inside
                .iter()
                .map(|found| aside("gas inside", 'G', found)),
        );
        let perfect = perfect_case(&cases.own.case)
            .filter(|_| self.with_perfect_gas && solution.fixed.is_none());
        lines.extend(
            perfect
                .and_then(|case| overlay(case, None))
                .map(|found| aside("perfect gas", 'P', found)),
        );
        lines
    }

    /// It is labelled by the least that tells it from the others.
    fn own_line(&self, index: usize) -> Line<'a> {
        let all = &self.solution.equilibria;
        let found = &all[index];
        let units = self.cases.units_of(&self.cases.own).changed(found.factors);
        let tell_apart = |name: &dyn Fn(&Equilibrium) -> &'static str| {
            let is_unique = |own| all.iter().filter(|other| name(other) == name(own)).count() == 1;
            all.iter().all(is_unique).then(|| name(found).to_string())
        };
        let by_density = || {
            let density = found.centre.xi * units.of(Quantity::Density).factor;
            let density = if density < 1e4 {
                brief(density, 3)
            } else {
                format!("{density:.2e}")
            };
            match index == selected(self.solution, self.choice) {
                true => format!("{} = {density}", units.of(Quantity::CentralDensity).symbol),
                false => density,
            }
        };
        let standing = |each: &Equilibrium| self.solution.standing(each, self.held);
        let label = tell_apart(&|each| each.kind.name())
            .or_else(|| tell_apart(&|each| standing(each).name()))
            .unwrap_or_else(by_density);
        let series = Series {
            tag: char::from_digit(index as u32 + 1, 36),
            callout: Some(format!("#{}", index + 1)),
            is_muted: true,
            ..Series::of_standing(label, standing(found), Vec::new())
        };
        Line::new(found, series, units)
    }
}

/// What must be solved besides a chart's own case.
pub fn overlaid_cases(cases: &Cases, with_perfect_gas: bool) -> Vec<Scenario> {
    let is_wanted = with_perfect_gas && cases.own.is_one_case();
    let perfect = perfect_case(&cases.own.case).filter(|_| is_wanted);
    let perfect = perfect.map(|case| cases.own.with_case(case));
    cases.pinned().copied().chain(perfect).collect()
}

/// The perfect gas at the same N, unless it is that already.
fn perfect_case(case: &Case) -> Option<Case> {
    Some(Case {
        fluid: Fluid::PERFECT,
        ..*case
    })
    .filter(|perfect| perfect != case)
}

fn case_series(label: String, index: usize, standing: Standing) -> Series {
    Series {
        tag: Some(Cases::tag(index)),
        callout: Some(label.clone()),
        ..Series::new(
            label,
            Ink::Colour(index),
            standing.drawn_as().into(),
            Vec::new(),
        )
    }
}

/// The part of the `whole` range of η that a chart shows.
pub fn window(whole: Scale, units: &Units, viewport: &Viewport) -> Scale {
    let factor = units.of(Quantity::Radius).factor;
    match viewport.x_range {
        Some(range) => whole.between(range.map(|radius| radius / factor)),
        None => whole.zoomed(viewport.zoom, viewport.place),
    }
}

/// The whole range of η for a chart of this equilibrium.
pub fn radii(equilibrium: &Equilibrium, viewport: &Viewport) -> Scale {
    let core = equilibrium
        .centre
        .xi
        .cbrt()
        .recip()
        .min(equilibrium.eta_interface.unwrap_or(1.0));
    let log = viewport.log_x.unwrap_or(equilibrium.centre.xi > PEAKED);
    let innermost = (0.1 * core).min(0.5 / (equilibrium.centre.xi * equilibrium.profile.n).sqrt());
    let innermost =
        (equilibrium.profile.background).map_or(innermost, |own| innermost.min(0.3 * own.radius));
    if log {
        Scale {
            low: 10f64.powf(innermost.log10().floor()),
            high: 1.0,
            log,
        }
    } else {
        Scale::linear(0.0, 1.0)
    }
}

/// A function of the solution at enough radii to draw it in a window of η, with a gap at the
/// interface if `jumps`.
pub fn trace(
    equilibrium: &Equilibrium,
    window: Scale,
    jumps: bool,
    point: impl Fn(usize, f64) -> [f64; 2],
) -> Vec<[f64; 2]> {
    const EVEN_POINTS: usize = 121;
    let profile = &equilibrium.profile;
    let mut points = Vec::new();
    for (index, zone) in profile.zones.iter().enumerate() {
        let from = zone.from.max(window.low);
        let to = zone.to.min(window.high);
        let knots = profile.interpolant.knots(index);
        let even = linspace(0.0, 1.0, EVEN_POINTS).map(|place| window.value(place));
        let mut radii: Vec<f64> = even
            .chain(knots.iter().copied().step_by(knots.len() / 200 + 1))
            .chain([zone.to])
            .filter(|eta| (from..=to).contains(eta))
            .collect();
        radii.sort_by(f64::total_cmp);
        radii.dedup();
        points.extend((jumps && index > 0).then_some(GAP));
        points.extend(radii.into_iter().map(|eta| point(index, eta)));
    }
    points
}

/// The axis of the radius, in the window of η.
pub fn radius_axis(window: Scale, units: &Units) -> Axis {
    let radius = units.of(Quantity::Radius);
    Axis {
        label: radius.label(),
        scale: Scale {
            low: window.low * radius.factor,
            high: window.high * radius.factor,
            ..window
        },
    }
}

/// The cursor's η, rounded to a value that a person would have typed.
pub fn cursor_radius(whole: Scale, viewport: &Viewport) -> f64 {
    rounded(whole.value(viewport.place), 4 + viewport.zoom as usize / 3)
}

fn rule(name: &str, eta: f64, units: &Units) -> Rule {
    let x = eta * units.of(Quantity::Radius).factor;
    Rule {
        x,
        ink: Ink::Faint,
        label: format!("{name} {}", significant(x, 4)),
    }
}

pub fn interface_rule(equilibrium: &Equilibrium, units: &Units) -> Option<Rule> {
    let name = units.of(Quantity::Interface).symbol;
    Some(rule(
        &format!("core {name}"),
        equilibrium.eta_interface?,
        units,
    ))
}

/// The circular speeds that the fluid and the background would each give alone.
fn shares_of_rotation(found: &Equilibrium, window: Scale, [across, up]: [f64; 2]) -> [Series; 2] {
    let share = |label, ink, speed: fn(&Sample) -> f64| {
        let point = |zone, eta| {
            [
                eta * across,
                speed(&found.profile.sample_in(zone, eta)) * up,
            ]
        };
        Series::new(
            label,
            Ink::Colour(ink),
            Stroke::Solid,
            trace(found, window, false, point),
        )
    };
    [
        share("fluid", 0, Sample::own_speed),
        share("background", 1, Sample::background_speed),
    ]
}

/// The first line is the one that the cursor reads and the rules belong to.
pub fn figure(quantity: Quantity, lines: &[Line], viewport: &Viewport) -> Option<Figure> {
    let Line {
        equilibrium: main,
        units,
        ..
    } = lines.first()?;
    let radius = units.of(Quantity::Radius);
    let mut whole = radii(main, viewport);
    // In real units another sphere may be the larger.
    let sizes = lines
        .iter()
        .map(|line| line.units.of(Quantity::Radius).factor / radius.factor);
    whole.high = sizes.fold(1.0, f64::max);
    let window = window(whole, units, viewport);
    let measure = units.of(quantity);
    let is_far_denser = |line: &Line| line.equilibrium.centre.xi > 30.0 * main.centre.xi;
    // The field and what follows from it stay of order 1, however dense the centre is.
    let follows_density = matches!(
        quantity,
        Quantity::Density | Quantity::Pressure | Quantity::ColumnDensity
    );
    let spans_decades =
        main.centre.xi > PEAKED || (follows_density && lines.iter().any(is_far_denser));
    let log_y = viewport
        .log_y
        .unwrap_or(spans_decades && quantity != Quantity::Potential);
    let series = lines.iter().map(|line| {
        let across = line.units.of(Quantity::Radius).factor;
        let up = line.units.of(quantity).factor;
        let own_window = Scale {
            low: window.low * (radius.factor / across),
            high: window.high * (radius.factor / across),
            ..window
        };
        let point = |zone, eta| {
            [
                eta * across,
                quantity.at(
                    line.equilibrium,
                    &line.equilibrium.profile.sample_in(zone, eta),
                ) * up,
            ]
        };
        let points = trace(
            line.equilibrium,
            own_window,
            quantity == Quantity::Density,
            point,
        );
        // A far denser neighbour would flatten the line that was chosen.
        let sets_range = !is_far_denser(line) || log_y || line.marks_interface;
        Series {
            tag: line.series.tag.filter(|_| lines.len() > 1),
            sets_range,
            points,
            ..line.series.clone()
        }
    });
    let mut series = Vec::from_iter(series);
    if quantity == Quantity::CircularSpeed && main.profile.background.is_some() {
        // Beside its shares, the one line is the whole.
        if let [only] = &mut series[..] {
            (only.label, only.callout) = ("both together".into(), None);
        }
        series.extend(shares_of_rotation(
            main,
            window,
            [radius.factor, measure.factor],
        ));
    }
    let mut figure = Figure::new(
        quantity.names()[1],
        radius_axis(window, units),
        &measure.label(),
        log_y,
        series,
    );
    figure.keep_in_sight(measure.factor);
    let marking = lines
        .iter()
        .enumerate()
        .filter(|(index, line)| *index == 0 || line.marks_interface);
    let has_pins = marking.clone().count() > 1;
    figure.rules.extend(marking.filter_map(|(_, line)| {
        let ink = if has_pins {
            line.series.ink
        } else {
            Ink::Faint
        };
        Some(Rule {
            ink,
            ..interface_rule(line.equilibrium, &line.units)?
        })
    }));
    figure.rules.extend(
        main.eta_metastable
            .map(|eta| rule("saturated at", eta, units)),
    );
    // Its liquid shell is usually too thin to see.
    let is_inverted = |line: &&Line| line.equilibrium.profile.zones[0].branch.phase == Phase::Gas;
    figure.rules.extend(
        lines
            .iter()
            .filter(is_inverted)
            .filter_map(|line| line.equilibrium.eta_interface)
            .map(|eta| rule("G: liquid from", eta, units)),
    );
    if viewport.shows_cursor {
        let at = main.at(cursor_radius(whole, viewport));
        figure.cursor = Some(figure.plotted([
            at.eta * radius.factor,
            quantity.at(main, &at) * measure.factor,
        ]));
        figure.reading = vec![
            radius.reading(at.eta, 10),
            measure.reading(quantity.at(main, &at), 10),
        ];
    }
    Some(figure)
}
