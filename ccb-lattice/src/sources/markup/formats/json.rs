//! JSON, on the parser json-event-parser.

use std::borrow::Cow;

use json_event_parser::{JsonEvent, LowLevelJsonParser};

use crate::sources::markup::{Builder, MarkupError, OpenRegion};

/// The bytes of an escape such as `\u00e9`.
const UNIT_ESCAPE: usize = 6;

pub(super) fn read(source: &str, out: &mut Builder) -> Result<(), MarkupError> {
    let source = &*without_lone_surrogates(source);
    // For each array and object that is open, the region of the key whose value it is.
    let mut containers: Vec<Option<OpenRegion>> = Vec::new();
    let (mut parser, mut value_start, mut key, mut at) = (new_parser(), 0, None, 0);
    loop {
        if out.should_stop() || (containers.is_empty() && source[at..].trim_ascii_start().is_empty()) {
            return Ok(());
        }
        let (start, step) = (at, parser.parse_next(&source.as_bytes()[at..], true));
        at += step.consumed_bytes;
        let malformed =
            |at, cause: &str| MarkupError::malformed(source, at, format_args!("malformed JSON: {cause}"));
        let event = step.event.ok_or_else(|| malformed(at, "it ends too early"))?;
        match event.map_err(|error| {
            malformed(value_start + error.location().start.offset as usize, error.message())
        })? {
            JsonEvent::ObjectKey(name) => {
                key = Some(out.open(&name, at, []));
                continue;
            }
            JsonEvent::StartArray | JsonEvent::StartObject => {
                containers.push(key.take());
                continue;
            }
            JsonEvent::EndArray | JsonEvent::EndObject => key = containers.pop().flatten(),
            JsonEvent::String(Cow::Borrowed(text)) => out.push_text(text, at - 1 - text.len()..at - 1),
            JsonEvent::String(Cow::Owned(text)) => {
                let quote = start + source[start..].find('"').unwrap_or(0);
                push_escaped(&text, &source[..at - 1], quote + 1, out);
            }
            JsonEvent::Number(digits) => out.push_text(&digits, at - digits.len()..at),
            JsonEvent::Boolean(_) | JsonEvent::Null => {}
        }
        out.end_paragraph();
        key.take().into_iter().for_each(|region| out.close(region));
        if containers.is_empty() {
            (parser, value_start) = (new_parser(), at);
        }
    }
}

/// A parser for a single value. Its stack is on the heap, so depth needs no limit.
fn new_parser() -> LowLevelJsonParser {
    LowLevelJsonParser::new().with_max_stack_size(usize::MAX)
}

/// Adds the `decoded` text of the string that runs from the byte `at` to the end of `source`, each escape by itself.
fn push_escaped(mut decoded: &str, source: &str, mut at: usize, out: &mut Builder) {
    while let Some(plain) = memchr::memchr(b'\\', &source.as_bytes()[at..])
        && let Some(escaped) = decoded[plain..].chars().next()
    {
        out.push_text(&decoded[..plain], at..at + plain);
        at += plain;
        let length = if source[at..].starts_with("\\u") { UNIT_ESCAPE * escaped.len_utf16() } else { 2 };
        out.push_text(&decoded[plain..plain + escaped.len_utf8()], at..at + length);
        (decoded, at) = (&decoded[plain + escaped.len_utf8()..], at + length);
    }
    out.push_text(decoded, at..source.len());
}

/// Puts `\ufffd` for each half of a surrogate pair that stands alone. JSON allows those, as in a message that was cut
/// short inside an emoji, but the parser does not.
fn without_lone_surrogates(source: &str) -> Cow<'_, str> {
    let unit =
        |at: usize| u16::from_str_radix(source.get(at..at + UNIT_ESCAPE)?.strip_prefix("\\u")?, 16).ok();
    let (mut repaired, mut next) = (Cow::Borrowed(source), 0);
    for at in memchr::memchr_iter(b'\\', source.as_bytes()) {
        if at < next {
            continue;
        }
        next = at + 2;
        match unit(at) {
            Some(0xd800..0xdc00) if matches!(unit(at + UNIT_ESCAPE), Some(0xdc00..0xe000)) => {
                next += UNIT_ESCAPE
            }
            Some(0xd800..0xe000) => repaired.to_mut().replace_range(at..at + UNIT_ESCAPE, "\\ufffd"),
            _ => {}
        }
    }
    repaired
}

/// The length of the lines at the `start` of a stream that hold only whole values.
///
/// No string has a line break, and inside a container each value follows one of four signs. So a line that opens a
/// container after anything else opens it at the top level.
pub(super) fn complete_length(start: &[u8]) -> usize {
    let mut line_ends = memchr::memrchr_iter(b'\n', start).map(|at| at + 1).chain([0]);
    let last_end = line_ends.next().unwrap_or(0);
    let opens_value = |&at: &usize| {
        matches!(start[at..last_end].iter().find(|byte| !b" \t".contains(byte)), Some(b'{' | b'['))
            && !matches!(start[..at].trim_ascii_end().last(), Some(b',' | b':' | b'[' | b'{'))
    };
    let Some(last_value) = line_ends.find(opens_value) else { return 0 };
    let last = &start[last_value..last_end];
    let may_be_whole = matches!(last.trim_ascii_end().last(), Some(b'}' | b']'));
    let is_whole = || {
        str::from_utf8(last)
            .is_ok_and(|last| read(last, &mut Builder::selecting(&[], Default::default())).is_ok())
    };
    if may_be_whole && is_whole() { last_end } else { last_value }
}
