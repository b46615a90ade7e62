//! Picking one of a few named things from what a user typed.

use super::number::quoted;
use crate::error::Error;

/// Whether two names are the same but for letter case, spaces, dashes and underscores.
pub fn same_name(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars()
            .filter(|c| c.is_alphanumeric())
            .flat_map(char::to_lowercase)
    }
    a == b || letters(a).eq(letters(b))
}

/// The option with this name. Each has a name and any number of aliases; an error lists the names.
pub fn pick<T, N: IntoIterator<Item = &'static str>>(
    what: &str,
    typed: &str,
    options: impl IntoIterator<Item = T> + Clone,
    names: impl Fn(&T) -> N,
) -> Result<T, Error> {
    let known = |option: &T| names(option).into_iter().any(|name| same_name(name, typed));
    options.clone().into_iter().find(known).ok_or_else(|| {
        let choices: Vec<_> = options
            .into_iter()
            .filter_map(|option| names(&option).into_iter().next())
            .collect();
        Error::Input(format!(
            "unknown {what} {}: choose from {}",
            quoted(typed),
            choices.join(", ")
        ))
    })
}

/// The index `steps` places after `index`, going round `count` of them.
pub fn cycle_index(index: usize, count: usize, steps: isize) -> usize {
    (index as isize + steps).rem_euclid(count as isize) as usize
}

/// The option `steps` places after `current`, going round.
pub fn cycle<T: Copy + PartialEq>(options: &[T], current: T, steps: isize) -> T {
    let index = options
        .iter()
        .position(|&option| option == current)
        .unwrap_or(0);
    options[cycle_index(index, options.len(), steps)]
}
