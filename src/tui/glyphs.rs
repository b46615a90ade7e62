//! Which characters the terminal can show.

use crate::text::choice::names;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glyphs {
    Braille,
    /// For a font without Braille.
    Blocks,
    Ascii,
}

names!(Glyphs, typed as "glyphs" { Braille: "braille", Blocks: "blocks", Ascii: "ascii" });

impl Glyphs {
    pub const ALL: [Self; 3] = [Self::Braille, Self::Blocks, Self::Ascii];

    pub fn pick<T>(self, unicode: T, ascii: T) -> T {
        if self == Self::Ascii { ascii } else { unicode }
    }
}
