//! Splits a line into cells.

use std::borrow::Cow;

/// The cells of a line, without their quotes and the spaces around them.
pub struct Cells<'a> {
    rest: Option<&'a [u8]>,
    separator: u8,
    /// For a plain line, a bit at the end of each cell in `rest`. Otherwise 0.
    ends: u64,
}

impl<'a> Cells<'a> {
    /// With a space as `separator`, a run of spaces counts as one.
    #[inline]
    pub fn new(line: &'a [u8], separator: u8) -> Self {
        Self { rest: Some(line), separator, ends: plain_ends(line, separator).unwrap_or(0) }
    }

    /// How many cells are left.
    #[inline]
    pub fn remaining(self) -> usize {
        if self.ends == 0 { self.count() } else { self.ends.count_ones() as usize }
    }

    fn next_trimmed(&mut self) -> Option<&'a [u8]> {
        let mut rest = self.rest?;
        while let [b' ', after @ ..] = rest {
            rest = after;
        }
        let from = if rest.first() == Some(&b'"') { closing_quote(rest) } else { 0 };
        let len = rest[from..].iter().position(|&byte| byte == self.separator).map(|at| from + at);
        self.rest = len.map(|len| &rest[len + 1..]);
        Some(match rest[..len.unwrap_or(rest.len())].trim_ascii_end() {
            [b'"', inside @ .., b'"'] => inside.trim_ascii(),
            cell => cell,
        })
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        if self.ends == 0 {
            return self.next_trimmed();
        }
        let (cell, after) = self.rest?.split_at(self.ends.trailing_zeros() as usize);
        self.ends = self.ends >> cell.len() >> 1;
        self.rest = after.get(1..);
        Some(cell)
    }
}

/// Where the cells end in a short line with nothing to trim or unquote, which is nearly every line.
///
/// Searching byte by byte costs a mispredicted branch for each cell. This has none, and vectorises.
#[inline]
fn plain_ends(line: &[u8], separator: u8) -> Option<u64> {
    /// Multiplying by this gathers the low bits of eight bytes into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut padded = [b'0'; 64];
    padded[..63].get_mut(..line.len())?.copy_from_slice(line);
    let needs_care = padded.iter().fold(false, |found, &byte| found | ((byte <= b'"') & (byte != separator)));
    if needs_care || separator == b' ' {
        return None;
    }
    let flags = padded.map(|byte| u8::from(byte == separator));
    let bits = std::array::from_fn(|at| {
        (u64::from_le_bytes(flags.as_chunks().0[at]).wrapping_mul(GATHER) >> 56) as u8
    });
    Some(u64::from_le_bytes(bits) | 1 << line.len())
}

/// Where the quote that `cell` begins with is closed, or 0 if it never is.
fn closing_quote(cell: &[u8]) -> usize {
    let mut at = 1;
    while at < cell.len() {
        match cell[at..] {
            [b'"', b'"', ..] => at += 2,
            [b'"', ..] => return at,
            _ => at += 1,
        }
    }
    0
}

/// Reads UTF-8, or failing that Windows-1252. No number or unit depends on which code page it was.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// As much of `bytes` as fits in a message.
pub fn excerpt(bytes: &[u8]) -> String {
    const MAX_CHARS: usize = 80;
    let text = decode(bytes);
    match text.char_indices().nth(MAX_CHARS) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.into_owned(),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(3),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_quick_split_agrees_with_the_careful_one(line in "[0-2.,é]{0,70}|[1, \"\t]{0,12}") {
            let quick = || Cells::new(line.as_bytes(), b',');
            let careful: Vec<_> = Cells { ends: 0, ..quick() }.collect();
            prop_assert_eq!(quick().remaining(), careful.len());
            prop_assert_eq!(quick().collect::<Vec<_>>(), careful);
        }
    }
}
