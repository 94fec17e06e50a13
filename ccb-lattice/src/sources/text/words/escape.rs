//! The codes that colour the text of a terminal, and move its cursor.

use super::Class;

pub(in crate::sources::text) const ESCAPE: u8 = 0x1b;

/// Enough for a code that sets two colours by their red, green and blue.
const MAX_PARAMETERS: usize = 64;

/// The class and the length of the code that `text` starts with, if it does.
///
/// A colour shows nothing, and so splits no word: grep colours parts of words. Any other code may move the cursor.
#[inline]
pub(in crate::sources::text) fn terminal_code(text: &[u8]) -> Option<(Class, usize)> {
    match text {
        [ESCAPE, b'[', rest @ ..] => {
            let parameters =
                rest.iter().take(MAX_PARAMETERS).take_while(|byte| matches!(byte, b'0'..=b'?')).count();
            let class = match rest.get(parameters)? {
                // K fills the rest of the line with the colour.
                b'm' | b'K' => Class::Ignored,
                b'@'..=b'~' => Class::Separator,
                _ => return None,
            };
            Some((class, parameters + 3))
        }
        // Choosing the usual character set is part of the code that resets a terminal's colours.
        [ESCAPE, b'(', b'B', ..] => Some((Class::Ignored, 3)),
        _ => None,
    }
}

/// `text` from its first byte that is in no code.
#[inline]
pub(in crate::sources::text) fn skip_terminal_codes(mut text: &[u8]) -> &[u8] {
    while let Some((_, length)) = terminal_code(text) {
        text = &text[length..];
    }
    text
}
