//! The command `phases`, and the charts of any quantity along a path.

use crate::run::{Folder, HELIUM, column};

const NITROGEN: &str = "--gas nitrogen --temperature 110K --density 40";

#[test]
fn a_point_has_the_size_of_its_own_sphere() {
    let folder = Folder::new();
    // The case's own size must not matter.
    let found = folder.json(&format!("phases {NITROGEN} --radius 100km --si"));
    assert_eq!(found["lines"][0]["landmark"], "transition");
    for point in [
        &found["critical_points"][0],
        &found["lines"][0]["points"][20],
    ] {
        let (temperature, mass) = (&point["temperature_si"], &point["mass_si"]);
        let solved = folder.json(&format!(
            "solve --gas nitrogen --density 40 --temperature {temperature} --mass {mass}"
        ));
        for name in ["alpha", "beta", "N"] {
            let ratio = solved["case"][name].as_f64().unwrap() / point[name].as_f64().unwrap();
            assert!((ratio - 1.0).abs() < 1e-12, "{name}: {ratio}");
        }
    }
}

#[test]
fn its_table_has_the_fluids_own_temperature_and_one_critical_point() {
    let folder = Folder::new();
    let text = folder.out(&format!("phases {HELIUM} --plot phases.svg"));
    assert!(
        text.contains("the critical point at T/T_0 = 1.3934 and N = 1.55645"),
        "{text}"
    );
    assert!(text.contains("0.68840356"), "{text}");
    for words in [">critical point<", ">gas<", ">liquid core<", ">transition<"] {
        assert!(folder.read("phases.svg").contains(words), "{words}");
    }
    let table = folder.out(&format!(
        "phases {NITROGEN} --from 100K --to 120K --format csv"
    ));
    let temperatures = column(&table, "temperature")
        .into_iter()
        .map(|cell| cell.parse::<f64>().unwrap());
    assert!(
        temperatures
            .clone()
            .all(|factor| (99.999..120.001).contains(&(110.0 * factor)))
    );
    assert!(temperatures.count() > 50 && !table.contains("true"));
}

#[test]
fn it_says_so_if_a_fluid_has_no_transition() {
    let folder = Folder::new();
    for (fluid, why) in [
        ("--model perfect", "nothing resists"),
        ("--alpha 2 --beta 0.6", "smoothly"),
    ] {
        let text = folder.out(&format!("phases {fluid}"));
        assert!(
            text.contains("has no transition") && text.contains(why),
            "{text}"
        );
    }
}

#[test]
fn a_refused_temperature_names_a_limit_that_is_accepted() {
    let folder = Folder::new();
    let refusal = folder.run(&format!("phases {HELIUM} --from 0.01")).err;
    let (_, limit) = refusal.split_once("must be from ").unwrap();
    let limit = limit.split(' ').next().unwrap();
    let found = folder.json(&format!("phases {HELIUM} --from {limit}"));
    assert_eq!(found["from"].to_string(), limit);
    let refusal = folder.run(&format!("phases {HELIUM} --from 2 --to 1")).err;
    assert!(refusal.contains("more than from, which is 2"), "{refusal}");
}

#[test]
fn a_path_draws_any_quantity_against_what_it_changes() {
    let folder = Folder::new();
    for (along, axis) in [("temperature", ">T (K)<"), ("volume", ">V (")] {
        folder.out(&format!(
            "curve {NITROGEN} -N 0.9 --along {along} --quantity eta_interface --plot core.svg"
        ));
        let figure = folder.read("core.svg");
        assert!(
            figure.contains(axis) && figure.contains(">Radius of the core<"),
            "{figure}"
        );
    }
}
