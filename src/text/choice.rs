//! Picking one of a few named things from what a user typed.

use super::number::quoted;
use crate::error::Error;

/// Whether two names are the same but for letter case, spaces, dashes and underscores.
pub fn same_name(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = Option<char>> {
        name.chars()
            .filter(|c| c.is_alphanumeric())
            .map(|c| c.to_lowercase().next())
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

/// Gives an enum its `name()` and its `Display` from one list. With `typed as`, people can also
/// type it, by a name or by an alias after that.
macro_rules! names {
    ($type:ident $(, typed as $what:literal)? {
        $($variant:ident: $name:literal $(| $alias:literal)*),+ $(,)?
    }) => {
        impl $type {
            /// The name in output, in files and on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        $crate::text::choice::names!(@parse $type $($what)? [$(($variant, [$name $(, $alias)*]))+]);
    };
    (@parse $type:ident [$($unused:tt)+]) => {};
    (@parse $type:ident $what:literal [$(($variant:ident, $names:expr))+]) => {
        impl std::str::FromStr for $type {
            type Err = $crate::error::Error;

            fn from_str(typed: &str) -> Result<Self, Self::Err> {
                let all = [$((Self::$variant, &$names[..])),+];
                let found = $crate::text::choice::pick($what, typed, all, |(_, names)| names.iter().copied());
                found.map(|(choice, _)| choice)
            }
        }
    };
}
pub(crate) use names;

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
