//! Text for an SVG, as a typesetter would set it.

use unicode_width::UnicodeWidthStr;

use crate::text::spelling::printable;

/// Of a character, over the font's size. That is a digit's in DejaVu Sans, the widest font that a
/// viewer is likely to put in Helvetica's place.
pub const CHARACTER_WIDTH: f64 = 0.64;
/// Each symbol as we write it, then its letter and its subscript.
const SUBSCRIPTED: [[&str; 3]; 8] = [
    ["N_G", "N", "G"],
    ["N_M", "N", "M"],
    ["I_ent", "I", "ent"],
    ["v_c", "v", "c"],
    ["ξ_max", "ξ", "max"],
    ["Tc", "T", "c"],
    ["T_0", "T", "0"],
    ["V_0", "V", "0"],
];

pub fn width(text: &str, font_size: f64) -> f64 {
    CHARACTER_WIDTH * font_size * text.replace('_', "").width() as f64
}

/// The content of a `text` element. Nothing in `text` can become markup.
pub fn markup(text: &str) -> String {
    let escaped = printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    // Not every viewer knows `baseline-shift`, or a size in per cent. The space of no width takes the baseline back up.
    SUBSCRIPTED.iter().fold(escaped, |text, [written, letter, below]| {
        text.replace(written, &format!(r#"{letter}<tspan dy="3" font-size="0.75em">{below}</tspan><tspan dy="-3">&#8203;</tspan>"#))
    })
}

/// The same for an axis's label, with the letters of its symbol in italics. Its unit, its subscripts and
/// whole words stay upright.
pub fn with_italic_symbol(label: &str) -> String {
    /// A shorter run of letters is a product of symbols, such as aRT.
    const SHORTEST_WORD: usize = 4;

    let (symbol, unit) = label.split_at(label.find(" (").unwrap_or(label.len()));
    let mut runs = symbol.split(|c: char| !c.is_ascii_lowercase());
    if runs.any(|run| run.len() >= SHORTEST_WORD) {
        return markup(label);
    }
    let (mut set, mut is_markup, mut is_lowered) = (String::new(), false, false);
    for c in markup(symbol).chars() {
        // The tags of a subscript come in pairs, and so do those that take the baseline back up.
        is_lowered ^= c == '<';
        is_markup = matches!(c, '<' | '&') || is_markup && !matches!(c, '>' | ';');
        match c.is_alphabetic() && !is_markup && !is_lowered {
            true => set += &format!(r#"<tspan font-style="italic">{c}</tspan>"#),
            false => set.push(c),
        }
    }
    set + &markup(unit)
}

/// A tick's label as a typesetter would write it: with a true minus, and 10ⁿ for an exponent.
pub fn number(label: &str) -> String {
    let raise = |c: char| {
        c.to_digit(10)
            .and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize))
            .unwrap_or('⁻')
    };
    let text = match label.split_once('e') {
        Some(("1", exponent)) => format!("10{}", exponent.chars().map(raise).collect::<String>()),
        Some((digits, exponent)) => format!(
            "{digits}×10{}",
            exponent.chars().map(raise).collect::<String>()
        ),
        None => label.into(),
    };
    text.replace('-', "−")
}
