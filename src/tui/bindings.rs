//! The one table behind the key bindings, the search, the footer and the settings template.

use crossterm::event::KeyCode;

use super::key::Key;
use crate::error::Error;
use crate::input::document::Entry;
use crate::text::number::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Counted from 0.
    View(usize),
    Up,
    Down,
    Left,
    Right,
    FineLeft,
    FineRight,
    Enter,
    Cancel,
    NextPanel,
    PreviousPanel,
    PageUp,
    PageDown,
    EditN,
    EditAlpha,
    EditBeta,
    EditPressure,
    EditContrast,
    EditEmdenRadius,
    Model,
    Formula,
    Scheme,
    Equilibrium,
    Presets,
    Gas,
    Background,
    Table,
    Fit,
    Units,
    PickUnit,
    GreatestMass,
    Undo,
    Redo,
    Looser,
    Tighter,
    Reference,
    Quantity,
    Across,
    Cursor,
    ZoomIn,
    ZoomOut,
    LogX,
    LogY,
    FullScreen,
    Others,
    Perfect,
    Pin,
    ClearPins,
    Differences,
    Precision,
    Fixed,
    PreviousLandmark,
    NextLandmark,
    Export,
    Save,
    Open,
    Command,
    Theme,
    Glyphs,
    Repaint,
    Suspend,
    MoreDetail,
    Search,
    Help,
    Quit,
}

pub struct Binding {
    pub action: Action,
    /// Its name in the settings file.
    pub names: &'static [&'static str],
    /// Separated by spaces.
    keys: &'static str,
    pub help: &'static str,
}

pub struct Group {
    pub title: &'static str,
    pub bindings: &'static [Binding],
}

const fn bind(
    action: Action,
    names: &'static [&'static str],
    keys: &'static str,
    help: &'static str,
) -> Binding {
    Binding {
        action,
        names,
        keys,
        help,
    }
}

#[rustfmt::skip]
pub const GROUPS: &[Group] = &[
    Group { title: "Views", bindings: &[
        bind(Action::View(0), &["view_solve"], "1", "Solve: the profiles of this one sphere"),
        bind(Action::View(1), &["view_compare"], "2", "Compare: how accurate each of the five schemes is"),
        bind(Action::View(2), &["view_curves"], "3", "Curves: the same fluid at every radius, mass or N"),
        bind(Action::View(3), &["view_isotherm"], "4", "Isotherm: the equation of state, and its critical point"),
        bind(Action::View(4), &["view_map"], "5", "Phases: when a core condenses, and a map of all fluids"),
        bind(Action::View(5), &["view_heat"], "6", "Heat: this sphere heated or squeezed, and its transitions"),
        bind(Action::View(6), &["view_fit"], "7", "Fit: this sphere beside your own measurements"),
    ] },
    Group { title: "The sphere", bindings: &[
        bind(Action::Gas, &["gas"], "g", "state a real gas, a cloud or a halo in real units"),
        bind(Action::Background, &["background"], "A", "add a background: a seed, a galaxy's stars or a halo"),
        bind(Action::Presets, &["presets"], "p", "open a preset: a case from the literature"),
        bind(Action::Fixed, &["fixed"], "F", "hold the temperature, the energy or the pressure fixed"),
        bind(Action::Model, &["model"], "m", "take the next model, or equation of state"),
        bind(Action::Formula, &["formula"], "M", "type your own equation of state, as a formula"),
        bind(Action::EditN, &["edit_n"], "n", "type the gravity N"),
        bind(Action::EditAlpha, &["edit_alpha"], "a", "type the attraction α"),
        bind(Action::EditBeta, &["edit_beta"], "b", "type the size β"),
        bind(Action::EditPressure, &["edit_wall_pressure"], "O", "type an outside pressure, and let the radius follow"),
        bind(Action::GreatestMass, &["greatest_mass"], "B", "go to the greatest mass that the outside pressure can hold"),
        bind(Action::EditContrast, &["edit_contrast"], "C", "type the density contrast"),
        bind(Action::EditEmdenRadius, &["edit_emden_radius"], "E", "type the Emden radius"),
        bind(Action::Equilibrium, &["equilibrium"], "e", "select the next equilibrium"),
        bind(Action::Units, &["units"], "u", "show your own units, SI units or pure numbers"),
        bind(Action::PickUnit, &["pick_unit"], "U", "pick a unit from a list"),
        bind(Action::MoreDetail, &["more_detail"], "D", "show more digits and detail, or less again"),
        bind(Action::Undo, &["undo"], "z", "undo the last change of the case"),
        bind(Action::Redo, &["redo"], "Z", "redo that change"),
    ] },
    Group { title: "Charts", bindings: &[
        bind(Action::Quantity, &["quantity"], "v", "show the next chart"),
        bind(Action::Across, &["x_axis"], "V", "change what the x axis has: the mass, the radius or the volume"),
        bind(Action::Cursor, &["cursor"], "c", "read values off the chart with a cursor"),
        bind(Action::ZoomIn, &["zoom_in"], "+ =", "zoom in at the cursor"),
        bind(Action::ZoomOut, &["zoom_out"], "-", "zoom out, or follow the curves further"),
        bind(Action::LogX, &["log_x"], "X", "give the x axis a logarithmic or a linear scale"),
        bind(Action::LogY, &["log_y"], "Y", "give the y axis a logarithmic or a linear scale"),
        bind(Action::FullScreen, &["full_screen"], "f", "fill the screen with the chart or the panel"),
        bind(Action::Others, &["others"], "o", "show or hide the other equilibria"),
        bind(Action::Perfect, &["perfect_gas"], "i", "show or hide the perfect gas"),
        bind(Action::Pin, &["pin"], "space", "pin this case, so that it stays on the charts, or unpin it"),
        bind(Action::ClearPins, &["clear_pins"], "P", "remove all pins"),
        bind(Action::PreviousLandmark, &["previous_landmark"], ",", "go to the previous landmark of a curve"),
        bind(Action::NextLandmark, &["next_landmark"], ".", "go to the next landmark of a curve"),
    ] },
    Group { title: "Measurements", bindings: &[
        bind(Action::Table, &["open_table"], "T", "open a table of data, or give its beam, distance and range"),
        bind(Action::Fit, &["fit"], "S", "search for the sphere that fits the data best"),
    ] },
    Group { title: "Schemes and accuracy", bindings: &[
        bind(Action::Scheme, &["scheme"], "s", "solve by the next scheme"),
        bind(Action::Looser, &["looser"], "[", "make the tolerance ten times looser"),
        bind(Action::Tighter, &["tighter"], "]", "make the tolerance ten times tighter"),
        bind(Action::Differences, &["differences"], "d", "in Compare, show the profiles or their differences"),
        bind(Action::Reference, &["reference"], "r", "in Compare, change the reference for the differences"),
        bind(Action::Precision, &["work_precision"], "w", "show how each scheme converges, and at what cost"),
    ] },
    Group { title: "Moving", bindings: &[
        bind(Action::Up, &["up"], "up k", "select or move up"),
        bind(Action::Down, &["down"], "down j", "select or move down"),
        bind(Action::Left, &["left"], "left h", "lower the selected value, or move left"),
        bind(Action::Right, &["right"], "right l", "raise the selected value, or move right"),
        bind(Action::FineLeft, &["fine_left"], "H shift-left", "lower it by a tenth as much"),
        bind(Action::FineRight, &["fine_right"], "L shift-right", "raise it by a tenth as much"),
        bind(Action::Enter, &["enter"], "enter", "type the selected value, or open the point at the cursor"),
        bind(Action::Cancel, &["cancel"], "esc", "close a window, reset the chart, or stop the work"),
        bind(Action::NextPanel, &["next_panel"], "tab", "go to the next panel"),
        bind(Action::PreviousPanel, &["previous_panel"], "backtab", "go to the previous panel"),
        bind(Action::PageUp, &["page_up"], "pageup", "scroll back through the solver's messages"),
        bind(Action::PageDown, &["page_down"], "pagedown", "scroll on through the solver's messages"),
    ] },
    Group { title: "Files and terminal", bindings: &[
        bind(Action::Export, &["export"], "x", "export the data as CSV or JSON, or the figure as SVG"),
        bind(Action::Save, &["save"], "W ctrl-s", "save the case to a file"),
        bind(Action::Open, &["open"], "R ctrl-o", "open a case from a file"),
        bind(Action::Command, &["command"], "y", "copy the command line that gives this result"),
        bind(Action::Theme, &["theme"], "t", "take the next theme of colours, such as light or dark"),
        bind(Action::Glyphs, &["glyphs"], "G", "draw with Braille, blocks or ASCII"),
        bind(Action::Repaint, &["repaint"], "ctrl-l", "repaint the screen"),
        bind(Action::Suspend, &["suspend"], "ctrl-z", "suspend, and return to the shell"),
        bind(Action::Search, &["search"], "/", "search the keys, charts, presets and terms"),
        bind(Action::Help, &["help"], "?", "show the help"),
        bind(Action::Quit, &["quit"], "q ctrl-c", "quit"),
    ] },
];

/// Settings may be older than these actions, so their keys give way to a user's own.
const YIELDING: [Action; 20] = [
    Action::View(6),
    Action::Table,
    Action::Fit,
    Action::Background,
    Action::PickUnit,
    Action::GreatestMass,
    Action::Across,
    Action::Search,
    Action::MoreDetail,
    Action::EditPressure,
    Action::EditContrast,
    Action::EditEmdenRadius,
    Action::Formula,
    Action::View(5),
    Action::Fixed,
    Action::Undo,
    Action::Redo,
    Action::Looser,
    Action::Tighter,
    Action::Reference,
];

fn bindings() -> impl Iterator<Item = &'static Binding> {
    GROUPS.iter().flat_map(|group| group.bindings)
}

#[derive(Clone, Debug)]
pub struct Keymap(Vec<(Key, Action)>);

impl Keymap {
    /// The defaults, with each entry replacing all keys of its action.
    pub fn new(entries: &[Entry]) -> Result<Self, Error> {
        let known: Vec<_> = bindings()
            .map(|binding| (binding.names, binding.action))
            .collect();
        let rebound: Vec<Action> = entries
            .iter()
            .map(|entry| entry.key_among(&known))
            .collect::<Result<_, _>>()?;
        let mut map = Self(Vec::new());
        let own_keys = entries.iter().flat_map(|entry| &entry.items);
        let own_keys: Vec<Key> = own_keys.flat_map(|name| Key::parse(name)).collect();
        for binding in bindings().filter(|binding| !rebound.contains(&binding.action)) {
            let yields = |name: &&str| {
                YIELDING.contains(&binding.action)
                    && Key::parse(name).is_ok_and(|key| own_keys.contains(&key))
            };
            binding
                .keys
                .split(' ')
                .filter(|name| !yields(name))
                .try_for_each(|name| map.add(name, binding.action))?;
        }
        for (entry, action) in entries.iter().zip(rebound) {
            entry
                .items
                .iter()
                .try_for_each(|name| map.add(name, action))
                .map_err(|error| entry.refuse(error))?;
        }
        Ok(map)
    }

    fn add(&mut self, name: &str, action: Action) -> Result<(), Error> {
        let key = Key::parse(name)?;
        let name_of = |action| {
            bindings()
                .find(|binding| binding.action == action)
                .map_or("", |binding| binding.names[0])
        };
        match self.action(key) {
            Some(other) if other != action => Err(Error::Input(format!(
                "the key {} clashes: it is bound to both {} and {}",
                quoted(name),
                name_of(action),
                name_of(other)
            ))),
            _ if key.code == KeyCode::Esc && action == Action::Quit => Err(Error::Input(
                "esc cannot quit: a slow link turns an arrow key into it".into(),
            )),
            _ => {
                self.0.push((key, action));
                Ok(())
            }
        }
    }

    pub fn action(&self, key: Key) -> Option<Action> {
        self.0
            .iter()
            .chain(&[(Key::INTERRUPT, Action::Quit)])
            .find(|(bound, _)| *bound == key)
            .map(|(_, action)| *action)
    }

    pub fn keys(&self, action: Action) -> impl Iterator<Item = Key> {
        self.0
            .iter()
            .filter(move |(_, bound)| *bound == action)
            .map(|(key, _)| *key)
    }

    /// The key to name in a hint.
    pub fn label(&self, action: Action) -> String {
        self.keys(action)
            .next()
            .map(|key| key.to_string())
            .unwrap_or_default()
    }
}

/// The default bindings as commented lines of the settings file.
pub fn template() -> String {
    let line = |binding: &Binding| {
        let keys: Vec<_> = binding
            .keys
            .split(' ')
            .map(|key| format!("\"{key}\""))
            .collect();
        format!(
            "# {:<38} # {}\n",
            format!("{} = [{}]", binding.names[0], keys.join(", ")),
            binding.help
        )
    };
    GROUPS
        .iter()
        .map(|group| {
            format!(
                "\n## {}\n{}",
                group.title,
                group.bindings.iter().map(line).collect::<String>()
            )
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::document;

    fn keymap(text: &str) -> Result<Keymap, Error> {
        Keymap::new(&document::parse(text, "settings.toml")?)
    }

    #[test]
    fn two_keys_can_be_swapped_but_not_shared() {
        let swapped = keymap("export = 's'\nscheme = ['x', 'F5']").unwrap();
        assert_eq!(
            swapped.action(Key::plain(KeyCode::F(5))),
            Some(Action::Scheme)
        );
        assert_eq!(swapped.label(Action::Export), "s");
        assert_eq!(
            keymap("\nexport = 's'").unwrap_err().to_string(),
            "settings.toml, line 2: the key 's' clashes: it is bound to both export and scheme"
        );
        assert!(
            keymap("help = 'ctrl-c'\nquit = 'q'").is_err()
                && keymap("quit = 'esc'\ncancel = []").is_err()
        );
    }

    #[test]
    fn a_users_own_key_beats_a_newer_default() {
        let own = keymap("export = ['z', 'r']").unwrap();
        assert_eq!(own.action(Key::parse("z").unwrap()), Some(Action::Export));
        assert_eq!(own.label(Action::Undo), "");
    }

    #[test]
    fn the_template_uncommented_is_the_defaults() {
        let uncommented: String = template()
            .lines()
            .map(|line| line.strip_prefix("# ").unwrap_or(line).to_string() + "\n")
            .collect();
        assert_eq!(keymap(&uncommented).unwrap().0, keymap("").unwrap().0);
    }

    #[test]
    fn the_manual_lists_every_action() {
        let manual = include_str!("../../docs/dashboard.md");
        for binding in bindings() {
            assert!(
                manual.contains(&format!("`{}`", binding.names[0])),
                "{}",
                binding.names[0]
            );
        }
    }
}
