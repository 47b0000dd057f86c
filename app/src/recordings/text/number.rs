//! Reads a number, with a decimal point or a decimal comma.

use super::cells::decode;

pub const POWERS_OF_TEN: [f64; 15] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

/// A finite number, or `None`. A lone comma is a decimal mark, never a thousands mark.
#[inline]
pub fn parse_number(cell: &[u8]) -> Option<f64> {
    short_decimal(cell).or_else(|| any_spelling(cell))
}

/// Up to 15 digits and their power of ten are both exact, so the quotient is correctly rounded.
#[inline]
fn short_decimal(cell: &[u8]) -> Option<f64> {
    let negative = *cell.first()? == b'-';
    let unsigned = &cell[usize::from(negative)..];
    if unsigned.len() > POWERS_OF_TEN.len() || !unsigned.last()?.is_ascii_digit() {
        return None;
    }
    let (mut digits, mut decimals) = (0i64, 0);
    for (at, &byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' | b',' if decimals == 0 => decimals = unsigned.len() - at - 1,
            _ => return None,
        }
    }
    let size = digits as f64 / POWERS_OF_TEN[decimals];
    Some(if negative { -size } else { size })
}

fn any_spelling(cell: &[u8]) -> Option<f64> {
    let text = decode(cell);
    text.parse().ok().or_else(|| respelled(text.trim())).filter(|value: &f64| value.is_finite())
}

/// Reads typeset signs and digits, decimal commas, and thousands marks that cannot be anything else.
fn respelled(text: &str) -> Option<f64> {
    let decimal_mark =
        text.chars().rfind(|c| matches!(c, '.' | ',')).filter(|&c| text.matches(c).count() == 1);
    let mut plain = [0; 64];
    let mut len = 0;
    for (at, c) in text.char_indices() {
        let byte = match c {
            '−' | '–' => b'-',
            '－'..='９' => b'-' + (u32::from(c) - u32::from('－')) as u8,
            _ if Some(c) == decimal_mark => b'.',
            '.' | ',' | '\'' | '’' | ' ' | '\u{a0}' | '\u{202f}' => {
                let group_len = text[at + c.len_utf8()..].bytes().take_while(u8::is_ascii_digit).count();
                if group_len != 3
                    || !plain[..len].last().is_some_and(u8::is_ascii_digit)
                    || plain.contains(&b'.')
                {
                    return None;
                }
                continue;
            }
            _ => u8::try_from(c).ok()?,
        };
        *plain.get_mut(len)? = byte;
        len += 1;
    }
    str::from_utf8(&plain[..len]).ok()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn spellings_of_a_number_agree() {
        for text in [
            "-1234.5",
            "-1234,5",
            "−1234.5",
            "－１２３４．５",
            "-1.2345E3",
            "-1,2345e+03",
            "-1,234.5",
            "-1.234,5",
            "-1 234,5",
        ] {
            assert_eq!(parse_number(text.as_bytes()), Some(-1234.5), "{text}");
        }
    }

    #[test]
    fn what_is_not_a_number_is_not_guessed() {
        for text in ["", "-", ".", "NaN", "inf", "1e999", "1.2.3", "1 2", "0.5g", "1-", "#N/A", "1.5 000"] {
            assert_eq!(parse_number(text.as_bytes()), None, "{text}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn decimals_match_the_standard_library(text in "-?[0-9]{1,12}(\\.[0-9]{1,12})?") {
            prop_assert_eq!(parse_number(text.as_bytes()), text.parse().ok());
            prop_assert_eq!(parse_number(text.replace('.', ",").as_bytes()), text.parse().ok());
        }
    }
}
