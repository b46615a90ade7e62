//! The manual's files and keys, in the dashboard.

use crate::session::Home;

#[test]
fn the_manuals_files_open() {
    let blocks = include_str!("../../docs/files.md").split("```toml").skip(1);
    let blocks: Vec<&str> = blocks
        .filter_map(|block| block.split("```").next())
        .collect();
    let [case, real_case, settings, theme] = blocks[..] else {
        panic!("the manual has {} files", blocks.len())
    };
    let home = Home::new();
    home.write(".config/isosphere/settings.toml", settings);
    home.write(".config/isosphere/themes/mine.toml", theme);
    for (text, shown) in [(case, "11.945"), (real_case, "helium")] {
        home.write("case.toml", text);
        let mut session = home.open(&["case.toml", "--theme", "mine"]);
        session.expect(shown);
        session.send("q");
        assert_eq!(session.exit_code(), 0);
    }
}

#[test]
fn the_keys_for_each_of_the_papers_figures_give_a_chart() {
    let rows = include_str!("../../docs/paper.md")
        .lines()
        .filter(|line| line.starts_with("| Fig"));
    let mut count = 0;
    for row in rows {
        let cells: Vec<&str> = row
            .split('|')
            .map(|cell| cell.trim().trim_matches('`'))
            .collect();
        let [_, _, _, preset, keys, _] = cells[..] else {
            panic!("{row}")
        };
        let home = Home::new();
        let mut session = home.open(&["--preset", preset]);
        for word in keys.split(' ') {
            session.settle();
            session.send(&word.replace("Space", " ").replace('⏎', "\r"));
        }
        session.settle();
        assert!(
            !session.screen().contains("failed"),
            "{row}\n{}",
            session.screen()
        );
        session.send("xfigure.svg\r");
        session.expect("Wrote figure.svg");
        assert!(home.read("figure.svg").contains("<path"), "{row}");
        count += 1;
    }
    assert!(count >= 24, "only {count} rows were found");
}
