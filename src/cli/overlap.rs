//! Refusing a command that would write over a file that it also reads or writes.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::input::reading::shown;
use crate::output::destination::{Destination, folder_of, is_same_file};

/// Streams are no risk, since nothing in them is replaced.
pub fn check<'a>(
    inputs: impl IntoIterator<Item = &'a Path>,
    outputs: &[Option<&Path>],
) -> Result<(), Error> {
    let mut targets: Vec<PathBuf> = Vec::new();
    for target in outputs
        .iter()
        .flatten()
        .filter_map(|path| replaced_file(path))
    {
        if targets.contains(&target) {
            return Err(Error::Input(format!(
                "two outputs would both go to {}",
                shown(&target)
            )));
        }
        targets.push(target);
    }
    let existing: Vec<_> = targets.iter().flat_map(fs::metadata).collect();
    for input in inputs {
        let source = fs::metadata(if input == Path::new("-") {
            Path::new("/dev/stdin")
        } else {
            input
        });
        if source.is_ok_and(|source| existing.iter().any(|target| is_same_file(target, &source))) {
            return Err(Error::Input(format!(
                "the output would replace its own input, {}",
                shown(input)
            )));
        }
    }
    Ok(())
}

/// The full name of the plain file that writing to this path makes or replaces.
fn replaced_file(path: &Path) -> Option<PathBuf> {
    let target = Destination::file_behind(path)?;
    Some(
        folder_of(&target)
            .canonicalize()
            .ok()?
            .join(target.file_name()?),
    )
}
