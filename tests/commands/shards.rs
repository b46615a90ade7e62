//! Splitting a run among jobs, and merging it again.

use crate::cluster::cases;
use crate::run::{Folder, Ran};

const MAP: &str = "map --alpha 0:9:4 --beta 0.01:0.1:3:log";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("old.csv", cases());
    folder.write("new.csv", cases().replace("0.0595", "0.06"));
    folder.write("job.sh", include_str!("../../docs/job-array.sh"));
    folder
}

/// Runs the manual's job script as Slurm would for `--array=TASKS`.
fn submit(folder: &Folder, tasks: &[usize], command: &str) -> Ran {
    let array = format!(
        "SLURM_ARRAY_TASK_COUNT={} SLURM_ARRAY_TASK_MIN={} SLURM_ARRAY_TASK_MAX={}",
        tasks.len(),
        tasks[0],
        tasks[tasks.len() - 1]
    );
    let jobs: Vec<_> = tasks
        .iter()
        .map(|task| format!("{array} SLURM_ARRAY_TASK_ID={task} sh job.sh {command}"))
        .collect();
    folder.shell(&jobs.join("; "))
}

fn submit_all(folder: &Folder, shards: usize, command: &str) {
    submit(folder, &(1..=shards).collect::<Vec<_>>(), command);
}

#[track_caller]
fn refusal(folder: &Folder) -> String {
    let ran = folder.run("merge part-*.csv");
    assert!(ran.code == 2 && ran.out.is_empty(), "{}", ran.err);
    ran.err
}

#[track_caller]
fn assert_merges_into(folder: &Folder, command: &str) {
    let ran = folder.run("merge part-*");
    assert_eq!(ran.err, "");
    assert!(ran.out == folder.out(command));
}

#[test]
fn parts_of_an_earlier_run_are_named_and_only_they_are_run_again() {
    let folder = folder();
    submit_all(&folder, 8, "batch old.csv");
    submit(&folder, &[2, 4, 6, 7, 8], "batch new.csv");
    let message = refusal(&folder);
    assert!(
        message.contains("part-3.csv is from an earlier run, on another table"),
        "{message}"
    );
    assert!(
        message.contains("SHARDS=8 sbatch --array=1,3,5 job-array.sh batch"),
        "{message}"
    );
    let good_parts = || folder.shell("ls -i part-[24678].csv").out;
    let before = good_parts();
    submit(&folder, &[1, 3, 5], "batch new.csv");
    assert_eq!(good_parts(), before);
    assert_merges_into(&folder, "batch new.csv");
}

#[test]
fn an_array_may_start_at_zero() {
    let folder = folder();
    submit(&folder, &[0, 1, 2, 3], "batch old.csv");
    assert_merges_into(&folder, "batch old.csv");
    // Shards are run again by the numbers that `merge` names, or by those of the tasks.
    for tasks in [[2, 4], [0, 2]] {
        folder.shell("rm part-2.csv part-4.csv");
        assert!(refusal(&folder).contains("--array=2,4 "));
        submit(&folder, &tasks, "batch old.csv");
        assert_merges_into(&folder, "batch old.csv");
    }
}

#[test]
fn other_options_make_another_run() {
    for (first, second) in [
        ("batch old.csv", "--tol 1e-6"),
        ("batch old.csv", "--scheme m2"),
        (MAP, "--model cs"),
    ] {
        let folder = folder();
        submit_all(&folder, 4, first);
        submit(&folder, &[1], &format!("{first} {second}"));
        let message = refusal(&folder);
        assert!(
            message.contains("--array=2,3,4 ") && message.contains("it lacks only 1 of 4"),
            "{message}"
        );
    }
}

#[test]
fn a_part_that_is_missing_or_cut_short_is_named_even_if_it_is_the_last() {
    let mishaps = [
        "rm part-3.csv",
        ": > part-3.csv",
        "sed -i '$d' part-3.csv",
        "rm part-3.csv.shard; sed -i '$d' part-3.csv",
    ];
    for mishap in mishaps {
        let folder = folder();
        folder.write("three.csv", "alpha,beta,N\n0,0,1\n0,0,1.1\n0,0,1.2\n");
        submit_all(&folder, 3, "batch three.csv");
        folder.shell(mishap);
        assert!(
            refusal(&folder).contains("Run shard 3 of 3 again"),
            "{mishap}"
        );
    }
}

#[test]
fn the_job_script_asks_rather_than_guess_the_number_of_shards() {
    let folder = folder();
    assert!(
        submit(&folder, &[1, 3, 5], "batch old.csv")
            .err
            .contains("SHARDS=8")
    );
    assert!(!folder.path("part-1.csv").exists());
    // Labels that have lost their parts say nothing about a new run.
    submit_all(&folder, 4, "batch old.csv");
    folder.shell("rm part-*.csv");
    submit_all(&folder, 2, "batch new.csv");
    assert!(folder.out("merge part-*.csv") == folder.out("batch new.csv"));
}

#[test]
fn a_shard_can_be_redirected_or_halved_and_may_be_empty() {
    let folder = folder();
    folder.shell("isosphere batch old.csv --shard 1/2 > part-a.csv");
    folder.out("batch old.csv --shard 2/4 -o part-b.csv");
    folder.out("batch old.csv --shard 4/4 -o part-c.csv");
    folder.out("batch old.csv --shard 800/800 -o part-d.csv");
    assert_merges_into(&folder, "batch old.csv");
}

#[test]
fn parts_of_the_first_release_merge_with_a_warning_and_can_be_drawn() {
    let folder = folder();
    folder.write("part-1.csv", include_str!("../formats/map-part-1-of-2.csv"));
    folder.write("part-2.csv", include_str!("../formats/map-part-2-of-2.csv"));
    let ran = folder.run("merge part-*.csv --plot merged.svg");
    assert!(
        ran.code == 0
            && ran
                .err
                .contains("warning: part-1.csv and 1 more have no .shard file"),
        "{}",
        ran.err
    );
    assert!(ran.out.lines().count() == 13 && !ran.out.contains('"'));
    folder.out(&format!("{MAP} --plot whole.svg"));
    assert_eq!(folder.read("merged.svg"), folder.read("whole.svg"));
    assert!(
        folder
            .run("merge part-1.csv")
            .err
            .contains("Run shard 2 of 2 again")
    );

    // Beside a labelled part, one without a label must at least hold the same cases.
    folder.out(&format!("{MAP} --shard 1/2 -o part-1.csv"));
    assert_eq!(folder.run("merge part-*.csv").code, 0);
    folder.out(&format!("{MAP} --model cs --shard 1/2 -o part-1.csv"));
    assert!(refusal(&folder).contains("Run shard 2 of 2 again"));
}

#[test]
fn a_map_is_drawn_whole_or_not_at_all() {
    let folder = folder();
    let ran = folder.run(&format!("{MAP} --shard 3/8 --plot map.svg"));
    assert!(
        ran.code == 2
            && ran.err.contains("merge part-*.csv --plot")
            && !folder.path("map.svg").exists()
    );
    submit_all(&folder, 3, MAP);
    folder.out("merge part-*.csv --plot merged.svg");
    folder.out(&format!("{MAP} --plot whole.svg"));
    assert_eq!(folder.read("merged.svg"), folder.read("whole.svg"));
}

#[test]
fn there_may_be_more_parts_than_open_files_and_a_part_may_be_a_pipe() {
    let folder = folder();
    submit_all(&folder, 40, "batch old.csv");
    let whole = folder.out("batch old.csv");
    assert!(folder.shell("ulimit -n 16; isosphere merge part-*.csv").out == whole);
    assert!(
        folder
            .shell("mv part-7.csv piped; cat piped | isosphere merge part-*.csv /dev/stdin")
            .out
            == whole
    );
}

#[test]
fn shards_with_responses_merge_and_are_not_mixed_with_others() {
    let folder = folder();
    submit_all(&folder, 3, "batch old.csv --response");
    assert_merges_into(&folder, "batch old.csv --response");
    submit(&folder, &[2, 3], "batch old.csv");
    assert!(refusal(&folder).contains("part-1.csv"));
}
