//! Results for editors: a line for each witness.

use std::io::{self, Write};

use ccb_lattice::text::Place;

use crate::output::Escaped;

/// Of a longer line only this much is shown, from the witness on. Each of its many witnesses would repeat it.
const MAX_TEXT: usize = 1000;

pub(super) fn write(out: &mut impl Write, path: &str, place: Place<'_>) -> io::Result<()> {
    let mut text = place.text;
    if text.len() > MAX_TEXT {
        text = &text[place.offset..];
        let is_boundary = |&at: &usize| text.get(at).is_none_or(|byte| byte & 0xc0 != 0x80);
        text = &text[..(0..=text.len().min(MAX_TEXT)).rfind(is_boundary).unwrap_or(0)];
    }
    write!(out, "{}:{}:{}:", Escaped(path), place.editor_line, place.editor_column)?;
    for (index, field) in String::from_utf8_lossy(text).split('\t').enumerate() {
        write!(out, "{}{}", if index > 0 { "\t" } else { "" }, Escaped(field))?;
    }
    writeln!(out)
}
