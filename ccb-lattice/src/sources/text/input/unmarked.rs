//! UTF-16 and UTF-32 without a byte-order mark.
//!
//! Nearly any bytes are valid UTF-16, and pairs of Latin letters come out as Han. So a reading is judged by whether
//! it looks like writing: alphabets come in runs, and Han and Hangul keep to their common characters.

use encoding_rs::{EUC_KR, GBK, SHIFT_JIS, UTF_16BE, UTF_16LE};
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use super::encoding::{ByteOrder, Encoding, Family};

const SAMPLE: usize = 4096;

/// What a character adds to the score of a reading. A third of all Han is common, so chance scores below zero.
const TELLING: i32 = 3;
const COMMON: i32 = 1;
const UNLIKELY: i32 = -3;

/// The least score, with and without a control byte to show that the input is no ordinary text.
const ENOUGH: i32 = 4;
const ENOUGH_WITHOUT_CONTROLS: i32 = 6;

/// `start` is all the input if `is_whole`.
pub(super) fn unmarked_encoding(start: &[u8], is_whole: bool) -> Option<Encoding> {
    let sample = &start[..start.len().min(SAMPLE)];
    let has_controls = sample.iter().fold(false, |any, &byte| any | is_control(byte.into()));
    let is_utf8 = || str::from_utf8(sample).err().is_none_or(|error| error.error_len().is_none());
    if !has_controls && is_utf8() {
        return None;
    }
    let fits = |width: usize| !is_whole || sample.len().is_multiple_of(width);
    let utf32 = [ByteOrder::Little, ByteOrder::Big].into_iter().filter(|_| fits(4)).find(|order| {
        let units = sample.as_chunks().0;
        units.len() >= 2 && units.iter().all(|&unit| order.character(unit).is_some_and(|c| !is_control(c)))
    });
    if let Some(order) = utf32 {
        return Some(Encoding(Family::Utf32(order)));
    }
    let enough = if has_controls { ENOUGH } else { ENOUGH_WITHOUT_CONTROLS }.max(sample.len() as i32 / 8);
    let rate = |unit: fn([u8; 2]) -> u16| {
        let text = char::decode_utf16(sample.as_chunks().0.iter().map(|&bytes| unit(bytes)));
        score(text.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)), has_controls)
    };
    let (little, big) = (rate(u16::from_le_bytes), rate(u16::from_be_bytes));
    let best = if little >= big { UTF_16LE } else { UTF_16BE };
    (fits(2) && little.max(big) >= Some(enough)).then_some(Encoding(Family::Web(best)))
}

/// Text has white space, and a log has the escapes of colours.
fn is_control(c: char) -> bool {
    c < ' ' && !matches!(c, '\t' | '\n' | '\x0c' | '\r' | '\x1b')
}

/// `None` if it is surely no text. Only with `has_controls` can it be in an alphabet, whose spaces have a NUL.
fn score(text: impl Iterator<Item = char>, has_controls: bool) -> Option<i32> {
    let (mut score, mut previous) = (0, '\0');
    for c in text {
        let page = u32::from(c) >> 8;
        score += match c {
            _ if is_control(c) => return None,
            '\0'..='ÿ' => TELLING,
            // A rule or padding tells nothing.
            _ if c == previous => 0,
            '‐'..='‟' | '…' | '\u{3000}'..='ー' | '！'..='～' => TELLING,
            '\u{4e00}'..='\u{9fff}' | '가'..='힣' if is_common(c) => COMMON,
            '\u{10000}'.. if is_assigned(c) => COMMON,
            _ if page >= 0x20 || !has_controls || !is_assigned(c) => UNLIKELY,
            _ if page == u32::from(previous) >> 8 => TELLING,
            _ => 0,
        };
        if score < 16 * UNLIKELY {
            return None;
        }
        previous = if c.is_ascii() { previous } else { c };
    }
    Some(score)
}

fn is_assigned(c: char) -> bool {
    c.general_category_group() != GeneralCategoryGroup::Other
}

/// Whether a national standard has `c` in its first level, which holds the characters of everyday use.
fn is_common(c: char) -> bool {
    let levels = [
        (GBK, 0xb0a1..=0xd7f9, 0xa1),
        (SHIFT_JIS, 0x889f..=0x9872, 0),
        (encoding_rs::BIG5, 0xa440..=0xc67e, 0),
    ];
    let levels = if c < '가' { &levels[..] } else { &[(EUC_KR, 0xb0a1..=0xc8fe, 0xa1)] };
    levels.iter().any(|(encoding, codes, least_trail)| match *encoding.encode(c.encode_utf8(&mut [0; 4])).0 {
        [lead, trail] => codes.contains(&u16::from_be_bytes([lead, trail])) && trail >= *least_trail,
        _ => false,
    })
}
