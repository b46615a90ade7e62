//! `isosphere settings`.

use crate::text::spelling::to_ascii;
use crate::tui::bindings;

const HEAD: &str = r#"## Settings for isosphere. Save this as ~/.config/isosphere/settings.toml (under
## $XDG_CONFIG_HOME if that is set), and uncomment what you change. A flag beats this file.
format_version = 1

# theme = "terminal"      # terminal, dark, light, colour-blind, mono, or a theme file
# glyphs = "braille"      # braille, blocks or ascii
# scheme = "p-shooting"   # p-shooting, p-bvp, m1-shooting, m1-bvp or m2
# tol = 1e-10             # from 1e-13 to 1e-3

[keys]
## A line replaces all keys of its action. A key is a character, f1 to f12, or a name
## as below, after an optional ctrl- or shift-. Ctrl-C always quits.
"#;

pub fn template() -> String {
    format!("{HEAD}{}", to_ascii(&bindings::template()))
}
