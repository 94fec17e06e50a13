//! Characters of text that may have stray bytes.

/// `None` if the text does not start with a character in UTF-8.
#[inline]
pub(in crate::sources::text) fn first_char(text: &[u8]) -> Option<char> {
    let continues = |byte: u8| byte & 0xc0 == 0x80;
    let join = |code: u32, byte: u8| code << 6 | u32::from(byte & 0x3f);
    let (code, least) = match *text {
        [a @ ..0x80, ..] => (a.into(), 0),
        [a @ 0xc0..0xe0, b, ..] if continues(b) => (join((a & 0x1f).into(), b), 0x80),
        [a @ 0xe0..0xf0, b, c, ..] if continues(b) && continues(c) => {
            (join(join((a & 0xf).into(), b), c), 0x800)
        }
        [a @ 0xf0..0xf8, b, c, d, ..] if continues(b) && continues(c) && continues(d) => {
            (join(join(join((a & 0x7).into(), b), c), d), 0x10000)
        }
        _ => return None,
    };
    // A code below `least` is an overlong form, which UTF-8 forbids.
    char::from_u32(code).filter(|_| code >= least)
}

/// The characters of `text`, with U+FFFD for each byte that is not UTF-8. It looks no further than it is asked.
/// The codes of a terminal are passed over.
pub(in crate::sources::text) fn chars(mut text: &[u8]) -> impl Iterator<Item = char> {
    std::iter::from_fn(move || {
        text = super::skip_terminal_codes(text);
        let c = first_char(text);
        text = text.get(c.map_or(1, char::len_utf8)..)?;
        Some(c.unwrap_or(char::REPLACEMENT_CHARACTER))
    })
}

/// `None` if the text does not end with a character in UTF-8.
pub(in crate::sources::text) fn last_char(text: &[u8]) -> Option<char> {
    let start = (text.len().saturating_sub(4)..text.len()).rfind(|&at| text[at] & 0xc0 != 0x80)?;
    first_char(&text[start..]).filter(|c| start + c.len_utf8() == text.len())
}
