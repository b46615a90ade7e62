//! The result of `phases`.

use super::fields::Fields;
use super::listing::row;
use super::report::{Content, Table, head_of, heading};
use crate::diagrams::phases::{PhaseDiagram, PhaseLine, PhasePoint};
use crate::figures::phases::{Shown, Warmth};
use crate::figures::size::Size;
use crate::output::columns::aligned;
use crate::output::record::{Record, Value, record};
use crate::sphere::equilibrium::Kind;
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;
use crate::text::number::brief;

/// A critical point is good to about nine.
const DIGITS: usize = 8;

/// A point's fields, or their names with nulls.
fn fields(at: Option<&PhasePoint>) -> Record {
    record! {
        "temperature": at.map(|at| at.temperature),
        "alpha": at.map(|at| at.fluid.alpha),
        "beta": at.map(|at| at.fluid.beta),
        "N": at.map(|at| at.n),
        "stable_below": at.and_then(|at| at.stable[0]).map(Kind::name),
        "stable_above": at.and_then(|at| at.stable[1]).map(Kind::name),
    }
}

impl Content for &PhaseDiagram {
    fn json(&self, scenario: &Scenario) -> Record {
        let points = |all: &[PhasePoint]| Value::list(all.iter().map(|at| fields(Some(at))));
        let line = |own: &PhaseLine| record! { "landmark": own.landmark.name(), "points": points(&own.points) };
        let own = record! {
            "from": self.from,
            "to": self.to,
            "max_n": self.max_n,
            "critical_points": points(&self.critical_points),
            "lines": Value::list(self.lines.iter().map(line)),
        };
        [head_of(scenario, false), own].concat()
    }

    fn table(&self, _: &Scenario, _: &Fields) -> Table<'_> {
        let row = |index: usize, line: Option<&PhaseLine>, at: Option<&PhasePoint>| {
            let of_line =
                record! { "line": index + 1, "landmark": line.map(|own| own.landmark.name()) };
            let is_critical = at.map(|at| self.critical_points.contains(at));
            [
                of_line,
                fields(at),
                record! { "critical_point": is_critical },
            ]
            .concat()
        };
        let rows = self
            .lines
            .iter()
            .enumerate()
            .flat_map(move |(index, line)| {
                (line.points.iter()).map(move |at| row(index, Some(line), Some(at)))
            });
        Table::new(row(0, None, None), rows)
    }

    fn text(&self, scenario: &Scenario, units: Units) -> String {
        let shown = Shown {
            diagram: self,
            size: Size::USUAL_ON_PHASES,
            units,
        };
        let tables = self
            .transitions()
            .map(|line| format!("\n{}", along(line, &units)));
        format!(
            "{}\n\n{}\n{}\n--plot draws the diagram, and --format csv gives every point of every line.\n",
            heading(scenario, units, false),
            shown.summary(),
            String::from_iter(tables)
        )
    }
}

/// A line of transitions at a few temperatures, among them the fluid's own.
fn along(line: &PhaseLine, units: &Units) -> String {
    /// With the rest of the report, they fit a small screen.
    const GAPS: f64 = 10.0;

    let warmth = Warmth::new(units);
    let sizes = match units.physical {
        Some(_) => &[Size::N, Size::Mass, Size::Radius][..],
        None => &[Size::N],
    };
    let labels = sizes.iter().map(|size| size.measure(units).label());
    let mut rows = vec![row(
        warmth.measure.label(),
        labels.chain(["the jump".into()]),
    )];
    let [first, last] = [line.points[0], line.points[line.points.len() - 1]];
    let part = |at: &PhasePoint| {
        let share =
            (at.temperature / first.temperature).ln() / (last.temperature / first.temperature).ln();
        (GAPS * share) as usize
    };
    for run in line.points.chunk_by(|a, b| part(a) == part(b)) {
        let is_chief = |at: &&PhasePoint| at.temperature == 1.0 || **at == last;
        let at = run.iter().find(is_chief).unwrap_or(&run[0]);
        let cells = (sizes.iter()).map(|size| brief(size.at(at.temperature, at.n, units), DIGITS));
        let jump = match at.stable {
            [Some(Kind::Gas), Some(Kind::Gas)] => "to a dense core",
            [Some(Kind::TwoPhase), _] => "to a larger core",
            _ => "to a liquid core",
        };
        rows.push(row(
            brief(warmth.at(at.temperature), DIGITS),
            cells.chain([jump.into()]),
        ));
    }
    aligned(&rows)
}
