//! A fit in sentences.

use std::fmt;

use spec_math::cephes64::chdtrc;

use super::fitted::{CRITICAL_EMDEN_RADIUS, Fit, Fitted, Rival, SURE};
use super::model::signed_root;
use super::name::{Name, in_words, listed};
use super::observation::Seen;
use super::point::Point;
use crate::fluid::Model;
use crate::sphere::held::Standing;
use crate::text::bound::Bound;
use crate::text::number::{brief, rounded, significant};

/// If χ² is less likely than this, the errors or the model are in doubt.
const UNLIKELY: f64 = 0.01;

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.sentence())
    }
}

impl Fit {
    /// With its error, or as far as the data bound it.
    pub(crate) fn amount(&self, name: Name, own: Fitted) -> String {
        match (own.error, own.limit) {
            (Some(error), _) => self.shown.amount(name, own.value, error),
            (None, Some((side, limit))) => {
                let words = if side == Bound::Least {
                    "more than"
                } else {
                    "less than"
                };
                format!("{words} {}", self.roughly(name, limit))
            }
            (None, None) => "not bounded".into(),
        }
    }

    fn roughly(&self, name: Name, value: f64) -> String {
        let size = self.shown.unit(name).size;
        self.shown
            .amount(name, rounded(value / size, 3) * size, 0.0)
    }

    /// The few values that say what the sphere is.
    pub(crate) fn chief_names(&self) -> Vec<Name> {
        let first_known = |names: &[Name]| {
            names
                .iter()
                .copied()
                .find(|&name| self.of_name(name).is_some())
        };
        let heat = &[Name::Temperature, Name::SoundSpeed];
        let choices: [&[Name]; 3] = match self.model.data.seen {
            Seen::ColumnDensity | Seen::Signal => [
                &[Name::EmdenRadius],
                &[Name::Radius, Name::AngularRadius],
                &[Name::Mass],
            ],
            Seen::Density | Seen::CircularSpeed => [&[Name::CentralDensity], heat, &[]],
            Seen::PureDensity => [&[Name::N], &[Name::CentralDensity], &[]],
        };
        choices.into_iter().filter_map(first_known).collect()
    }

    pub(crate) fn subject(&self) -> String {
        let fluid = match self.model.substance.model {
            _ if self.is_bonnor_ebert() && self.model.data.seen.is_projected() => {
                return "a Bonnor–Ebert sphere".into();
            }
            Model::Formula => "your own fluid".into(),
            model if model.has_attraction() => format!("{} fluid", model.title()),
            model => model.title().into(),
        };
        format!("an isothermal sphere of {fluid}")
    }

    /// What the sphere is, and for a cloud whether it is stable and how surely.
    pub(crate) fn sentence(&self) -> String {
        if !self.varies_sphere() {
            return self.on_given_sphere();
        } else if self.needs_no_halo() {
            return "These data need no halo: the baryons alone fit them as well as they do with any sphere.".into();
        }
        let values = self
            .chief_names()
            .into_iter()
            .filter_map(|name| Some((name, self.of_name(name)?)));
        let (bounded, open): (Vec<_>, Vec<_>) =
            values.partition(|(_, own)| own.error.is_some() || own.limit.is_some());
        let with_article = |(name, own): &(Name, Fitted)| {
            let article = if matches!(name, Name::EmdenRadius | Name::AngularRadius) {
                "an"
            } else {
                "a"
            };
            format!("{article} {} of {}", name.words(), self.amount(*name, *own))
        };
        let mut sentence = format!("The best fit is {}", self.subject());
        if !bounded.is_empty() {
            sentence += &format!(" with {}", listed(bounded.iter().map(with_article)));
        }
        sentence += ".";
        if !open.is_empty() {
            sentence += &format!(
                " The data do not bound {}.",
                any_of(open.iter().map(|(name, _)| *name))
            );
        }
        sentence + &self.on_verdict().unwrap_or_default()
    }

    /// Within one standard deviation.
    fn needs_no_halo(&self) -> bool {
        let data = &self.model.data;
        let term = |own: &Point| {
            let alone = signed_root(own.baryons.squared_speed(&self.best.values));
            ((own.value - alone) / own.error).powi(2)
        };
        let is_open = self
            .of_name(Name::CentralDensity)
            .is_some_and(|own| own.error.is_none());
        is_open
            && data.has_errors
            && !data.baryons.is_empty()
            && data.points.iter().map(term).sum::<f64>() <= self.chi_squared() + 1.0
    }

    fn on_given_sphere(&self) -> String {
        let free = &self.model.unknowns.free;
        let chosen = match free.is_empty() {
            true => String::new(),
            false => format!(", with {} chosen to match", in_words(free.iter().copied())),
        };
        format!(
            "This sphere is not fitted. It has {}{chosen}.",
            self.chi_squared_in_words()
        )
    }

    pub(crate) fn chi_squared_in_words(&self) -> String {
        let data = &self.model.data;
        let (unit, count) = (self.shown.upwards(), data.points.len());
        let own = format!("χ² = {}", brief(self.chi_squared(), 4));
        match data.has_errors {
            true => format!("{own} for {count} points"),
            false => {
                let scatter = (self.chi_squared() / count as f64).sqrt() / unit.size;
                let scatter = format!("{} {}", significant(scatter, 3), unit.symbol);
                let own = if unit.size == 1.0 {
                    format!("{own}, or ")
                } else {
                    String::new()
                };
                format!(
                    "{own}a scatter of {}, for {count} points",
                    scatter.trim_end()
                )
            }
        }
    }

    fn on_verdict(&self) -> Option<String> {
        let verdict = self.standing()?;
        let is_unstable = |own: Standing| own == Standing::Unstable;
        let is_contested = self
            .rivals
            .iter()
            .any(|own| own.verdict.map(is_unstable) != Some(is_unstable(verdict)));
        let surety = match (self.past_critical(), self.holds_through) {
            _ if verdict == Standing::Undecided => {
                return Some(" Its stability could not be decided.".into());
            }
            _ if is_contested => ", but another fit that is almost as good says otherwise".into(),
            (Some(past), _) if past.abs() < 2.0 => {
                format!(", but only by {:.1} standard deviations", past.abs())
            }
            (Some(past), _) => format!(", by {} standard deviations", deviations(past)),
            (None, 0) => ", but the opposite fits within one standard deviation".into(),
            (None, SURE) => format!(", by more than {SURE} standard deviations"),
            (None, 1) => ", by at least one standard deviation".into(),
            (None, steps) => format!(", by at least {steps} standard deviations"),
        };
        let is_exact = self
            .of_name(Name::Contrast)
            .is_some_and(|own| own.error == Some(0.0));
        Some(format!(
            " It is {} at fixed pressure{}.",
            verdict.name(),
            if is_exact { "" } else { &surety }
        ))
    }

    /// Plain sentences on what a reader should know about the fit, and on what was assumed in reading its table.
    pub fn notes(&self) -> Vec<String> {
        let as_sentence = |remark: &String| {
            let mut letters = remark.chars();
            letters
                .next()
                .into_iter()
                .flat_map(char::to_uppercase)
                .chain(letters)
                .chain(['.'])
                .collect()
        };
        self.own_notes()
            .into_iter()
            .chain(self.model.data.remarks.iter().map(as_sentence))
            .collect()
    }

    pub(crate) fn own_notes(&self) -> Vec<String> {
        if self.is_given {
            return Vec::from_iter(self.on_scale());
        }
        let (data, unknowns) = (&self.model.data, &self.model.unknowns);
        let mut notes = self.doubts();
        if !self.varies_sphere() {
            notes.push("The given inputs fix the whole sphere. To fit some of them, name them with --free.".into());
        }
        notes.extend(self.past_critical().filter(|_| data.seen.shows_wall()).map(|past| {
            let side = if past > 0.0 { "past" } else { "short of" };
            format!(
                "The Emden radius is {} standard deviations {side} the critical one, {}, beyond which the pressure around a cloud crushes it.",
                deviations(past),
                brief(CRITICAL_EMDEN_RADIUS, 4)
            )
        }));
        if !data.has_errors && !unknowns.free.is_empty() {
            notes.push("The table has no errors, so the points have equal weights, and their scatter about the fit sets the errors.".into());
        }
        if data.seen.is_projected() && self.of_name(Name::Beam).is_none() {
            notes.push("No beam was given. If the map is blurred, give --beam: without it, a cloud looks more stable than it is.".into());
        }
        notes.extend(self.on_scale());
        if unknowns.has_nominal_wall {
            notes.push("These data do not show where the sphere ends. Its wall is put at the last point, where it has no effect. So the mass is that within the last point, and there is no verdict. Any stability that is shown for this sphere is only that of a halo inside such a wall.".into());
        }
        match self.best.felt.and_then(|own| own.misfit()) {
            _ if data.baryons.is_empty() => {}
            Some(misfit) => notes.push(format!(
                "The halo feels the baryons as a smooth and spherical background. Its circular speed differs from theirs by at most {} % of their greatest speed. With --no-contraction, their squared speed is only added.",
                brief(100.0 * misfit, 2)
            )),
            None => notes.push("The baryons' squared speed is added to the halo's, and the halo does not feel them.".into()),
        }
        notes.extend(
            self.scenario
                .as_ref()
                .ok()
                .filter(|_| self.model.substance.model != Model::Perfect)
                .and_then(|own| own.pressing_caveat())
                .map(|own| format!("{}.", own.trim_end_matches('.'))),
        );
        notes
    }

    /// The notes that bear on whether the result can be published as it stands.
    pub(crate) fn doubts(&self) -> Vec<String> {
        let mut notes = Vec::from_iter(self.on_errors());
        let open = self.values.iter().filter(|(_, own)| own.error.is_none());
        let (limited, unlimited): (Vec<_>, Vec<_>) = open.partition(|(_, own)| own.limit.is_some());
        for &(name, own) in limited {
            notes.push(format!(
                "The data do not bound the {} from {}, so it has no error. Within one standard deviation, it is {}.",
                name.words(),
                if own.limit.is_some_and(|(side, _)| side == Bound::Least) { "above" } else { "below" },
                self.amount(name, own)
            ));
        }
        if !unlimited.is_empty() {
            notes.push(format!(
                "The data do not bound {}.",
                any_of(unlimited.iter().map(|(name, _)| *name))
            ));
        }
        notes.extend(self.rivals.iter().map(|own| self.on_rival(own)));
        notes
    }

    fn on_rival(&self, rival: &Rival) -> String {
        let value = |name: Name| {
            format!(
                "the {} is {}",
                name.words(),
                self.roughly(name, rival.trial.value(name))
            )
        };
        format!(
            "Another fit is almost as good, with χ² = {}. There {}{}.",
            brief(rival.chi_squared, 4),
            listed(self.chief_names().into_iter().map(value)),
            rival.verdict.map_or(String::new(), |own| format!(
                ", and the sphere is {}",
                own.name()
            ))
        )
    }

    fn on_errors(&self) -> Option<String> {
        let data = &self.model.data;
        let freedom = (data.points.len() - self.model.unknowns.free.len()) as f64;
        let (chi_squared, chance) = (self.chi_squared(), chdtrc(freedom, self.chi_squared()));
        let finding = format!(
            "χ² = {} is too {{}} for {freedom} degrees of freedom",
            brief(chi_squared, 4)
        );
        let factor = brief((chi_squared / freedom).sqrt(), 2);
        match data.has_errors {
            true if chance < UNLIKELY => Some(format!(
                "{}, so the errors cannot be believed. Either the sphere does not describe these data, or their errors are {factor} times as large as the table says.",
                finding.replace("{}", "high")
            )),
            true if chance > 1.0 - 0.1 * UNLIKELY => Some(format!(
                "{}. The table's errors may be too large, or shared between its points.",
                finding.replace("{}", "low")
            )),
            true => None,
            false => self.has_runs().then(|| {
                "Neighbouring residuals have the same sign far more often than by chance. So the errors are likely too small to be believed.".into()
            }),
        }
    }

    /// Without errors χ² cannot show a poor fit, but long runs of one sign do.
    fn has_runs(&self) -> bool {
        /// In standard deviations, which chance exceeds once in a thousand times.
        const SURPRISING: f64 = 3.1;
        /// Of the greatest value. A smaller residual is the rounding of exact data.
        const EXACT: f64 = 1e-6;

        let data = &self.model.data;
        let mut pairs = Vec::from_iter(
            data.points
                .iter()
                .map(|own| own.radius)
                .zip(self.residuals().iter().copied()),
        );
        pairs.retain(|(_, residual)| residual.abs() > EXACT * data.top);
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let steps = pairs.len().saturating_sub(1) as f64;
        let changes = pairs
            .windows(2)
            .filter(|two| (two[0].1 < 0.0) != (two[1].1 < 0.0))
            .count() as f64;
        0.5 * steps - changes > SURPRISING * 0.5 * steps.sqrt()
    }

    /// What more would give a mass, or a temperature.
    pub(crate) fn on_scale(&self) -> Option<String> {
        let (data, gas) = (&self.model.data, self.best.gas);
        if self.is_given || data.seen == Seen::PureDensity {
            return None;
        }
        if self.model.is_real() {
            return (!gas.is_known && data.seen.is_projected()).then(|| {
                "For a temperature, give the mean mass of a particle, as in --molar-mass 2.33u."
                    .into()
            });
        }
        let lacks = |name: Name| !self.model.unknowns.known.contains(&name);
        let is_counted = data.is_counted();
        let wishes = [
            (data.has_angles && lacks(Name::Distance), "--distance"),
            (lacks(Name::SoundSpeed), "--temperature with --molar-mass"),
            (lacks(Name::Conversion) && !is_counted, "--conversion"),
            (lacks(Name::Conversion) && is_counted, "--counted-mass"),
        ];
        let wishes = Vec::from_iter(
            wishes
                .into_iter()
                .filter(|(is_lacking, _)| *is_lacking)
                .map(|(_, flag)| flag.to_string()),
        );
        let how_many = if wishes.len() > 2 { "two" } else { "one" };
        Some(format!(
            "For a mass and a central density, give {how_many} of these: {}.",
            wishes.join(", or ")
        ))
    }
}

/// Such as "the mass or the radius", which follows a "not".
fn any_of(names: impl IntoIterator<Item = Name>) -> String {
    in_words(names).replace(" and ", " or ")
}

fn deviations(past: f64) -> String {
    match past.abs() < 10.0 {
        true => format!("{:.1}", past.abs()),
        false => brief(past.abs(), 2),
    }
}
