//! SHA-256 sums, of a run's input and of a part's bytes.

use std::io::{self, Write};

use sha2::{Digest, Sha256};

#[derive(Clone, Default)]
pub struct Fingerprint(Sha256);

impl Fingerprint {
    /// Adds a row of the input, as the output repeats it. `merge` can so work out the same sum from
    /// the output alone.
    pub fn add_row(&mut self, cells: impl IntoIterator<Item = impl AsRef<[u8]>>) {
        for cell in cells {
            // With its length, a cell cannot be mistaken for two.
            self.0.update((cell.as_ref().len() as u64).to_le_bytes());
            self.0.update(cell);
        }
    }

    pub fn hexadecimal(self) -> String {
        self.0
            .finalize()
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect()
    }
}

/// Takes the fingerprint of what passes through it.
pub struct Fingerprinting<W> {
    out: W,
    pub fingerprint: Fingerprint,
}

impl<W> Fingerprinting<W> {
    pub fn new(out: W) -> Self {
        Self {
            out,
            fingerprint: Fingerprint::default(),
        }
    }
}

impl<W: Write> Write for Fingerprinting<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.out.write(bytes)?;
        self.fingerprint.0.update(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
