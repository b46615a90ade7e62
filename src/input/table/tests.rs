//! Tables in every dialect that we know of.

use std::io;
use std::sync::Arc;

use proptest::prelude::*;

use super::{Column, Content, Header, Record, Table, Wanted};
use crate::input::case_table::{CaseTable, Defaults, Row};
use crate::input::reading::{MOST_BYTES, decoded};
use crate::sphere::case::Case;
use crate::stated::scenario::Scenario;
use crate::testing::for_all;
use crate::text::units::Dimension;

fn open<'a>(
    bytes: &'a [u8],
    columns: Option<&Header>,
) -> io::Result<CaseTable<impl io::BufRead + use<'a>>> {
    CaseTable::open(
        io::BufReader::new(decoded(bytes)?),
        columns,
        &Defaults::default(),
        None,
    )
}

fn rows(bytes: &[u8]) -> io::Result<Vec<Row>> {
    let mut table = open(bytes, None)?;
    std::iter::from_fn(|| table.next_row().transpose()).collect()
}

fn numbers(row: &Row) -> Option<[f64; 3]> {
    row.case
        .as_ref()
        .ok()
        .map(|Scenario { case, .. }| [case.fluid.alpha, case.fluid.beta, case.n])
}

fn outcomes(text: &str) -> Vec<Result<f64, String>> {
    rows(text.as_bytes())
        .unwrap()
        .into_iter()
        .map(|row| {
            row.case
                .map(|whole| whole.case.n)
                .map_err(|error| error.to_string())
        })
        .collect()
}

#[test]
fn every_dialect_gives_the_clean_result() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let tables: [Vec<u8>; 12] = [
        "\u{feff}alpha,beta,N\r\n0.2341,0.0595,0.9\r\n".into(),
        utf16("\u{feff}α\tβ\tN\r\n0.2341\t0.0595\t0.9", u16::to_le_bytes),
        utf16("α,β,N\n0.2341,0.0595,0.9", u16::to_be_bytes),
        b"\xe1;\xe2;N\r0,2341;0,0595;0,9\r".into(),
        b"\x83\xbf,\x83\xc0,N\n0.2341,0.0595,0.9".into(),
        "sep=;\nRuns of alpha and beta for N;;\n;;\nN;BETA;Alpha\n\n0,900;5,95E-02;0,2341\n\
         ;;\n"
            .into(),
        "alpha beta N from the run\n#   alpha      beta    N\n  ----- ---- \
         ---\n  2.341D-01  5.95D-02  0.9D0\n# done\n"
            .into(),
        "\"alpha\", \"beta\", \"N\"\n\"0,2341\", \"0,0595\", \"0,9\"".into(),
        "alpha,beta,N,\n0.2341,0.0595,0.9,\nalpha,beta,N,\n\u{1a}".into(),
        "note,alpha,beta,N\n\"two\nlines, \"\"quoted\"\"\",0.2341,0.0595,0.9".into(),
        "note,alpha,beta,N\n\"two\nlines\",0.2341,0.0595,0.9".into(),
        "note,model,alpha,beta,N\n#1 with a 5\" pipe,,0.2341,0.0595,0.9".into(),
    ];
    for table in tables {
        let cases: Vec<_> = rows(&table)
            .unwrap()
            .into_iter()
            .map(|row| (row.number, row.case))
            .collect();
        assert_eq!(
            cases,
            [(1, Ok(Case::PAPER.into()))],
            "{}",
            String::from_utf8_lossy(&table)
        );
    }
}

#[test]
fn a_bad_row_names_its_cause_and_costs_only_itself() {
    let long = "9".repeat(MOST_BYTES + 1);
    let bad = [
        ("0,2,0,05,1", "a decimal comma needs quotes"),
        ("\"0.1,0.05,1", "never closed"),
        ("0.1,,1", "missing beta"),
        (&long, "1 MB"),
        ("0.1,0.05,\"1,000\"", "ambiguous"),
    ];
    for (row, cause) in bad {
        let found = outcomes(&format!("alpha,beta,N\n0,0,1\n{row}\n0,0,2\n\"0\",0,3"));
        assert!(
            matches!(&found[..], [Ok(1.0), Err(message), Ok(2.0), Ok(3.0)] if message.contains(cause)),
            "{found:?}"
        );
    }
}

#[test]
fn an_ambiguous_header_is_refused() {
    let message = |text: &str| rows(text.as_bytes()).err().unwrap().to_string();
    assert!(message("n,alpha,beta,N\n").starts_with("two of its columns could be N"));
    assert!(message("alpha,bta,N\n1,2,3").starts_with("its header has no column beta;"));
    assert!(message("0.1,0.05,1").starts_with("none of its first"));
}

#[test]
fn what_the_real_tools_write_gives_the_clean_result() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/tables");
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "txt"))
        .collect();
    assert!(paths.len() > 50);
    for path in paths {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let columns = name
            .ends_with("-headless")
            .then(|| Header::given("alpha,beta,N", &Defaults::default().wanted()).unwrap());
        let bytes = std::fs::read(&path).unwrap();
        let mut table =
            open(&bytes, columns.as_ref()).unwrap_or_else(|error| panic!("{name}: {error}"));
        let note = table.carried_names().iter().position(|name| name == "note");
        let rows: Vec<Row> = std::iter::from_fn(|| table.next_row().unwrap()).collect();
        let found: Vec<_> = rows.iter().map(numbers).collect();
        assert_eq!(
            found,
            [Some([0.2341, 0.0595, 0.9]), Some([0.1, 0.1, 0.5])],
            "{name}"
        );
        if name.ends_with("-notes") {
            assert_eq!(rows[0].carried[note.unwrap()], "a, \"b\"", "{name}");
        }
    }
}

#[test]
fn a_repeat_count_is_written_out_but_a_carried_product_is_not() {
    let found = rows(b" alpha, beta, N\n 2*0.1,  0.5\n 3*0.2\n 99999999999*1\n").unwrap();
    assert_eq!(
        found.iter().map(numbers).collect::<Vec<_>>(),
        [Some([0.1, 0.1, 0.5]), Some([0.2; 3]), None]
    );
    let found = rows(b"i j alpha beta N\n2*1 2*0.1 0.5\n").unwrap();
    assert_eq!(numbers(&found[0]), Some([0.1, 0.1, 0.5]));
    let found = rows(b"alpha,beta,N,formula,note\n0,0,1,2*3,\n").unwrap();
    assert_eq!(found[0].carried, ["2*3", ""]);
}

#[test]
fn units_under_the_header_are_no_case_but_a_bad_first_row_is() {
    for units in [
        "-,-,-,K",
        ",,,K",
        "[1],[1],[1],1/s",
        "1,1,1,K",
        "(none),dimensionless,--,",
    ] {
        assert_eq!(
            outcomes(&format!("alpha,beta,N,T\n{units}\n0,0,2,4")),
            [Ok(2.0)],
            "{units}"
        );
    }
    for bad in [
        "NA,NA,NA,4",
        "nan,nan,nan,4",
        "0.1x,,,4",
        "****,****,****,4",
        ",,,4",
    ] {
        let found = outcomes(&format!("alpha,beta,N,T\n{bad}\n0,0,2,4"));
        assert!(matches!(found[..], [Err(_), Ok(2.0)]), "{bad}");
    }
}

#[test]
fn a_first_row_with_a_name_and_no_numbers_is_still_a_row() {
    assert_eq!(
        outcomes("id,alpha,beta,N\na,,,\nb,0,0,2"),
        [Err("missing alpha, beta, N".into()), Ok(2.0)]
    );
}

#[test]
fn a_late_row_that_spaces_leave_in_doubt_is_refused() {
    // pandas' index, and an empty T until the last row, in which z is empty instead.
    let alike: String = (0..30)
        .map(|index| format!("{index}  0.1 0.05 1 5\n"))
        .collect();
    let found = outcomes(&format!(" T alpha beta N z\n{alike}30 4 0.2 0.06 3 \n"));
    assert!(found[..30].iter().all(|outcome| *outcome == Ok(1.0)));
    assert!(
        found[30]
            .as_ref()
            .is_err_and(|cause| cause.contains("two ways")),
        "{:?}",
        found[30]
    );
}

#[test]
fn a_trailing_separator_is_not_taken_for_row_names() {
    let tables = [
        "alpha,beta,N,run\n0.2341,0.0595,0.9,7,\n",
        "N,alpha,beta,run\n1,0.2341,0.0595,7,\n2,0.2341,0.0595,8,\n",
        "alpha beta N run\n0 0.0595 0.9 7 \n0 0.0595 0.8 8 \n",
        "id,alpha,beta,N,run\n1,0.2341,0.0595,3,7,\n2,0.2341,0.0595,4,8,\n",
    ];
    for table in tables {
        let found = rows(table.as_bytes()).unwrap();
        assert!(
            found
                .iter()
                .all(|row| numbers(row).is_some_and(|[_, beta, _]| beta == 0.0595)),
            "{table}"
        );
    }
}

#[test]
fn what_could_be_read_in_two_ways_is_refused() {
    let doubtful = [
        (
            "id,alpha,beta,N,run\n1,0.2,0.06,0.9,7,\n2,0.2,0.06,0.8,8,\n",
            "a row's name or an empty last cell",
        ),
        (
            "# alpha beta N\n# N alpha beta\n0.1 0.2 0.3\n",
            "line 1 and line 2 could each be its header",
        ),
        (
            "alpha,beta,N\n0,0,1\nN,alpha,beta\n0.1,0.2,0.3\n",
            "after row 1 comes a header with its columns in another",
        ),
    ];
    for (table, cause) in doubtful {
        let message = rows(table.as_bytes()).err().unwrap().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

fn bytes_that_matter() -> impl Strategy<Value = Vec<u8>> {
    let byte =
        prop_oneof![1 => any::<u8>(), 4 => prop::sample::select(&b"\"\\,;|&*-\t \n\r0.12"[..])];
    prop::collection::vec(byte, 0..60)
}

#[test]
fn any_bytes_after_a_header_give_rows_in_order() {
    let any_header = "alpha[,;\t ]beta[,;\t ]N\n";
    for_all(5000, (any_header, bytes_that_matter()), |(header, body)| {
        let found = rows(&[header.as_bytes(), &body].concat()).unwrap_or_default();
        prop_assert!(
            found
                .iter()
                .enumerate()
                .all(|(index, row)| row.number == index + 1)
        );
        Ok(())
    });
}

/// A rotation curve, of which two columns are wanted.
struct Measurements;

impl Wanted for Measurements {
    fn columns(&self, names: &[String]) -> Vec<Column> {
        let wanted = [
            ("Rad", Content::Measured(Dimension::Length)),
            ("errV", Content::Number(f64::INFINITY)),
        ];
        let find = |(name, content)| {
            let position = names.iter().position(|own| own == name)?;
            Some(Column::new(name, position, content))
        };
        wanted.into_iter().filter_map(find).collect()
    }

    fn lacking(&self, columns: &[Column]) -> Vec<&'static str> {
        self.example()[columns.len()..].into()
    }

    fn example(&self) -> &'static [&'static str] {
        &["Rad", "errV"]
    }

    fn accepts(&self, record: &Record) -> bool {
        record.check().is_ok()
    }
}

#[test]
fn a_caller_gets_the_columns_that_it_wants() {
    let text =
        "# Distance = 4 Mpc\n# Rad\tVobs\terrV\t\t\n# kpc\tkm/s\tkm/s\n0.5\t20\t1.5\n1\t30\tNaN\n";
    let wanted: Arc<dyn Wanted> = Arc::new(Measurements);
    let mut table = Table::open(text.as_bytes(), None, &wanted, None).unwrap();
    for expected in [[Some("0.5 kpc"), Some("1.5")], [Some("1 kpc"), None]] {
        let record = table.next_row().unwrap().unwrap();
        for (column, expected) in record.columns().iter().zip(expected) {
            assert_eq!(record.value(column).unwrap().as_deref(), expected);
        }
    }
    assert!(table.next_row().unwrap().is_none());
}
