//! Reads a plain line in one pass, eight bytes at a time.
//!
//! Nearly every line is bare cells between separators. Finding its end, then its cells, then their
//! digits looks at each byte three times, and mispredicts a branch for each cell. Anything unusual
//! gives `None` here, and the line is then read with care.

use super::number::{POWERS_OF_TEN, parse_number};

const ONES: u64 = 0x0101_0101_0101_0101;
const HIGH_BITS: u64 = 0x80 * ONES;

/// A place in text that starts with a line. Each method takes one cell and leaves what ends it.
pub struct PlainLine<'a> {
    text: &'a [u8],
    at: usize,
    separator: u8,
}

impl<'a> PlainLine<'a> {
    #[inline]
    pub fn new(text: &'a [u8], separator: u8) -> Self {
        Self { text, at: 0, separator }
    }

    /// The bytes up to a separator, a space, a quote or a control code.
    #[inline]
    pub fn cell(&mut self) -> Option<&'a [u8]> {
        let start = self.at;
        loop {
            let word = self.word(self.at)?;
            let stops = below(word, b'"' + 1) | below(word ^ (u64::from(self.separator) * ONES), 1);
            self.at += stops.trailing_zeros() as usize / 8;
            if stops != 0 {
                return self.text.get(start..self.at);
            }
        }
    }

    #[inline]
    pub fn number(&mut self) -> Option<f64> {
        self.short_decimal().or_else(|| parse_number(self.cell()?))
    }

    #[inline]
    pub fn separator(&mut self) -> Option<()> {
        self.at += 1;
        (*self.text.get(self.at - 1)? == self.separator).then_some(())
    }

    /// The length of the line with its line end, if it ends here.
    #[inline]
    pub fn end(self) -> Option<usize> {
        match self.text.get(self.at..)? {
            [b'\n', ..] => Some(self.at + 1),
            [b'\r', b'\n', ..] => Some(self.at + 2),
            _ => None,
        }
    }

    /// Up to seven digits on each side of a point. Like `parse_number`, it divides two exact numbers.
    #[inline(always)]
    fn short_decimal(&mut self) -> Option<f64> {
        let negative = *self.text.get(self.at)? == b'-';
        let start = self.at + usize::from(negative);
        let (mut point, mut whole) = (start, 0);
        while let digit @ b'0'..=b'9' = *self.text.get(point)?
            && point - start < 7
        {
            (point, whole) = (point + 1, whole * 10 + i64::from(digit - b'0'));
        }
        let (fraction, decimals) = leading_digits(self.word(point + 1)?)?;
        let end = point + 1 + decimals;
        let after = *self.text.get(end)?;
        if self.text[point] != b'.' || !((after == self.separator) | (after <= b'"')) {
            return None;
        }
        self.at = end;
        let scale = POWERS_OF_TEN[decimals];
        let size = (whole as f64 * scale + f64::from(fraction)) / scale;
        Some(f64::from_bits(size.to_bits() | u64::from(negative) << 63))
    }

    #[inline]
    fn word(&self, at: usize) -> Option<u64> {
        Some(u64::from_le_bytes(*self.text.get(at..)?.first_chunk()?))
    }
}

/// Its lowest set bit is in the first byte that is below `limit`, which is at most 128.
#[inline]
fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(u64::from(limit) * ONES) & !word & HIGH_BITS
}

/// The value and count of the one to seven digits that eight bytes begin with.
#[inline]
fn leading_digits(word: u64) -> Option<(u32, usize)> {
    let values = word ^ (u64::from(b'0') * ONES);
    let over_nine = (values.wrapping_add((0x80 - 10) * ONES) | values) & HIGH_BITS;
    let count @ 1..8 = over_nine.trailing_zeros() as usize / 8 else { return None };
    // Shifting pads with leading zeros. Each step then joins neighbours: twos, fours, and all eight.
    let ones = values << (64 - 8 * count);
    let twos = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some(((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32, count))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// The number in a line of one cell.
    fn read(cell: &str) -> Option<u64> {
        let text = format!("{cell}\n0123456789");
        let mut line = PlainLine::new(text.as_bytes(), b';');
        line.number().filter(|_| line.end() == Some(cell.len() + 1)).map(f64::to_bits)
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 2000,
            rng_seed: RngSeed::Fixed(4),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn a_bare_cell_gives_the_same_bits_as_the_careful_reader(
            cell in "-?[0-9]{0,9}[.,]?[0-9]{0,9}|[-+.0-9eé/:]{0,10}"
        ) {
            prop_assert_eq!(read(&cell), parse_number(cell.as_bytes()).map(f64::to_bits));
        }

        #[test]
        fn a_cell_that_needs_care_is_left_alone(cell in "[0-9.]{0,9}[ \t\";][0-9.]{0,9}") {
            prop_assert_eq!(read(&cell), None);
        }
    }
}
