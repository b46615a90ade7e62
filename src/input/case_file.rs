//! A case as a TOML file.

use std::path::Path;

use super::document::{self, Entry, FORMAT_VERSION};
use super::folders;
use super::given::GivenShape;
use super::key::{Key, Kind};
use super::partial_case::PartialCase;
use super::reading;
use crate::error::Error;
use crate::schemes::options::Options;
use crate::stated::scenario::Scenario;

pub fn read(path: &Path) -> Result<PartialCase, Error> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let is_table = (path.extension()).is_some_and(|end| {
        ["csv", "ecsv", "tsv", "txt", "dat"]
            .iter()
            .any(|own| end == *own)
    });
    parse_in(folder, &reading::read_small(path)?, &reading::shown(path)).map_err(|error| match is_table {
        true => Error::Input(format!(
            "{error}. This is read as a case file. For a table of measurements, use 'isosphere fit' or --data"
        )),
        false => error,
    })
}

#[cfg(test)]
pub fn parse(text: &str, name: &str) -> Result<PartialCase, Error> {
    parse_in(Path::new(""), text, name)
}

/// A table that it names is looked for in its own folder.
fn parse_in(folder: &Path, text: &str, name: &str) -> Result<PartialCase, Error> {
    let mut partial = PartialCase::default();
    let mut seen = Vec::new();
    let entries = document::parse(text, name)?;
    for entry in &entries {
        let key = read_into(&mut partial, entry, folder)?;
        if seen.contains(&key) {
            return Err(entry.refuse(format!("'{}' is given twice", key.name())));
        }
        seen.push(key);
        partial.check().map_err(|error| entry.refuse(error))?;
    }
    // Their ranges depend on the model, which may come after them.
    for (key, check) in [
        (Key::Beta, partial.check_beta()),
        (Key::N, partial.check_n()),
    ] {
        if let Some(index) = seen.iter().position(|&own| own == key) {
            check.map_err(|error| entries[index].refuse(error))?;
        }
    }
    Ok(partial)
}

fn read_into(partial: &mut PartialCase, entry: &Entry, folder: &Path) -> Result<Key, Error> {
    entry.expect_section(&["case"])?;
    let known: Vec<_> = Key::all().map(|key| (key.entry().names, key)).collect();
    let key = entry.key_among(&known)?;
    let set = |text: &str| match key {
        Key::Background if GivenShape::without_file(text).is_none() => {
            partial.set(key, &folder.join(folders::expand(text)).to_string_lossy())
        }
        _ => partial.set(key, text),
    };
    entry.read(set).map(|()| key)
}

pub fn write(scenario: &Scenario, options: &Options) -> String {
    let line = |(key, value): (Key, String)| match key.entry().kind {
        Kind::Number(_) => {
            format!("{} = {value}\n", key.name())
        }
        _ => format!("{} = \"{value}\"\n", key.name()),
    };
    let entries: String = PartialCase::entries(scenario, options)
        .into_iter()
        .map(line)
        .collect();
    format!("# An isosphere case\nformat_version = {FORMAT_VERSION}\n{entries}")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::input::partial_case::Need;
    use crate::testing::for_all;

    #[test]
    fn a_misspelt_key_names_its_line_and_the_nearest_right_one() {
        for (typed, meant) in [
            ("alhpa", "alpha"),
            ("Temprature", "temperature"),
            ("tolerence", "tol"),
            ("bta", "beta"),
        ] {
            let message = parse(&format!("N = 1\n{typed} = 1"), "case.toml")
                .unwrap_err()
                .to_string();
            assert_eq!(
                message,
                format!("case.toml, line 2: unknown key '{typed}'; did you mean '{meant}'?")
            );
        }
    }

    #[test]
    fn what_is_saved_opens_exactly() {
        for_all(
            500,
            (0.0..1.0f64, 1e-9..0.99f64, 0.0..1000.0f64, 0..4usize),
            |(share, beta, n, form)| {
                let text = [
                    format!(
                        "alpha = {}\nbeta = {beta}\nN = {n}\nscheme = m2",
                        share * 60.0 * beta
                    ),
                    format!("model = perfect\nN = {n}\ntol = 1e-7"),
                    format!(
                        "gas = argon\ntemperature = {}\ndensity = {}\nradius = {}",
                        20.0 + n,
                        1e3 * beta,
                        1.0 + 1e5 * share
                    ),
                    format!(
                        "a = 0\nb = 1e-5 m3/mol\nmolar_mass = 2 g/mol\ntemperature = 9\ndensity \
                         = {}\nN = {n}",
                        1.0 + beta
                    ),
                ];
                let open = |text: &str| {
                    let partial = parse(text, "case").unwrap();
                    (
                        partial
                            .resolve_over(&PartialCase::default(), Need::Case)
                            .unwrap(),
                        partial.options(Options::default()),
                    )
                };
                let (scenario, options) = open(&text[form]);
                let saved = write(&scenario, &options);
                prop_assert!(saved.parse::<toml::Table>().is_ok());
                // A bare number is written with its unit, which then counts as typed.
                let (opened, its_options) = open(&saved);
                let typed = scenario.typed;
                prop_assert_eq!(
                    (Scenario { typed, ..opened }, its_options),
                    (scenario, options)
                );
                Ok(())
            },
        );
    }

    #[test]
    fn any_values_give_a_case_or_a_message() {
        let any_text = "((alpha|beta|N|gas|temperature|radius|mass|density|a|b|molar_mass|model) \
            = (He|cs|[-0-9.e]{1,5}( K| km| g/mol)?)\n){0,7}";
        for_all(500, any_text, |text| {
            let outcome = parse(&text, "case")
                .and_then(|partial| partial.resolve_over(&PartialCase::default(), Need::Anything));
            prop_assert!(outcome.map_or_else(
                |error| matches!(error, Error::Input(_)),
                |found| (0.0..=1000.0).contains(&found.case.n)
            ));
            Ok(())
        });
    }
}
