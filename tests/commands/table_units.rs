//! Tables as astronomers publish them. A unit is read, or nothing is solved.

use crate::run::{Folder, Ran, column};

const GAS: &str = "--model perfect --molar-mass 2.33u";
/// Of 0.5 M☉ within 0.05 pc at 10 K.
const CLOUD: f64 = 1.20527;
/// Of 1.5e4 particles in a cm³ within 0.05 pc at 10 K.
const BY_DENSITY: f64 = 1.08231;
/// Of 10^0.3 M☉ within 0.05 pc at 10 K.
const BY_LOGARITHM: f64 = 4.80964;

fn batch(table: &str, flags: &str) -> Ran {
    let folder = Folder::new();
    folder.write("table.txt", table);
    folder.run(&format!("batch table.txt {GAS} {flags}"))
}

#[track_caller]
fn assert_gives(table: &str, flags: &str, expected: f64) {
    let ran = batch(table, flags);
    assert_eq!(ran.code, 0, "{table}\n{}", ran.err);
    let found = column(&ran.out, "N");
    let is_near = |n: &String| (n.parse::<f64>().unwrap() / expected - 1.0).abs() < 1e-5;
    assert!(
        !found.is_empty() && found.iter().all(is_near),
        "{table}\n{found:?}"
    );
}

#[track_caller]
fn assert_refused(table: &str, flags: &str, cause: &str) {
    let ran = batch(table, flags);
    let has_answer = ran.out.contains(",ok") || ran.out.contains(",none");
    assert!(
        ran.code == 2 && ran.err.contains(cause) && !has_answer,
        "{table}\n{}{}",
        ran.out,
        ran.err
    );
}

#[test]
fn units_behind_a_comment_mark_are_read_and_other_comments_are_not() {
    for table in [
        "# radius\tmass\ttemperature\n# pc\tMsun\tK\n0.05\t0.5\t10\n",
        "# Distance = 3.2 Mpc\n# radius\tmass\ttemperature\t\t\n# pc\tMsun\tK\t\t\n0.05\t0.5\t10\n",
        "# radius, mass, temperature\n# pc, Msun, K\n0.05 0.5 10\n",
        "radius mass temperature\n! [pc] [Msun] [K]\n0.05 0.5 10\n",
        "name,radius,mass,temperature\n#,(pc),(Msun),(K)\nB68,0.05,0.5,10\n",
        "radius,mass,temperature\n# measured,last,year\n# 1 km,2 g,3 K\npc,Msun,K\n0.05,0.5,10\n# pc,solMass,K\n",
        "# Run C at 10 am, at a distance of 140 pc\nradius,mass,temperature\n1.542839e15,9.94205e29,10\n",
    ] {
        assert_gives(table, "", CLOUD);
    }
}

#[test]
fn a_unit_may_have_a_scale() {
    for unit in [
        "10^4 cm-3",
        "10+4cm-3",
        "1e4/cm3",
        "10000 / cm3",
        "1x10+10m-3",
        "$10^{4}\\,\\mathrm{cm^{-3}}$",
    ] {
        let tables = [
            format!("radius;density;temperature\npc;{unit};K\n0.05;1.5;10\n"),
            format!("radius (pc);density ({unit});temperature (K)\n0.05;1.5;10\n"),
        ];
        tables
            .iter()
            .for_each(|table| assert_gives(table, "", BY_DENSITY));
    }
    let ecsv = "# %ECSV 1.0\n# - {name: radius, unit: pc}\n# - {name: density, unit: 10000\n#     / cm3}\n\
        radius density temperature\n0.05 1.5 10\n";
    assert_gives(ecsv, "", BY_DENSITY);
    assert_gives(
        "radius,mass,temperature\npc,1000 solMass,K\n0.05,5e-4,10\n",
        "",
        CLOUD,
    );
    assert_gives(
        "N,note\n10^-3,-\n1205.27,a\n",
        "--temperature 10K --density 1",
        CLOUD,
    );
}

#[test]
fn square_brackets_on_only_some_units_mean_logarithms() {
    let vizier = |units: &str| {
        format!("radius\tmass\ttemperature\n{units}\n----\t----\t----\n0.05\t0.3\t10\n")
    };
    assert_gives(&vizier("pc\t[Msun]\tK"), "", BY_LOGARITHM);
    assert!(
        batch(&vizier("pc\t[Msun]\tK"), "")
            .err
            .contains("logarithms")
    );
    assert_gives(&vizier("[pc]\t[Msun]\t[K]"), "", 0.6 * CLOUD);

    // Without VizieR's ruler they could mean either, and each way to say which is accepted.
    let by_hand = |unit: &str| format!("radius,mass,temperature\npc,{unit},K\n0.05,0.3,10\n");
    assert_refused(&by_hand("[Msun]"), "", "write Msun or log(Msun)");
    assert_gives(&by_hand("Msun"), "", 0.6 * CLOUD);
    assert_gives(&by_hand("log(Msun)"), "", BY_LOGARITHM);
    assert_gives(
        &by_hand("[Msun]"),
        "--columns 'radius,mass (log Msun),temperature'",
        BY_LOGARITHM,
    );
}

#[test]
fn ipac_gives_its_units_and_its_marks_of_missing_values() {
    let table = "\\catalog = 'cores'\n\
        |radius|density|temperature|\n\
        |double| double|     double|\n\
        |    pc|1 / cm3|          K|\n\
        |  99.9|   99.9|       99.9|\n   \
           0.05   15000       99.90 \n";
    assert_gives(table, "--temperature 10K", BY_DENSITY);
    assert_refused(table, "", "missing the temperature");
}

#[test]
fn a_sign_of_a_unit_that_cannot_be_placed_stops_the_table() {
    let rows = "0.05,0.5,10\n0.06,0.5,10\n";
    let header = "radius,mass,temperature\n";
    for table in [
        format!("# Radii are in pc.\n{header}{rows}"),
        format!("pc,Msun,K\n{header}{rows}"),
        format!("{header}# units: pc and Msun\n{rows}"),
        format!("{header}{rows}# The radius is in arcsec.\n"),
        format!("# Masses are in solar masses.\n{header}{rows}"),
        format!("Masses are in `Msun`.\n{header}{rows}"),
        format!("# R/pc, M/Msun\n{header}{rows}"),
        format!("# units: cgs\n{header}{rows}"),
        format!("# T in C\n{header}{rows}"),
        format!("{header}# furlong,Msun,K\n{rows}"),
        format!("radius,mass,temperature,radius_unit\n{rows}"),
        format!("radius,mass,temperature,units\n{rows}"),
        format!("# %ECSV 1.0\n# - {{name: mass, description: mass in Msun}}\n{header}{rows}"),
        format!("{header}1000 AU,1e-3 Msun,10 K\n{rows}"),
        format!("{header}1000 AU,1e-3 Msun,10 K\nfloat64,float64,float64\n{rows}"),
        format!("{header}1000 AU,1e-3 Msun,10 K\n0 0.05,0 0.5,0 10\n"),
        format!("# radius (pc), mass (Msun), temperature (K)\n{header}{rows}"),
    ] {
        assert_refused(&table, "", "is in doubt");
    }
    for (table, cause) in [
        (
            format!("{header}# arcsec,Msun,K\n{rows}"),
            "unknown unit 'arcsec'",
        ),
        (format!("{header}10^3,Msun,K\n{rows}"), "names no unit"),
        (
            format!("{header}{rows}pc,Msun,K\n{rows}"),
            "split the table",
        ),
        (
            format!("#{header}#pc,Msun,K\n{rows}#kpc,Msun,K\n{rows}"),
            "split the table",
        ),
        (
            format!("radius (pc),mass ☉,temperature\n{rows}"),
            "unknown unit '☉'",
        ),
    ] {
        assert_refused(&table, "", cause);
    }
    assert_gives(
        "radius (pc),mass (Msun),temperature ℃\n0.05,0.5,-263.15\n",
        "",
        CLOUD,
    );
}

#[test]
fn beside_decimal_commas_a_point_may_group_thousands() {
    let header = "temperature;mass (Msun);radius (AU)\n";
    assert_refused(
        &format!("{header}10,0;0,5;10.313\n"),
        "",
        "write 10313 or 10,313",
    );
    assert_refused(&format!("{header}10.0;0.5;10,313\n"), "", "ambiguous");
    let later = batch(&format!("{header}10;1;10.313\n10;0,5;10313\n"), "");
    assert!(column(&later.out, "status")[0].contains("ambiguous"));
    for row in [
        "10,0;0,5;10313,24",
        "10;0,5;10\u{a0}313,24",
        "10.000;0.5;10313.24",
    ] {
        assert_gives(&format!("{header}{row}\n"), "", CLOUD);
    }
}

#[test]
fn new_names_replace_those_of_a_catalogue() {
    let with_units = "--columns 'Seq,radius (pc),mass (Msun),temperature (K)'";
    let without = "--columns Seq,radius,mass,temperature";
    let table = |header: &str| format!("{header}\n1,0.05,0.5,10\n");
    for (header, flags) in [
        ("Seq,Robs,Mcore,Tdust", with_units),
        (
            "Table 3: starless cores\nSeq,Robs,Mcore,Tdust\n,parsec,M_solar,K",
            with_units,
        ),
        ("Seq,Robs,Mcore,Tdust\n,pc,Msun,K", without),
        ("Seq,Robs (pc),Mcore [Msun],Tdust", without),
        (",pc,Msun,K", without),
    ] {
        assert_gives(&table(header), flags, CLOUD);
    }
    assert_refused(&table("Seq,R_pc,M_Msun,T"), without, "calls it 'R_pc'");
    assert_refused(
        &table("Seq,Robs (kpc),Mcore,Tdust"),
        with_units,
        "two units",
    );
}

#[test]
fn what_other_programs_add_to_a_table_is_no_row() {
    for table in [
        "radius (pc)\tmass (Msun)\ttemperature (K)\nN\t10N\tN\n0.05\t0.5\t10\n",
        "radius,mass,temperature\nfloat64,float32,int64\npc,Msun,K\n0.05,0.5,10\n",
        "!radius (pc) mass (Msun) temperature (K)\n0.05 0.5 10\n",
        "radius & mass & temperature \\\\\n$\\mathrm{pc}$ & $\\mathrm{M_{\\oplus}}$ & K \\\\\n0.05 & 166473 & 10 \\\\\n",
        "```\n| radius (pc) | mass (Msun) | temperature |\n|--:|--:|--:|\n| 0.05 | 0.5 | 10 |\n```\n",
        "radius (AU) mass (Msun) temperature\n10\u{202f}313.24 0.5 10\n",
        "radius (pc),mass (Msun),temperature\n0.05,0.5,n/a\n",
    ] {
        assert_gives(table, "--temperature 10K", CLOUD);
    }
}

#[test]
fn the_column_that_is_missing_is_named() {
    let table = "T (K),central_density (cm-3),radius (pc)\n10,1e5,0.05\n";
    assert_refused(table, "", "no column for the temperature");
}

#[test]
fn words_that_are_no_sign_of_a_unit_stop_nothing() {
    for line in [
        "# R in m, M in kg, T in K",
        "# mass radius relation at fixed T",
        "# cores at a distance of 100 pc",
        "# radius in m, distance in pc",
        "# Author: T. Smith, R. Au",
        "# ra and dec in deg",
        "# Table C: temperature scan",
        "# temperature of 10 K assumed",
        "# Tdust = 10 K",
        "# made by A. K. Smith at 10 am",
    ] {
        let (header, row) = ("radius,mass,temperature", "1.542839e15,9.94205e29,10");
        assert_gives(&format!("{line}\n{header}\n{row}\n{line}\n"), "", CLOUD);
    }
    for table in [
        "radius (pc),mass (Msun),temperature (K)\n# pc from Smith\n0.05,0.5,10\n",
        "radius,mass,temperature\n0.05 pc,0.5 Msun,10 K\n0.05 pc,0.5 Msun,10\n",
        "radius,mass,temperature\n(pc),(Msun),(K)\n(1),(2),(3)\n0.05,0.5,10\n",
        "radius,mass,temperature\nCore radius,Core mass,Dust temperature\npc,Msun,K\n0.05,0.5,10\n",
        "name,radius,mass,temperature\n,pc,Msun,K\nB68,0.05,0.5,10\n# L1544,0.1,0.5,10\n",
        &"radius,mass,temperature\npc,Msun,K\n0.05,0.5,10\n".repeat(2),
    ] {
        assert_gives(table, "", CLOUD);
    }
    assert_gives(
        "id,N\n(1),(2)\na,1.20527\n",
        "--temperature 10K --density 1",
        CLOUD,
    );
}

#[test]
fn what_a_catalogues_own_names_say_of_units_is_heeded() {
    let without = "--columns radius,mass,temperature";
    let with_units = "--columns 'radius (pc),mass (Msun),temperature'";
    let row = "0.05,0.5,10\n";
    for (header, flags) in [
        ("R_pc,M_Msun,T_K", with_units),
        ("# R_pc M_Msun T_K", with_units),
        ("# R/pc M/Msun T/K", without),
        (
            "#Title: Cores (Author+, 2015)\nCores in Taurus\nR,M,T\npc,Msun,K",
            without,
        ),
    ] {
        assert_gives(&format!("{header}\n{row}"), flags, CLOUD);
    }
    assert_gives(
        &format!("R,M,T\npc,Msun,K\n{row}").repeat(2),
        without,
        CLOUD,
    );
    assert_gives(
        "R_m,M_kg,Tdust\n1.542839e15,9.94205e29,10\n",
        without,
        CLOUD,
    );
    assert_gives("# r m T\n1.542839e15 9.94205e29 10\n", without, CLOUD);
    for (header, flags, cause) in [
        ("R_eff_pc,M,T", without, "is in doubt"),
        ("R (pc),MassSolar,T", without, "mass is in doubt"),
        ("R (pc),Msun,T", without, "mass is in doubt"),
        ("Rkpc,M,T", without, "is in doubt"),
        ("R (pc),mass-msun,T", without, "is in doubt"),
        ("R.pc.,M.Msun.,T.K.", without, "is in doubt"),
        ("Core radius in pc,M,T", without, "is in doubt"),
        ("R,logM,T\npc,Msun,K", without, "logarithms"),
        ("R,log(M),T", with_units, "logarithms"),
        ("R (arcsec),M,T", with_units, "two units"),
        ("R,M (x1000),T", with_units, "two units"),
        (
            "R (pc),M (Msun),T\n0.05,0.5,10\nR (AU),M (Msun),T",
            without,
            "split the table",
        ),
    ] {
        assert_refused(&format!("{header}\n{row}"), flags, cause);
    }
    let flags = "--columns 'radius,mass (log Msun),temperature'";
    assert_gives("R,logM,T\npc,Msun,K\n0.05,0.3,10\n", flags, BY_LOGARITHM);
}
