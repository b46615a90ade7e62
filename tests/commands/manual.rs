//! Every `isosphere` command in the README and the manual.

use std::fs;
use std::path::Path;

use crate::cluster::cases;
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

fn pages() -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|end| end == "md"))
        .chain([root.join("README.md")])
        .map(|path| fs::read_to_string(path).unwrap())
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
        fs::create_dir(folder.path("docs")).unwrap();
        folder.write("case.toml", case);
        folder.write("cases.csv", cases());
        folder.write("job-array.sh", include_str!("../../docs/job-array.sh"));
        for example in examples(&page) {
            let ran = folder.shell(&format!("{SBATCH}\n{example}"));
            assert_eq!(ran.code, 0, "{example}: {}", ran.err);
            assert!(!ran.err.contains("no effect"), "{example}: {}", ran.err);
            count += 1;
        }
    }
    assert!(count >= 35, "only {count} examples were found");
}
