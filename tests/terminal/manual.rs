//! The manual's files and keys, in the dashboard.

use crate::session::{Home, Session, side_by_side};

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
    assert!(rows.clone().count() >= 24);
    side_by_side(rows, |row| {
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
    });
}

/// Those of the first command that a page shows.
fn first_arguments(page: &str) -> Vec<&str> {
    let command = page
        .lines()
        .find_map(|line| line.strip_prefix("    isosphere "));
    command.unwrap().split(' ').collect()
}

/// The words on the screen, with one space between each two.
fn words(session: &Session) -> String {
    Vec::from_iter(session.screen().split_whitespace()).join(" ")
}

/// A quoted line gives keys in backticks, and words in curly quotes must then be on the screen.
#[test]
fn the_tutorial_can_be_followed_on_a_small_and_a_large_terminal() {
    let tutorial = include_str!("../../docs/tutorial.md");
    let arguments = first_arguments(tutorial);
    side_by_side([(80, 24), (160, 48)], |size| {
        let home = Home::new();
        let mut session = home.launch(&arguments, &[], size);
        let mut count = 0;
        for line in tutorial.lines() {
            let step = line.strip_prefix("> ").unwrap_or_default();
            for keys in step.split('`').skip(1).step_by(2) {
                session.settle();
                session.send(&keys.replace("Enter", "\r").replace("Esc", "\x1b"));
            }
            for quoted in line.split(['“', '”']).skip(1).step_by(2) {
                session.until(quoted, |session| words(session).contains(quoted));
                count += 1;
            }
        }
        assert_eq!(session.exit_code(), 0);
        assert!(count >= 20, "only {count} quotations were found");
        assert!(home.read("caloric.svg").contains("<path"));

        let mut resumed = home.open(&["--resume"]);
        resumed.expect("critical point");
        resumed.send("6");
        resumed.expect("Insulated, it condenses");
    });
}

#[test]
fn the_dashboards_page_opens_it_on_a_view() {
    let arguments = first_arguments(include_str!("../../docs/dashboard.md"));
    let home = Home::new();
    let mut session = home.open(&arguments);
    session.expect("A liquid core is possible");
}
