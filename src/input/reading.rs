//! The one place where users' bytes become text.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::error::Error;
use crate::text::number::quoted;
use crate::text::spelling::printable;

/// The most bytes in a case, theme or settings file, and in a line of a table.
pub const MOST_BYTES: usize = 1_000_000;

/// A path as it appears in messages.
pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// The system's reason, without its number.
pub fn reason(error: &io::Error) -> String {
    let text = printable(&error.to_string());
    text.split(" (os error").next().unwrap_or(&text).to_string()
}

pub fn unreadable(path: &Path, error: &io::Error) -> Error {
    Error::Input(format!("cannot read {}: {}", shown(path), reason(error)))
}

/// A code page by its name on the web, or as Python, R and iconv spell it.
pub fn encoding_named(name: &str) -> Result<&'static Encoding, Error> {
    let dashed = name.to_lowercase().replace(['_', ' '], "-");
    let joined = dashed.replace('-', "");
    let alias = match joined.as_str() {
        "utf8sig" | "utf8bom" => "utf-8",
        "macroman" => "macintosh",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "latin9" => "iso-8859-15",
        _ => name,
    };
    let found = [alias, &dashed, &joined]
        .into_iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    found.ok_or_else(|| {
        Error::Input(format!(
            "unknown encoding {}: use a name such as latin-1, windows-1251 or shift_jis",
            quoted(name)
        ))
    })
}

/// Turns UTF-16, with or without its mark, into UTF-8, and drops a byte-order mark. Other bytes
/// pass as they are.
pub fn decoded<R: Read>(mut source: R) -> io::Result<impl Read + use<R>> {
    let mut start = Vec::new();
    source.by_ref().take(4).read_to_end(&mut start)?;
    let unmarked: Option<&'static Encoding> = match start[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
            return Err(io::Error::other("it is UTF-32; save it as UTF-8"));
        }
        [b'P', b'K', 3, 4] | [0xd0, 0xcf, 0x11, 0xe0] => {
            return Err(io::Error::other(
                "it is a workbook or an archive; save it as CSV",
            ));
        }
        [0x1f, 0x8b, ..] => return Err(io::Error::other("it is compressed; pipe it through zcat")),
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => None,
        [1..=255, 0, ..] | [_, _, 1..=255, 0] => Some(UTF_16LE),
        [0, 1..=255, ..] | [_, _, 0, 1..=255] => Some(UTF_16BE),
        _ => None,
    };
    Ok(DecodeReaderBytesBuilder::new()
        .encoding(unmarked)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(Cursor::new(start).chain(source)))
}

/// Whether an error says that there is no such file, rather than that it could not be reached.
pub fn is_absent(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory
    )
}

/// A small file's bytes, and one more if it is too large.
pub fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let read = || {
        let mut bytes = Vec::new();
        File::open(path)?
            .take(MOST_BYTES as u64 + 1)
            .read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    // NFS says this when another node has just replaced the file. Opening it again finds the new
    // one.
    read().or_else(|error: io::Error| match error.kind() {
        io::ErrorKind::StaleNetworkFileHandle => read(),
        _ => Err(error),
    })
}

/// A small file's text, with `\n` line ends. What is not UTF-8 is taken as Windows-1252, which at
/// worst garbles a comment.
pub fn decode_small(raw: &[u8]) -> io::Result<String> {
    if raw.len() > MOST_BYTES {
        return Err(io::Error::other(format!(
            "it is larger than the limit of {MOST_BYTES} bytes (1 MB)"
        )));
    }
    let mut bytes = Vec::new();
    decoded(raw)?.read_to_end(&mut bytes)?;
    let text = String::from_utf8(bytes)
        .unwrap_or_else(|error| WINDOWS_1252.decode(error.as_bytes()).0.into_owned());
    Ok(text
        .trim_end_matches('\u{1a}')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

pub fn read_small(path: &Path) -> Result<String, Error> {
    read_bytes(path)
        .and_then(|bytes| decode_small(&bytes))
        .map_err(|error| unreadable(path, &error))
}
