//! Figures that are fit for a paper.

use crate::run::Folder;

const NITROGEN: &str = "--gas nitrogen --temperature 120K --density 40 -N 1.5";

/// Each with its spaces, in the file's order.
fn texts(figure: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(figure).unwrap();
    let whole = |node: roxmltree::Node| {
        let parts = node.descendants().filter(|own| own.is_text());
        String::from_iter(parts.filter_map(|own| own.text()))
    };
    let all = document
        .descendants()
        .filter(|node| node.has_tag_name("text"));
    all.map(whole).collect()
}

#[test]
fn each_case_is_named_once_and_in_the_order_of_its_values() {
    let folder = Folder::new();
    for temperatures in [&[100][..], &[110, 100], &[110, 95, 125, 100, 105]] {
        let pins = String::from_iter(
            temperatures
                .iter()
                .map(|own| format!(" --pin vdw:nitrogen:{own}K:40:1.5")),
        );
        folder.out(&format!("solve {NITROGEN}{pins} --plain --plot pins.svg"));
        let figure = folder.read("pins.svg");
        let named = |text: String| text.split_once("T = ")?.1.split(' ').next()?.parse().ok();
        let mut expected = [temperatures, &[120]].concat();
        expected.sort_unstable();
        assert_eq!(
            Vec::<i32>::from_iter(texts(&figure).into_iter().filter_map(named)),
            expected
        );
        // A white shape on a line would be taken for a measurement.
        assert_eq!(figure.matches("white").count(), 1);
    }
}

#[test]
fn a_plain_figure_has_italic_symbols_and_minor_ticks_and_no_caption() {
    let folder = Folder::new();
    let [usual, plain] = ["", "--plain"].map(|flag| {
        folder.out(&format!("phases --preset paper {flag} --plot phases.svg"));
        folder.read("phases.svg")
    });
    for words in ["Phase diagram", "van der Waals"] {
        assert!(usual.contains(words) && !plain.contains(words), "{words}");
    }
    // N, and the two T of T/T₀.
    assert_eq!(
        [&usual, &plain].map(|own| own.matches("italic").count()),
        [0, 3]
    );
    assert!(plain.matches("<line").count() > 3 * usual.matches("<line").count());
    assert!(texts(&plain).iter().any(|text| text.starts_with("T/T0")));
}
