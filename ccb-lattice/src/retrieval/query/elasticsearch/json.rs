//! JSON that is read one level at a time, so that each value knows its place and no nesting can fill the stack.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;
use std::str::FromStr;

use hashbrown::HashSet;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::retrieval::query::analyzer::bytes_in;
use crate::retrieval::query::{BuildError, MAX_BYTES, MAX_DEPTH, ParseError, ParseErrorKind};

/// A rule in a rule is three levels further in, and a request has a few of its own.
const MAX_LEVELS: usize = 3 * MAX_DEPTH + 8;

/// A value that has yet to be read.
#[derive(Clone)]
pub(super) struct Json<'a>(Rc<Placed<'a>>);

struct Placed<'a> {
    source: &'a str,
    text: &'a str,
    parent: Option<Json<'a>>,
    step: PathStep<'a>,
}

enum PathStep<'a> {
    Root,
    Key { name: String, written: &'a str },
    Index(usize),
}

impl<'a> Json<'a> {
    pub(super) fn root(source: &'a str) -> Result<Self, ParseError> {
        if source.len() > MAX_BYTES {
            return Err(ParseError::too_long(source));
        }
        check_nesting(source)?;
        let text = source.trim_start_matches('\u{feff}');
        let root: &RawValue = serde_json::from_str(text).map_err(|error| malformed(source, text, &error))?;
        Ok(Self(Rc::new(Placed { source, text: root.get(), parent: None, step: PathStep::Root })))
    }

    fn child(&self, step: PathStep<'a>, value: &'a RawValue) -> Self {
        Self(Rc::new(Placed { source: self.0.source, text: value.get(), parent: Some(self.clone()), step }))
    }

    /// Empty unless this is a member of an object.
    pub(super) fn key(&self) -> &str {
        if let PathStep::Key { name, .. } = &self.0.step { name } else { "" }
    }

    pub(super) fn object(&self) -> Result<Object<'a>, ParseError> {
        let Members(written) = serde_json::from_str(self.0.text).map_err(|_| self.expected("an object"))?;
        let mut members = Vec::new();
        for (key, value) in written {
            let name = serde_json::from_str(key.get())
                .map_err(|error| malformed(self.0.source, key.get(), &error))?;
            members.push(self.child(PathStep::Key { name, written: key.get() }, value));
        }
        let mut seen = HashSet::new();
        if let Some(repeat) = members.iter().find(|&member| !seen.insert(member.key())) {
            return Err(repeat.refused("the key is given twice"));
        }
        drop(seen);
        Ok(Object { whole: self.clone(), members, known: Vec::new() })
    }

    pub(super) fn array(&self) -> Result<Vec<Self>, ParseError> {
        let items: Vec<&RawValue> =
            serde_json::from_str(self.0.text).map_err(|_| self.expected("an array"))?;
        Ok(items
            .into_iter()
            .enumerate()
            .map(|(index, item)| self.child(PathStep::Index(index), item))
            .collect())
    }

    /// A string, or a number or truth value as it is written. Elasticsearch takes each in place of the others.
    pub(super) fn text(&self) -> Result<String, ParseError> {
        match self.0.text.bytes().next() {
            Some(b'"') => serde_json::from_str(self.0.text)
                .map_err(|error| malformed(self.0.source, self.0.text, &error)),
            Some(b'{' | b'[' | b'n') => Err(self.expected("a string")),
            _ => Ok(self.0.text.to_owned()),
        }
    }

    pub(super) fn scalar<T: FromStr>(&self) -> Option<T> {
        self.text().ok()?.parse().ok()
    }

    /// An error in the value.
    pub(super) fn expected(&self, what: &str) -> ParseError {
        self.rule_error(bytes_in(self.0.source, self.0.text), format!("expected {what}"))
    }

    /// An error in the key.
    pub(super) fn refused(&self, reason: impl Into<String>) -> ParseError {
        self.rule_error(self.key_span(), reason.into())
    }

    pub(super) fn unbuilt(&self, cause: BuildError) -> ParseError {
        ParseError::new(ParseErrorKind::Build(cause), self.key_span())
    }

    fn key_span(&self) -> Range<usize> {
        let written = if let PathStep::Key { written, .. } = self.0.step { written } else { self.0.text };
        bytes_in(self.0.source, written)
    }

    fn rule_error(&self, span: Range<usize>, reason: String) -> ParseError {
        let steps: Vec<&Self> = std::iter::successors(Some(self), |json| json.0.parent.as_ref()).collect();
        let written = steps.iter().rev().map(|json| match &json.0.step {
            PathStep::Root => String::new(),
            PathStep::Key { name, .. } => format!(".{}", name.escape_debug().take(60).collect::<String>()),
            PathStep::Index(index) => format!("[{index}]"),
        });
        let path = written.collect::<String>().trim_start_matches('.').to_owned();
        ParseError::new(ParseErrorKind::Rule { path, reason }, span)
    }
}

/// The members of an object that have not been taken.
pub(super) struct Object<'a> {
    pub(super) whole: Json<'a>,
    members: Vec<Json<'a>>,
    known: Vec<&'static str>,
}

impl<'a> Object<'a> {
    pub(super) fn take(&mut self, key: &'static str) -> Option<Json<'a>> {
        self.known.push(key);
        let index = self.members.iter().position(|member| member.key() == key)?;
        Some(self.members.remove(index))
    }

    /// If the object has the member `key`, takes it and refuses any other.
    pub(super) fn only(mut self, key: &'static str) -> Result<Option<Json<'a>>, ParseError> {
        self.take(key).map(|member| self.finish().map(|()| member)).transpose()
    }

    /// Takes a member that must be there, and refuses any that is left. So a misspelled key is reported as unknown,
    /// and not as missing.
    pub(super) fn last(mut self, key: &'static str) -> Result<Json<'a>, ParseError> {
        let (member, whole) = (self.take(key), self.whole.clone());
        self.finish()?;
        member.ok_or_else(|| whole.refused(format!("the key `{key}` is missing")))
    }

    /// The one member that is left, whatever its key.
    pub(super) fn sole(mut self, what: &str) -> Result<Json<'a>, ParseError> {
        match self.members.get(1) {
            Some(second) => Err(second.refused(format!(
                "only one {what} may stand here, and `{}` does",
                self.members[0].key().escape_debug().take(60).collect::<String>()
            ))),
            None => self.members.pop().ok_or_else(|| self.whole.expected(&format!("one {what}"))),
        }
    }

    pub(super) fn finish(self) -> Result<(), ParseError> {
        self.members.first().map_or(Ok(()), |member| Err(unknown(member, &self.known)))
    }
}

pub(super) fn unknown(member: &Json<'_>, known: &[&str]) -> ParseError {
    member.refused(format!("unknown key; here may stand {}", known.join(", ")))
}

/// The keys and values of an object, in order and with any repeats.
struct Members<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

/// Refuses deep nesting beforehand. Each level parses all that is inside it again, so the time grows with the depth.
fn check_nesting(source: &str) -> Result<(), ParseError> {
    let (mut levels, mut in_string, mut escaped) = (0usize, false, false);
    for (at, byte) in source.bytes().enumerate() {
        match byte {
            b'"' if !escaped => in_string = !in_string,
            b'{' | b'[' if !in_string => levels += 1,
            b'}' | b']' if !in_string => levels = levels.saturating_sub(1),
            _ => {}
        }
        escaped = byte == b'\\' && !escaped;
        if levels > MAX_LEVELS {
            return Err(ParseError::new(ParseErrorKind::Build(BuildError::TooDeep), at..at + 1));
        }
    }
    Ok(())
}

/// `error` came of reading `text`, a slice of `source`.
fn malformed(source: &str, text: &str, error: &serde_json::Error) -> ParseError {
    let lines: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at =
        bytes_in(source, text).start + (lines + error.column()).saturating_sub(usize::from(!error.is_eof()));
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    let span = source.floor_char_boundary(at)..source.ceil_char_boundary(at + 1);
    ParseError::new(ParseErrorKind::Json(cause.to_owned()), span)
}
