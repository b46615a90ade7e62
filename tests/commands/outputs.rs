//! Where output goes, and what an interrupted job leaves behind.

use crate::run::Folder;

const SOLVE: &str = "isosphere solve --preset paper";

#[test]
fn a_job_log_is_written_to_and_never_replaced() {
    let folder = Folder::new();
    let outputs = [
        ("-o /dev/fd/1", "central density"),
        ("-o /dev/stderr", "central density"),
        ("-o /proc/self/fd/2", "central density"),
        ("-o job.log", "central density"),
        ("-o out --plot /dev/stdout", "</svg>"),
        ("-o out --plot -", "</svg>"),
        ("-o out --save-case /dev/stdout", "format_version"),
        ("-o out --save-case -", "format_version"),
    ];
    for (flags, text) in outputs {
        for redirection in [">", ">>"] {
            folder.shell(&format!(
                "rm -f job.log; (echo before; {SOLVE} {flags}; echo after) {redirection} job.log \
                 2>&1"
            ));
            let log = folder.read("job.log");
            assert!(
                log.starts_with("before\n") && log.contains(text) && log.ends_with("\nafter\n"),
                "{flags}: {log}"
            );
        }
    }
    assert!(!folder.path("-").exists());
    folder.shell(&format!(
        "(echo before >&3; {SOLVE} -o /dev/fd/3; echo after >&3) 3>> other.log"
    ));
    let log = folder.read("other.log");
    assert!(
        log.starts_with("before\nThis self-gravitating sphere") && log.ends_with("\nafter\n"),
        "{log}"
    );
}

#[test]
fn a_killed_job_leaves_no_file() {
    for signal in ["TERM", "XCPU", "KILL"] {
        let folder = Folder::new();
        // More rows than a pipe holds, so the job has begun its output by the time that they are
        // all taken.
        let ran = folder.shell(&format!(
            "mkfifo rows; isosphere batch rows -o out.csv & exec 3> rows
             (echo alpha,beta,N; yes 0,0,0 | head -n 50000) >&3
             ulimit -c 0; kill -s {signal} $!; wait $!; rm -f rows core*; ls -A"
        ));
        assert_eq!(ran.out, "", "{signal}");
    }
}

#[test]
fn a_file_size_limit_is_named_and_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("out.csv", "old");
    let ran = folder.shell(&format!("ulimit -f 8; {SOLVE} -o out.csv; echo $?; ls -A"));
    assert_eq!(ran.out, "1\nout.csv\n");
    assert_eq!(
        ran.err.lines().last(),
        Some("isosphere: cannot write out.csv: File too large")
    );
    assert_eq!(folder.read("out.csv"), "old");
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let folder = Folder::new();
    folder.out("solve --preset paper --save-case case.toml");
    folder.out("map --alpha 0 --beta 0.1 -o map.csv");
    folder.write("cases.csv", "alpha,beta,N\n0,0,1\n");
    let before = folder.shell("cat *").out;
    let commands = [
        "solve case.toml -o ./case.toml",
        "curve --preset paper -o new --save-case new",
        "map --alpha 0 --beta 0.1 -o new --plot ./new",
        "merge map.csv -o map.csv",
        "batch - -o cases.csv < cases.csv",
    ];
    for command in commands {
        assert_eq!(folder.run(command).code, 2, "{command}");
    }
    assert_eq!(folder.shell("cat *").out, before);
    folder.out("solve case.toml -N 2 --save-case case.toml");
}

#[test]
fn a_new_file_follows_the_umask_and_an_old_one_keeps_its_mode_on_any_file_system() {
    for fault in ["none", "no-nameless-files"] {
        let ran = Folder::new().shell(&format!(
            "export ISOSPHERE_TEST_FAULT={fault}; umask 027; : > old; chmod 604 old
             {SOLVE} -o new; {SOLVE} -o old; stat -c '%a %n' $(ls -A); grep -c stable old"
        ));
        assert!(
            ran.out.starts_with("640 new\n604 old\n") && ran.code == 0,
            "{}",
            ran.out
        );
    }
}

#[test]
#[cfg(debug_assertions)]
fn an_output_whose_folder_could_not_be_synced_is_no_success() {
    let ran = Folder::new().shell(&format!(
        "ISOSPHERE_TEST_FAULT=folder-not-synced {SOLVE} -o out"
    ));
    assert!(
        ran.code == 1 && ran.err.contains("cannot write out"),
        "{}",
        ran.err
    );
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let folder = Folder::new();
    folder.write("cases.csv", "alpha,beta,N\n0,0,1\n");
    for command in [
        "solve --preset paper",
        "batch cases.csv",
        "map --alpha 0:0.1:2 --beta 0.1:0.1:1",
    ] {
        for name in ["a.hdf5", "a.FITS", "a.csv.gz"] {
            let ran = folder.run(&format!("{command} -o {name}"));
            assert!(
                ran.code == 2 && ran.err.contains("CSV (.csv), ECSV (.ecsv), JSON (.json)"),
                "{}",
                ran.err
            );
            assert!(!folder.path(name).exists());
        }
        for name in ["a.txt", "a.dat", "a.out", "run.17", "a.fit --format csv"] {
            folder.out(&format!("{command} -o {name}"));
        }
    }
}

#[test]
fn units_that_only_data_would_get_are_remarked_on() {
    let folder = Folder::new();
    let planet = "solve --gas CO2 --temperature 280K --density 50 --radius 600km --units cm";
    for (flags, is_idle) in [
        ("--format csv", true),
        ("-o a.json", true),
        ("--format csv --plot a.svg", false),
        ("", false),
    ] {
        let said = folder.run(&format!("{planet} {flags}")).err;
        assert_eq!(said.contains("--units has no effect"), is_idle, "{flags}");
    }
}

#[test]
fn compare_gives_each_schemes_convergence() {
    let folder = Folder::new();
    let asked = "compare --preset three-equilibria --convergence";
    let found = folder.json(&format!("{asked} --equilibrium 2"));
    assert_eq!(found["convergence_equilibrium"], 2);
    assert_eq!(found["runs"].as_array().unwrap().len(), 5);
    let schemes = found["convergence"].as_array().unwrap();
    assert_eq!(schemes.len(), 5);
    for own in schemes {
        assert!(own["order"].as_f64().unwrap() > 6.0, "{own}");
        let names = Vec::from_iter(own["runs"][0].as_object().unwrap().keys());
        assert_eq!(
            names,
            [
                "tol",
                "error",
                "evaluations",
                "mesh_points",
                "iterations",
                "seconds"
            ]
        );
    }
    for (quantity, words) in [("tol", ">tolerance<"), ("mesh", "Spacing of each")] {
        let text = folder.out(&format!("{asked} --quantity {quantity} --plot a.svg"));
        assert!(text.contains("p-bvp: measured order") && folder.read("a.svg").contains(words));
    }
    // The chart of time alone leaves the data as it is.
    let data = folder.out("compare --preset paper --work-precision --plot a.svg --format csv");
    assert!(data.starts_with("scheme,equilibrium,"));
    let without_gravity = folder.json("compare --preset paper -N 0 --convergence");
    assert_eq!(without_gravity["convergence"].as_array().unwrap().len(), 0);
}
