//! Every `isosphere` command in the README and the manual, and their links.

use std::fs;
use std::path::{Path, PathBuf};

use crate::cluster::cases;
use crate::fitting::{CLOUD, GALAXY};
use crate::run::Folder;

/// Runs a job array's tasks in turn, with the variables that Slurm would set.
const SBATCH: &str = r#"sbatch() {
    [ "$1" = --wait ] && shift
    array=${1#--array=}; shift
    case $array in *-*) tasks=$(seq "${array%-*}" "${array#*-}") ;; *) tasks=$(echo "$array" | tr , ' ') ;; esac
    for task in $tasks; do
        SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_COUNT=$(echo $tasks | wc -w) \
            SLURM_ARRAY_TASK_MAX=${array##*[-,]} sh "$@" || return
    done
}"#;

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|end| end == "md"))
        .chain([root.join("README.md")])
        .collect()
}

/// Indented lines, and what stands between backticks. Those that open the dashboard are in
/// `tests/terminal/manual.rs`.
fn examples(page: &str) -> Vec<String> {
    let page = page.replace("\\\n", "").replace(" \\| man -l -", "");
    let candidates = page
        .lines()
        .flat_map(|line| match line.strip_prefix("    ") {
            Some(indented) => vec![indented],
            None => line.split('`').skip(1).step_by(2).collect(),
        });
    let is_example = |text: &&str| match text.split_once(' ') {
        Some(("isosphere", rest)) => rest.starts_with(char::is_lowercase),
        Some((program, _)) => ["sbatch", "mkdir"].contains(&program),
        None => false,
    };
    candidates.filter(is_example).map(String::from).collect()
}

#[test]
fn every_example_in_the_manual_runs() {
    let files = include_str!("../../docs/files.md");
    let case = files
        .split("```toml")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let mut count = 0;
    for page in pages() {
        let folder = Folder::new();
        folder.write("case.toml", case);
        folder.write("cases.csv", cases());
        folder.write("job-array.sh", include_str!("../../docs/job-array.sh"));
        folder.write("examples/simulated-cloud.csv", CLOUD);
        folder.write("examples/simulated-galaxy.csv", GALAXY);
        for example in examples(&fs::read_to_string(page).unwrap()) {
            let ran = folder.shell(&format!("{SBATCH}\n{example}"));
            assert_eq!(ran.code, 0, "{example}: {}", ran.err);
            assert!(!ran.err.contains("no effect"), "{example}: {}", ran.err);
            count += 1;
        }
    }
    assert!(count >= 35, "only {count} examples were found");
}

/// The name by which a link reaches this heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase();
    let is_kept = |letter: &char| letter.is_alphanumeric() || *letter == '-';
    words.replace(' ', "-").chars().filter(is_kept).collect()
}

#[test]
fn every_link_in_the_manual_leads_somewhere() {
    let mut count = 0;
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1);
        let links = links.filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" => page.clone(),
                _ => page.with_file_name(file),
            };
            assert!(target.exists(), "{page:?}: {link}");
            if !section.is_empty() {
                let text = fs::read_to_string(target).unwrap();
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                assert!(
                    headings.any(|line| anchor(line) == section),
                    "{page:?}: {link}"
                );
            }
            count += 1;
        }
    }
    assert!(count >= 100, "only {count} links were found");
}

#[test]
fn the_readmes_helium_has_three_equilibria_and_a_stable_core() {
    let readme = include_str!("../../README.md");
    let solved = Folder::new().shell(&format!("{} --format json", examples(readme)[0]));
    let found: serde_json::Value = serde_json::from_str(&solved.out).unwrap();
    let [_, _, core] = &found["equilibria"].as_array().unwrap()[..] else {
        panic!("{}", solved.out)
    };
    assert!(core["kind"] == "two-phase" && core["stability"] == "stable");
}
