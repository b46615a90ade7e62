//! Which characters the terminal can show.

use std::str::FromStr;

use crate::error::Error;
use crate::text::choice::pick;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glyphs {
    Braille,
    /// For a font without Braille.
    Blocks,
    Ascii,
}

impl Glyphs {
    pub const ALL: [Self; 3] = [Self::Braille, Self::Blocks, Self::Ascii];

    pub fn name(self) -> &'static str {
        ["braille", "blocks", "ascii"][self as usize]
    }

    pub fn pick<T>(self, unicode: T, ascii: T) -> T {
        if self == Self::Ascii { ascii } else { unicode }
    }
}

impl FromStr for Glyphs {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        pick("glyphs", name, Self::ALL, |glyphs| [glyphs.name()])
    }
}
