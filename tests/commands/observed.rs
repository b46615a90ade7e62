//! Spheres as their observers state them, the units of the answers, and tables of real gases.

use crate::run::{Folder, HELIUM, column};

const CLOUD: &str = "--model perfect --molar-mass 2.33u --temperature 16K";
const CO2: &str = "--gas CO2 --temperature 280K";

fn numbers(table: &str, name: &str) -> Vec<f64> {
    column(table, name)
        .iter()
        .map(|cell| cell.parse().unwrap())
        .collect()
}

#[track_caller]
fn assert_near(value: f64, expected: f64) {
    assert!(
        (value / expected - 1.0).abs() < 1e-8,
        "{value} for {expected}"
    );
}

#[test]
fn a_cloud_is_answered_in_words_and_in_its_own_units() {
    let folder = Folder::new();
    let barnard = format!("solve {CLOUD} --radius 12500AU --emden-radius 6.9");
    let text = folder.out(&format!("{barnard} --observables --points 2 --plot a.svg --quantity column_density --save-case a.toml"));
    for words in [
        "1.98391 M☉",
        "12,500 AU",
        "central density (cm⁻³)",
        "3.527296035e22",
        "3.19533e-12",
        "the one that you described, is unstable at fixed pressure",
    ] {
        assert!(text.contains(words), "{words}: {text}");
    }
    assert!(folder.read("a.svg").contains("r (AU)"));
    assert!(
        folder
            .out(&format!("{barnard} --si"))
            .contains("central density (kg/m³)")
    );
    assert!(
        folder
            .out(&format!("{barnard} --units pure"))
            .contains("central density ξ(0)")
    );
    assert!(
        folder
            .out(&format!("{barnard} --units pc,g/cm3"))
            .contains("0.0606017 pc")
    );

    // The data stays in pure numbers, and a range keeps the meaning that it had.
    let data = folder.json("solve a.toml");
    assert_eq!(data["given_equilibrium"], 1);
    let cloud = &data["equilibria"][0];
    assert!(cloud["xi_centre_si"].is_null() && cloud["profile"]["column_density"].is_null());
    assert_near(cloud["emden_radius"].as_f64().unwrap(), 6.9);
    folder.out("solve a.toml --plot b.svg --x-range 0:0.5");
    assert!(!folder.read("b.svg").contains("r (AU)"));
    assert!(folder.json(&format!("solve {HELIUM} -N 1"))["given_equilibrium"].is_null());

    // A flag replaces the part of a file's statement that it clashes with.
    let denser = folder.json("solve a.toml --contrast 100");
    assert_eq!(denser["given_equilibrium"], 2);
    assert_near(
        denser["physical"]["radius"].as_f64().unwrap(),
        12500.0 * 1.495_978_707e11,
    );
}

#[test]
fn a_mass_under_a_pressure_needs_no_radius() {
    let folder = Folder::new();
    let found = folder.json(&format!(
        "solve {CLOUD} --mass 1.98Msun --wall-pressure '2.3e5 K/cm3' --si"
    ));
    let equilibria = found["equilibria"].as_array().unwrap();
    assert_eq!(equilibria.len(), 2);
    for (each, stability) in equilibria.iter().zip(["metastable", "unstable"]) {
        let number = |name: &str| each[name].as_f64().unwrap();
        assert_eq!(each["stability"], stability);
        assert_near(number("p_wall_si"), 2.3e11 * 1.380_649e-23);
        assert_near(number("mass_si"), 1.98 * 1.988_409_87e30);
        assert_near(
            number("volume_si"),
            4.0 / 3.0 * std::f64::consts::PI * number("radius_si").powi(3),
        );
    }
}

#[test]
fn each_bound_that_is_offered_has_an_equilibrium_and_a_little_more_has_none() {
    let folder = Folder::new();
    let count = |inputs: &[(&str, String)]| {
        let flags: String = inputs
            .iter()
            .map(|(flag, value)| format!(" --{flag} '{value}'"))
            .collect();
        let found = folder.json(&format!("solve --model perfect --molar-mass 2.33u{flags}"));
        (
            found["equilibria"].as_array().unwrap().len(),
            found["notes"].to_string(),
        )
    };
    let mass = ("mass", "mass can be at most ", 1.001);
    let temperature = ("temperature", "must be at least ", 0.999);
    let pressure = ("wall-pressure", "pressure of at most ", 1.001);
    for (size, bounds) in [
        (("radius", "12500 AU"), vec![mass, temperature]),
        (
            ("wall-pressure", "3.2e-12 Pa"),
            vec![mass, temperature, pressure],
        ),
        (
            ("density", "1e5 cm-3"),
            vec![("mass", "temperature the mass can be at most ", 1.001)],
        ),
    ] {
        let inputs = [("temperature", "16 K"), ("mass", "3 Msun"), size]
            .map(|(flag, value)| (flag, value.to_string()));
        let (found, notes) = count(&inputs);
        assert_eq!(found, 0);
        for (flag, words, beyond) in bounds {
            let mut bound = notes.split_once(words).unwrap().1.split(' ');
            let value: f64 = bound.next().unwrap().parse().unwrap();
            let unit = bound.next().unwrap().trim_end_matches(['.', ',', '"', ']']);
            for (share, has_one) in [(1.0, true), (beyond, false)] {
                let mut changed = inputs.clone();
                changed.iter_mut().find(|(own, _)| *own == flag).unwrap().1 =
                    format!("{} {unit}", share * value);
                assert_eq!(count(&changed).0 > 0, has_one, "{changed:?}");
            }
        }
    }
}

#[test]
fn a_statement_that_gives_no_sphere_is_refused_with_its_cause() {
    let folder = Folder::new();
    for (flags, cause) in [
        (
            "--central-density 400 --radius 10km",
            "at most 236.58 kg/m³ for a gas, or at least 459.554 kg/m³",
        ),
        (
            "--central-density 2000 --radius 10km",
            "the molecules fill all space",
        ),
        ("--central-density 900 --contrast 3", "the density jumps"),
        ("--central-density 50 --contrast 0.5", "at least 1.0000"),
        (
            "--central-density 900 --wall-pressure 1e5bar",
            "at most 2350.6",
        ),
        ("--central-density 900 --mass 1Msun", "beta is out of range"),
        ("--central-density 50", "give one of radius, mass"),
        (
            "--central-density 50 --radius 1km --mass 1kg",
            "the radius and the mass",
        ),
        (
            "--central-density 50 --radius 1km --wall-pressure 1bar",
            "the radius and the wall pressure",
        ),
        (
            "--central-density 50 --density 40",
            "the mean density follows",
        ),
        (
            "--central-density 50 --contrast 2 -N 1",
            "N follows from the contrast",
        ),
        ("--radius 1km --contrast 2", "only in the model 'perfect'"),
        ("--mass 1Mearth --wall-pressure 3", "'3' needs a unit"),
        (
            "--mass 1Mearth --wall-pressure 3bar --energy 1",
            "--energy holds the volume",
        ),
    ] {
        let ran = folder.run(&format!("solve {CO2} {flags}"));
        assert!(
            ran.code == 2 && ran.err.contains(cause),
            "{flags}: {}",
            ran.err
        );
    }
    for (command, cause) in [
        (
            format!("solve {HELIUM} -N 1 --wall-pressure 1bar"),
            "no real gas",
        ),
        (
            format!("compare {CO2} --mass 1e20kg --wall-pressure 1bar"),
            "give the radius",
        ),
        (
            format!("solve {HELIUM} -N 1 --fields eta,nonsense"),
            "no column 'nonsense'",
        ),
        (
            format!("solve {HELIUM} -N 1 --fields eta_si"),
            "need a real gas",
        ),
        (
            format!("solve {HELIUM} -N 1 --fields eta --format json"),
            "columns of CSV",
        ),
    ] {
        let ran = folder.run(&command);
        assert!(
            ran.code == 2 && ran.err.contains(cause),
            "{command}: {}",
            ran.err
        );
    }
}

#[test]
fn fields_give_a_figure_of_three_temperatures_in_three_columns() {
    let folder = Folder::new();
    let table = folder.out(&format!(
        "solve {CO2} --density 50 -N 0.1 --pin vdw:CO2:290:50:0.1 --pin vdw:CO2:300:50:0.1 --points 2 --fields temperature_si,eta,column_density_si"
    ));
    assert!(table.starts_with("temperature_si,eta,column_density_si\n"));
    assert_eq!(
        numbers(&table, "temperature_si"),
        [280.0, 280.0, 290.0, 290.0, 300.0, 300.0]
    );

    // An input is that of each row's own sphere.
    let path = folder.out(&format!("curve {CO2} --density 50 -N 0.1 --along volume --from 1 --to 2 --fields volume,density,contrast,gas"));
    for (volume, density) in numbers(&path, "volume")
        .into_iter()
        .zip(numbers(&path, "density"))
    {
        assert_near(volume * density, 50.0);
    }
    let map = folder.out("map --alpha 0:0.1:2 --beta 0.1:0.1:1 --fields max_equilibria,alpha");
    assert_eq!(map, "max_equilibria,alpha\n1,0\n1,0.1\n");
}

#[test]
fn a_table_gives_its_units_in_cells_in_its_header_or_in_a_row() {
    let folder = Folder::new();
    let expected = folder.json(&format!("solve {CO2} --density 50 --radius 600km"))["case"]["N"]
        .as_f64()
        .unwrap();
    for (table, flags) in [
        (
            "gas,temperature,density,radius\nCO2,280 K,0.05 g/cm3,600km\n",
            "",
        ),
        (
            "Gas,Temperature (C),density [g/cm3],radius (km)\nCO2,6.85,0.05,600\n",
            "",
        ),
        (
            "gas;temperature;density;radius\n;K;g/cm3;km\nCO2;280;0,05;600\n",
            "",
        ),
        (
            "gas temperature (K) density (g cm-3) radius/km\nCO2 280 0.05 600\n",
            "",
        ),
        (
            "| gas|temperature|density|radius|\n|char|     double| double|double|\n|    |          K|g / cm3|    km|\n|null|       null|   null|  null|\n  CO2         280    0.05    600 \n",
            "",
        ),
        (
            "# %ECSV 1.0\n# ---\n# datatype:\n# - {name: density, unit: g / cm3, datatype: float64}\n# - name: radius\n#   unit: km\ndensity radius\n0.05 600\n",
            CO2,
        ),
        (
            "gas temperature density radius note\n              K g / cm3     km\nCO2         280    0.05    600    a\n",
            "",
        ),
        (
            "\\tablehead{\\colhead{density} & \\colhead{radius}\\\\ \\colhead{$\\mathrm{g\\,cm^{-3}}$} & \\colhead{$\\mathrm{km}$}}\n0.05 & 600\n",
            CO2,
        ),
        (
            "radius (m)\n600 km\n",
            "--gas CO2 --temperature 280 --density 50",
        ),
        (
            "600,x\n",
            "--gas CO2 --temperature 280 --density 50 --columns 'radius (km),note'",
        ),
        (
            "temperature,radius\n,600km\n",
            "--gas CO2 --temperature 280 --density 50",
        ),
    ] {
        folder.write("gases.txt", table);
        let found = numbers(&folder.out(&format!("batch gases.txt {flags}")), "N");
        assert!(!found.is_empty(), "{table}");
        found.into_iter().for_each(|n| assert_near(n, expected));
    }
    for (table, cause) in [
        (
            "gas,temperature,density,radius\n,K,g/cm3,furlong\nCO2,280,0.05,600\n",
            "unknown unit 'furlong'",
        ),
        (
            "gas,temperature,density,radius (km)\n,K,g/cm3,m\nCO2,280,0.05,600\n",
            "two units",
        ),
        (
            "gas,temperature,density,radius (km),radius (m)\nCO2,280,50,1,2\n",
            "two of its columns",
        ),
        (
            "gas,temperature,density,radius (km)\nCO2,280,50,1\ngas,temperature,density,radius (m)\nCO2,280,50,1\n",
            "split the table",
        ),
        ("gas,temperature,density\nCO2,280,50\n", "a second size"),
    ] {
        folder.write("gases.txt", table);
        let ran = folder.run("batch gases.txt");
        assert!(
            ran.code == 2 && ran.err.contains(cause),
            "{table}: {}",
            ran.err
        );
    }
    folder.write(
        "bare.csv",
        "gas,temperature,density,radius\nCO2,280,50,6e5\n",
    );
    assert!(
        folder
            .run("batch bare.csv")
            .err
            .contains("radius has no unit, so it is read in m")
    );
}

#[test]
fn tables_of_clouds_are_solved_and_merged() {
    let folder = Folder::new();
    folder.write(
        "centres.csv",
        "name,radius (AU),emden_radius\nB68,12500,6.9\ndense,12500,20\n",
    );
    let table = folder.out(&format!("batch centres.csv {CLOUD} --fields name,equilibrium,given_equilibrium,emden_radius,mass_si,heat_capacity"));
    assert_eq!(column(&table, "given_equilibrium")[..3], ["1", "1", "2"]);
    assert_near(numbers(&table, "mass_si")[0], 1.98391144 * 1.988_409_87e30);

    folder.write(
        "held.csv",
        "mass (Msun),wall_pressure (K/cm3)\n1.98,2.3e5\n3,2.3e5\n1,2.3e5\n",
    );
    let command = format!("batch held.csv {CLOUD} --si");
    let whole = folder.out(&command);
    assert_eq!(column(&whole, "status"), ["ok", "ok", "none", "ok"]);
    assert_near(
        column(&whole, "radius_si")[0].parse().unwrap(),
        13026.26628 * 1.495_978_707e11,
    );
    for shard in 1..=2 {
        folder.out(&format!("{command} --shard {shard}/2 -o part-{shard}.csv"));
    }
    assert_eq!(folder.out("merge part-1.csv part-2.csv"), whole);
    assert_eq!(
        folder.out("merge part-1.csv part-2.csv --fields status"),
        "status\nok\nok\nnone\nok\n"
    );

    // A shard of another gas is of another run.
    folder.out(&format!(
        "{} --shard 2/2 -o part-2.csv",
        command.replace("16K", "17K")
    ));
    assert_eq!(folder.run("merge part-1.csv part-2.csv").code, 2);
}

#[test]
fn the_end_of_the_range_is_no_equilibrium() {
    let found = Folder::new().json(
        "solve --model fermi --particle-mass 170keV --temperature 5e6K --mass 5.7e14Msun --wall-pressure 0.002Pa --si",
    );
    let equilibria = found["equilibria"].as_array().unwrap();
    assert_eq!((equilibria.len(), &found["complete"]), (2, &false.into()));
    for each in equilibria {
        assert_near(each["p_wall_si"].as_f64().unwrap(), 0.002);
    }
}

#[test]
fn a_liquids_pressure_shows_no_digit_that_is_only_rounding() {
    let text = Folder::new().out(
        "solve --model pr --gas water --temperature 300K --mass 1Mearth --wall-pressure 1e-5Pa --details",
    );
    let row = text
        .lines()
        .find(|line| line.starts_with("pressure at the wall"));
    let cells: Vec<&str> = row.unwrap().split_whitespace().skip(5).collect();
    let is_honest = |cell: &&str| match cell.strip_prefix("0±") {
        Some(error) => error.parse::<f64>().unwrap() > 1e-5,
        None => *cell == "1e-5",
    };
    assert!(cells.len() > 1 && cells.iter().all(is_honest), "{text}");
}

#[test]
fn a_limit_with_many_digits_has_no_comma_in_it() {
    let folder = Folder::new();
    let command = format!("solve {CLOUD} --mass 3Msun --wall-pressure");
    let text = folder.out(&format!("{command} '2.3e5 K/cm3'"));
    let (_, offer) = text.split_once("a pressure of at most ").unwrap();
    let (limit, _) = offer.split_once(". ").unwrap();
    assert!(folder.out(&format!("{command} '{limit}'")).contains("#1"));
}
