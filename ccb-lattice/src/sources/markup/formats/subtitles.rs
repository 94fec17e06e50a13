//! SRT and WebVTT. In both, a cue is a line of times and the lines of text after it.

use super::html::decode_reference;
use super::push_wrapped;
use crate::sources::markup::builder::Gap;
use crate::sources::markup::{Builder, MarkupError};

/// No character reference is longer.
const MAX_REFERENCE: usize = 34;

pub(super) fn read(source: &str, out: &mut Builder) -> Result<(), MarkupError> {
    let is_webvtt = source.trim_start_matches('\u{feff}').starts_with("WEBVTT");
    let (mut lines, mut cue) = (lines(source).peekable(), None);
    // Where the cue's number or name starts, if the line before was that.
    let mut label = None;
    while let Some(Line { start, text }) = lines.next()
        && !out.should_stop()
    {
        let next = lines.peek().map_or("", |next| next.text);
        if is_timing(text) {
            let opened = out.open("cue", label.take().unwrap_or(start), []);
            cue.replace(opened).into_iter().for_each(|ended| out.close(ended));
        } else if text.trim().is_empty() {
            // SRT has nothing but cues, so there the text after a blank line still belongs to one.
            cue.take_if(|_| is_webvtt && text.is_empty()).into_iter().for_each(|ended| out.close(ended));
        } else if (cue.is_none() || text.trim().bytes().all(|byte| byte.is_ascii_digit())) && is_timing(next)
        {
            label = Some(start);
        } else if is_mistyped_timing(text) {
            return Err(MarkupError::malformed(
                source,
                start,
                "malformed subtitles: these are no times of a cue",
            ));
        } else if cue.is_some() {
            push_line(text, start, out);
            // A sentence goes on from one cue to the next.
            out.separate(Gap::Space);
        } else if !is_webvtt && !is_mistyped_timing(next) {
            let cause = "malformed subtitles: text stands before the times of the first cue";
            return Err(MarkupError::malformed(source, start, cause));
        }
    }
    cue.into_iter().for_each(|last| out.close(last));
    Ok(())
}

struct Line<'a> {
    start: usize,
    text: &'a str,
}

/// The lines of `source`, which LF, CRLF and CR end.
fn lines(source: &str) -> impl Iterator<Item = Line<'_>> {
    let mut next = source.len() - source.trim_start_matches('\u{feff}').len();
    std::iter::from_fn(move || {
        let (start, rest) = (next, source.get(next..).filter(|rest| !rest.is_empty())?);
        let length = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        next += length + if rest[length..].starts_with("\r\n") { 2 } else { 1 };
        Some(Line { start, text: &rest[..length] })
    })
}

/// What follows the time that `line` starts with, such as `00:01:02,500`.
fn after_time(line: &str) -> Option<&str> {
    let line = line.trim_ascii_start();
    let length = line.bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b':' | b',' | b'.')).count();
    line[..length].contains(':').then(|| line[length..].trim_ascii_start())
}

fn is_timing(line: &str) -> bool {
    after_time(line).and_then(|rest| rest.strip_prefix("-->")).and_then(after_time).is_some()
}

/// Whether a line that is no timing starts with a time and an arrow.
fn is_mistyped_timing(line: &str) -> bool {
    after_time(line).is_some_and(|rest| rest.trim_start_matches(['-', '–', '—']).starts_with('>'))
}

/// Adds a `line` of a cue, which starts at the byte `offset` of the source, without tags such as `<i>` and `{\an8}`.
fn push_line(line: &str, offset: usize, out: &mut Builder) {
    let (bytes, mut shown) = (line.as_bytes(), 0);
    for at in memchr::memchr3_iter(b'<', b'{', b'&', bytes) {
        // The search for the end of a tag stops at the start of the next, and so takes linear time in all.
        let end_of = |open: u8, close: u8| {
            memchr::memchr2(open, close, &bytes[at + 1..])
                .map(|length| at + length + 2)
                .filter(|&end| bytes[end - 1] == close)
        };
        let (end, decoded) = match bytes[at..] {
            _ if at < shown => continue,
            [b'<', next, ..] if next == b'/' || next.is_ascii_alphanumeric() => {
                (end_of(b'<', b'>'), Some(String::new()))
            }
            [b'{', b'\\', ..] => (end_of(b'{', b'}'), Some(String::new())),
            [b'&', ..] => {
                let end = end_of(b'&', b';').filter(|end| end - at <= MAX_REFERENCE);
                (end, end.and_then(|end| decode_reference(&line[at..end])))
            }
            _ => continue,
        };
        let (Some(end), Some(decoded)) = (end, decoded) else { continue };
        push_wrapped(out, &line[shown..at], offset + shown..offset + at, Gap::Space);
        out.push_text(&decoded, offset + at..offset + end);
        if line[at..end].to_ascii_lowercase().starts_with("<br") {
            out.end_word();
        }
        shown = end;
    }
    push_wrapped(out, &line[shown..], offset + shown..offset + line.len(), Gap::Space);
}
