//! `batch` and `map`.

use crate::run::{Folder, column};

pub fn cases() -> String {
    let rows = (0..700).map(|index| {
        format!(
            "0.2341,0.0595,{},\"run {index},\nsecond line\"\n",
            f64::from(index) / 500.0
        )
    });
    format!("alpha,beta,N,note\n{}", rows.collect::<String>())
}

#[test]
fn a_bad_row_costs_only_itself_and_makes_the_status_2() {
    let folder = Folder::new();
    folder.write(
        "cases.csv",
        "Name,N,Model,beta,alpha,status\n=cmd(),0.7,,0.0595,0.2341,x\n\
        b,3,perfect,,,x\nc,-1,vdw,0.0595,0.2341,x\nd,1,cs,0.1,,x\n",
    );
    let ran = folder.run("batch - < cases.csv");
    assert!(
        ran.code == 2 && ran.err.contains("1 of 4 rows"),
        "{}",
        ran.err
    );
    assert_eq!(column(&ran.out, "row"), ["1", "1", "1", "2", "3", "4"]);
    assert_eq!(
        column(&ran.out, "status"),
        [
            "ok",
            "ok",
            "ok",
            "none",
            "N = -1 is out of range: it must be from 0 to 1000",
            "ok"
        ]
    );
    assert_eq!(
        column(&ran.out, "Name"),
        ["'=cmd()", "'=cmd()", "'=cmd()", "b", "c", "d"]
    );
    assert_eq!(column(&ran.out, "input_status"), ["x"; 6]);
    assert!(column(&ran.out, "xi_centre")[2].starts_with("11.20861390"));
    let json: serde_json::Value =
        serde_json::from_str(&folder.run("batch cases.csv --format json").out).unwrap();
    assert_eq!(json["rows"][3]["status"], "none");
}

#[test]
fn a_row_is_answered_before_the_input_ends() {
    // The input stays open until the first answer has been read.
    let line = "mkfifo gate; (printf 'alpha,beta,N\\n0.2341,0.0595,3\\n'; cat gate) | isosphere \
        batch - | (timeout 30 head -n 2; echo > gate)";
    assert!(Folder::new().shell(line).out.contains("14.28613"));
}

#[test]
fn threads_and_shards_change_nothing_in_the_output() {
    let folder = Folder::new();
    folder.write("cases.csv", cases());
    for command in [
        "batch cases.csv",
        "map --alpha 0:0.4:9 --beta 0.001:0.1:5:log",
    ] {
        let whole = folder.out(&format!("{command} --threads 1"));
        assert_eq!(
            folder
                .shell(&format!("SLURM_CPUS_PER_TASK=5 isosphere {command}"))
                .out,
            whole
        );
        for shard in 1..=3 {
            folder.out(&format!(
                "{command} --shard {shard}/3 --output part-{shard}.csv"
            ));
        }
        assert_eq!(folder.out("merge part-3.csv part-1.csv part-2.csv"), whole);
        assert!(
            folder
                .run("merge part-1.csv part-3.csv")
                .err
                .contains("row 2 is missing")
        );
        assert!(
            folder
                .run("merge part-*.csv part-1.csv")
                .err
                .contains("row 1 is in two files")
        );
    }
}

#[test]
fn the_map_counts_what_solve_finds() {
    let folder = Folder::new();
    let table = folder.out("map --alpha 0:0.3:7 --beta 0.0012:0.0595:2");
    assert_eq!(
        column(&table, "max_equilibria"),
        [
            "3", "3", "", "", "", "", "", "1", "1", "1", "1", "3", "3", "2"
        ]
    );
    assert!(column(&table, "N_transition")[11].starts_with("1.177516113"));
    let cells = folder.json("map --model cs --beta 1e-7");
    let middle = ["N_from", "N_to"]
        .map(|name| cells["cells"][0][name].as_f64().unwrap())
        .iter()
        .sum::<f64>()
        / 2.0;
    assert_eq!(cells["cells"][0]["max_equilibria"], 7);
    assert_eq!(
        folder.json(&format!("solve --model cs --beta 1e-7 -N {middle}"))["equilibria"]
            .as_array()
            .unwrap()
            .len(),
        7
    );
}

#[test]
fn a_code_page_is_known_by_its_usual_names_and_columns_can_be_given() {
    let folder = Folder::new();
    folder.write("cases.txt", b"0 0 1 caf\xe9\n");
    assert!(
        folder
            .run("batch cases.txt")
            .err
            .contains("--columns alpha,beta,N")
    );
    for name in ["latin-1", "latin_1", "ISO-8859-1", "cp1252"] {
        let table = folder.out(&format!(
            "batch cases.txt --columns alpha,beta,N,place --encoding {name}"
        ));
        assert_eq!(column(&table, "place"), ["café"]);
    }
}

/// A limit on processes does not bind root, but threads with huge stacks meet a limit on memory in
/// the same way.
#[test]
fn it_works_with_the_threads_that_there_are() {
    let folder = Folder::new();
    folder.write("cases.csv", cases());
    let whole = folder.out("batch cases.csv");
    for (room, message) in [
        (0, "working with 1 of 4 threads"),
        (2, "working with 2 of 4 threads"),
    ] {
        let kilobytes = (2 * room + 1) << 19;
        let ran = folder.shell(&format!(
            "ulimit -v {kilobytes}; RUST_MIN_STACK=1073741824 isosphere batch cases.csv --threads 4"
        ));
        assert!(
            ran.code == 0 && ran.out == whole && ran.err.contains(message),
            "{}",
            ran.err
        );
    }
}

/// A row's survey may come from those before it, which must not show in any digit.
#[test]
fn a_sweep_gives_each_row_what_it_gives_alone_in_any_order() {
    let folder = Folder::new();
    let fluids = ["vdw,0.2341,0.0595", "cs,0,1e-7", "vdw,2.8,0.7"];
    let numbers = (1..=120)
        .map(|step| 0.025 * f64::from(step))
        .chain([0.66807, 2.045, 2.0482]);
    let mut rows: Vec<String> = numbers
        .flat_map(|n| fluids.map(|fluid| format!("{fluid},{n}")))
        .collect();
    let results = |rows: &[String], threads: usize| {
        folder.write(
            "cases.csv",
            format!("model,alpha,beta,N\n{}", rows.join("\n")),
        );
        let table = folder.out(&format!("batch cases.csv --threads {threads}"));
        let without_number = table
            .lines()
            .skip(1)
            .map(|line| line.split_once(',').unwrap().1.to_string());
        without_number.collect::<std::collections::BTreeSet<_>>()
    };
    let whole = results(&rows, 1);
    rows.reverse();
    assert!(results(&rows, 1) == whole && results(&rows, 3) == whole);
    for row in rows.chunks(1).step_by(19) {
        assert!(results(row, 1).is_subset(&whole), "{row:?}");
    }
}

#[test]
fn the_acentric_factor_is_read_under_any_of_its_names() {
    let folder = Folder::new();
    for name in ["acentric", "ω", "omega", "Acentric Factor", "ω [-]"] {
        folder.write(
            "cases.csv",
            format!("model,alpha,beta,N,{name}\npr,0.4,0.05,1,0.344\n"),
        );
        let ran = folder.run("batch cases.csv");
        assert!(
            column(&ran.out, "xi_centre")[0].starts_with("16.293789"),
            "{name}"
        );
        assert_eq!(ran.err, "");
    }
    // In the Greek code page.
    folder.write(
        "cases.csv",
        b"model,alpha,beta,N,\xf9\npr,0.4,0.05,1,0.344\n",
    );
    assert!(folder.out("batch cases.csv").contains("16.293789"));
    // Two tables were joined, and the second has another column in its place.
    folder.write(
        "cases.csv",
        "model,alpha,beta,N,ω,note\npr,0.4,0.05,1,0.344,0\nmodel,alpha,beta,N,note,ω\n",
    );
    assert!(folder.run("batch cases.csv").err.contains("another order"));
}

#[test]
fn a_column_that_only_looks_like_an_input_gets_a_remark() {
    let folder = Folder::new();
    let remark = |names: &str| {
        folder.write(
            "cases.csv",
            format!("alpha,beta,N,{names}\n0.1,0.1,1,1,1\n"),
        );
        let ran = folder.run("batch cases.csv");
        assert_eq!(ran.code, 0);
        ran.err
    };
    for name in [
        "formula",
        "EoS",
        "modle",
        "equation of state",
        "omega_PR",
        "tol",
        "radius (km)",
    ] {
        let said = remark(&format!("note,{name}"));
        assert!(said.contains(&format!("not read: '{name}'.")), "{said}");
    }
    assert!(remark("acentric,omega").contains("not read: 'omega'."));
    assert_eq!(remark("alpha_error,a note"), "");
}
