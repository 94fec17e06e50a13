//! Where lines end: at LF, CRLF or CR.

pub(crate) fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The number of line ends in `text`. CRLF is one.
pub(crate) fn line_breaks(text: &[u8]) -> u64 {
    let Some(rest) = text.get(1..) else { return 0 };
    let ends_line =
        |(&before, &byte): (&u8, &u8)| u8::from((byte == b'\r') | ((byte == b'\n') & (before != b'\r')));
    // Sums that fit a byte vectorize.
    let blocks = text.chunks(128).zip(rest.chunks(128));
    let sums =
        blocks.map(|(before, bytes)| before.iter().zip(bytes).map(ends_line).fold(0, u8::wrapping_add));
    u64::from(is_break(&text[0])) + sums.map(u64::from).sum::<u64>()
}
