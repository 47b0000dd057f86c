//! Splits a line into cells.

use std::borrow::Cow;

/// The cells of a line, without their quotes and the spaces around them.
pub struct Cells<'a> {
    rest: Option<&'a [u8]>,
    separator: u8,
}

impl<'a> Cells<'a> {
    /// With a space as `separator`, a run of spaces counts as one.
    pub fn new(line: &'a [u8], separator: u8) -> Self {
        Self { rest: Some(line), separator }
    }

    /// How many cells are left, without looking inside them unless one is quoted.
    #[inline]
    pub fn remaining(self) -> usize {
        let Some(rest) = self.rest else { return 0 };
        let (separators, quoted) = rest.iter().fold((0, false), |(count, quoted), &byte| {
            (count + usize::from(byte == self.separator), quoted | (byte == b'"'))
        });
        if quoted || self.separator == b' ' { self.count() } else { separators + 1 }
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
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
