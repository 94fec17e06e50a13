//! HTML, on the tokenizer html5gum.

mod elements;
mod tokens;
mod tree;

use html5gum::{Token, Tokenizer};
pub(super) use tokens::read_fragment;
pub(super) use tree::OpenElements;

use super::label_after;
use crate::sources::markup::Builder;

/// The standard asks for the declaration in the first KiB, but browsers also heed a later one.
const DECLARATION_WITHIN: usize = 16 << 10;

pub(super) fn read(source: &str, out: &mut Builder) {
    let mut elements = OpenElements::new(out, false);
    read_fragment(source, 0, &mut elements);
    elements.finish();
}

/// The encoding that the first `meta` tag with a `charset` declares.
pub(super) fn declared_encoding(start: &[u8]) -> Option<&str> {
    let mut rest = &start[..start.len().min(DECLARATION_WITHIN)];
    loop {
        rest = &rest[memchr::memchr(b'<', rest)?..];
        let end: &[u8] = if rest.starts_with(b"<!--") { b"-->" } else { b">" };
        let tag;
        (tag, rest) = rest.split_at(memchr::memmem::find(rest, end)?);
        let is_meta = tag.get(..5).is_some_and(|start| start.eq_ignore_ascii_case(b"<meta"));
        if is_meta && let Some(label) = label_after("charset", tag) {
            return Some(label);
        }
    }
}

/// What a whole reference such as `&eacute;` or `&#233;` stands for, if HTML knows it.
pub(super) fn decode_reference(reference: &str) -> Option<String> {
    let name = reference.strip_prefix('&')?.strip_suffix(';')?;
    if !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'#') {
        return None;
    }
    let decoded = Tokenizer::new(reference).find_map(|token| match token {
        Ok(Token::String(text)) => String::from_utf8(text.to_vec()).ok(),
        _ => None,
    });
    // Of an unknown name, no more than a start is decoded, and the semicolon stays.
    decoded.filter(|text| text == ";" || !text.ends_with(';'))
}
