//! Splits text into lines of bounded length, at any kind of line end.

use memchr::{memchr, memchr3};

use super::source::Source;
use crate::recordings::error::Problem;
use crate::recordings::limits::MAX_LINE_BYTES;

pub struct Line<'a> {
    pub text: &'a [u8],
    /// Counted from 1. A quoted cell that holds a line end does not start a new line.
    pub number: u64,
    /// False if the file ends without a line end.
    pub terminated: bool,
}

pub struct Lines {
    source: Source,
    buffer: Box<[u8]>,
    /// `buffer[start..end]` is unread.
    start: usize,
    end: usize,
    previous_start: usize,
    exhausted: bool,
    count: u64,
}

impl Lines {
    /// The longest line and its line end, which may be CR CR LF.
    const WINDOW: usize = MAX_LINE_BYTES + 3;

    pub fn new(source: Source) -> Self {
        let buffer = vec![0; 4 * MAX_LINE_BYTES].into();
        Self { source, buffer, start: 0, end: 0, previous_start: 0, exhausted: false, count: 0 }
    }

    #[inline]
    pub fn next_line(&mut self) -> Result<Option<Line<'_>>, Problem> {
        if self.end - self.start < Self::WINDOW && !self.exhausted {
            self.refill()?;
        }
        let window = &self.buffer[self.start..self.end.min(self.start + Self::WINDOW)];
        if window.is_empty() {
            return Ok(None);
        }
        self.count += 1;
        let (text, rest) = window.split_at(line_len(window));
        if text.len() > MAX_LINE_BYTES {
            return Err(Problem::LongLine { line: self.count });
        }
        let ending_len = match rest {
            [] => 0,
            [b'\r', b'\r', b'\n', ..] => 3,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        self.previous_start = self.start;
        self.start += text.len() + ending_len;
        Ok(Some(Line { text, number: self.count, terminated: ending_len > 0 }))
    }

    /// The text from the next line on, as far as it has been read and a line may go.
    #[inline]
    pub fn ahead(&self) -> &[u8] {
        &self.buffer[self.start..self.end.min(self.start + MAX_LINE_BYTES)]
    }

    /// Passes over a line of `len` bytes that was found in `ahead`, and gives its number.
    #[inline]
    pub fn pass(&mut self, len: usize) -> u64 {
        self.start += len;
        self.count += 1;
        self.count
    }

    /// Puts back the line that `next_line` has just returned.
    pub fn unread(&mut self) {
        self.start = self.previous_start;
        self.count -= 1;
    }

    /// Leaves a whole window in the buffer, or the rest of the file.
    #[cold]
    fn refill(&mut self) -> Result<(), Problem> {
        self.buffer.copy_within(self.start..self.end, 0);
        self.end -= self.start;
        self.start = 0;
        while self.end < self.buffer.len() / 2 && !self.exhausted {
            let count = self.source.read(&mut self.buffer[self.end..])?;
            self.end += count;
            self.exhausted = count == 0;
        }
        Ok(())
    }
}

/// The bytes before the first line end that is not inside a quoted cell.
#[inline]
fn line_len(text: &[u8]) -> usize {
    let mut from = 0;
    while let Some(found) = memchr3(b'\n', b'\r', b'"', &text[from..]) {
        let at = from + found;
        if text[at] != b'"' {
            return at;
        }
        let opens_cell = text[..at].last().is_none_or(is_boundary);
        from = at + 1 + opens_cell.then(|| quoted_len(&text[at + 1..])).flatten().unwrap_or(0);
    }
    text.len()
}

/// The bytes up to and including the quote that closes a cell. A stray quote has none, and so cannot
/// swallow the rows below it.
fn quoted_len(text: &[u8]) -> Option<usize> {
    const MAX_QUOTED_BYTES: usize = 1024;
    let text = &text[..text.len().min(MAX_QUOTED_BYTES)];
    let mut len = 0;
    loop {
        len += memchr(b'"', &text[len..])? + 1;
        match text.get(len) {
            Some(b'"') => len += 1,
            next => return next.is_none_or(is_boundary).then_some(len),
        }
    }
}

fn is_boundary(byte: &u8) -> bool {
    b",;\t| \r\n".contains(byte)
}
