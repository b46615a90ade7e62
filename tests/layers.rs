//! Each layer imports only from those above it, and no two modules import each other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// Each may import from its own layer, and from those before it.
const LAYERS: [&[&str]; 20] = [
    &["text", "error"],
    &["system"],
    &["numerics"],
    &["fluid"],
    &["sphere"],
    &["stated"],
    &["search"],
    &["schemes"],
    &["diagrams"],
    &["thermodynamics"],
    &["literature"],
    &["figures"],
    &["input"],
    &["fitting"],
    &["output"],
    &["question"],
    &["asking"],
    &["tui"],
    &["cli"],
    &["python"],
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                sources(&path)
            } else {
                vec![path]
            }
        })
        .filter(|path| path.extension().is_some_and(|end| end == "rs"))
        .collect()
}

/// Each module's path, and the paths that its code outside tests names from `crate` or `super`.
fn imports() -> BTreeMap<String, BTreeSet<String>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut all = BTreeMap::new();
    for path in sources(&root)
        .into_iter()
        .filter(|path| !path.ends_with("tests.rs") && !path.ends_with("lib.rs"))
    {
        let module = path
            .strip_prefix(&root)
            .unwrap()
            .with_extension("")
            .to_string_lossy()
            .replace('/', "::");
        let text = fs::read_to_string(&path).unwrap();
        let code: String = text
            .split("#[cfg(test)]")
            .next()
            .unwrap()
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect();
        // In a folder's `mod.rs`, `super` is the folder above.
        let parent = module
            .trim_end_matches("::mod")
            .rsplit_once("::")
            .map_or(String::new(), |(parent, _)| format!("{parent}::"));
        let mut named = BTreeSet::new();
        for (keyword, prefix) in [("crate::", ""), ("super::", &parent)] {
            for rest in code.split(keyword).skip(1) {
                let (stem, after) = rest.split_at(
                    rest.find(|c: char| !c.is_alphanumeric() && c != '_' && c != ':')
                        .unwrap_or(rest.len()),
                );
                let list = after
                    .strip_prefix('{')
                    .and_then(|list| list.split('}').next())
                    .unwrap_or_default();
                named.extend(
                    list.split(',')
                        .map(|item| format!("{prefix}{stem}{}::", item.trim())),
                );
            }
        }
        all.insert(module, named);
    }
    all
}

#[test]
fn imports_run_with_the_layers() {
    let layer = |path: &str| {
        LAYERS
            .iter()
            .position(|names| names.contains(&path.split("::").next().unwrap()))
    };
    let all = imports();
    assert!(
        all["question::work"]
            .iter()
            .any(|path| path.starts_with("schemes::solve::"))
    );
    for (module, named) in &all {
        for path in named {
            assert!(layer(path) <= layer(module), "{module} imports {path}");
        }
    }
}

#[test]
fn no_two_modules_import_each_other() {
    let all = imports();
    let uses = |from: &String, to: &String| {
        all[from]
            .iter()
            .any(|path| path.starts_with(&format!("{to}::")))
    };
    for (a, b) in all
        .keys()
        .flat_map(|a| all.keys().map(move |b| (a, b)))
        .filter(|(a, b)| a < b)
    {
        assert!(!(uses(a, b) && uses(b, a)), "{a} and {b}");
    }
}

/// It is a check on the first search only while it shares none of its code.
#[test]
fn the_second_search_imports_nothing_of_the_first() {
    let is_second = |path: &str| path.starts_with("search::second::");
    let all = imports();
    let second: Vec<_> = all.iter().filter(|(module, _)| is_second(module)).collect();
    assert!(!second.is_empty());
    for (module, named) in second {
        for path in named {
            let is_first = path.starts_with("search::") && !is_second(path);
            let leaves_folder = path.contains("super::");
            assert!(!is_first && !leaves_folder, "{module} imports {path}");
        }
    }
}
