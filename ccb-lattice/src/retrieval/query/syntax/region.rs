//! The names of regions: as a query writes them, and as an index stores them.

use std::fmt;

use super::lexer::is_quote;
use super::word_functions::{Quoted, take_string};

/// What `@name` or `@name[attribute=value]` asks for.
///
/// A plan has it as one [`Term::Region`](crate::query::Term::Region), whose text is the *canonical name* that this
/// type displays: `w[pos=ADJ]`, without the quotes that the query may have had. So an index needs no notion of
/// attributes: it stores the adjectives under that name. Different values have different canonical names.
///
/// ```
/// use ccb_lattice::query::{Plan, Query, RegionName, Term};
///
/// let witches = RegionName::new("speech").with_attribute("who", "First Witch");
/// let query = Query::parse(r#"@speech[who="First Witch"]"#)?;
/// assert_eq!(query, witches.clone().into());
/// assert_eq!(Plan::new(&query)?.terms(), [Term::Region("speech[who=First Witch]".into())]);
/// assert_eq!(RegionName::from_canonical("speech[who=First Witch]"), witches);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RegionName {
    name: String,
    attribute: Option<Attribute>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Attribute {
    name: String,
    value: String,
}

impl RegionName {
    /// All the regions called `name`, which may hold any characters.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), attribute: None }
    }

    /// Only those whose `attribute` has this `value`. It replaces an earlier attribute.
    #[must_use]
    pub fn with_attribute(self, attribute: &str, value: &str) -> Self {
        Self { attribute: Some(Attribute { name: attribute.to_owned(), value: value.to_owned() }), ..self }
    }

    /// Splits the text of a [`Term::Region`](crate::query::Term::Region). Text of no other form is a name alone.
    pub fn from_canonical(canonical: &str) -> Self {
        let quoted = || read_written(canonical).filter(|written| written.length == canonical.len());
        let with_attribute = || {
            let (name, rest) = canonical.strip_suffix(']')?.split_once('[')?;
            let (attribute, value) = rest.split_once('=')?;
            Some(Self::new(name).with_attribute(attribute, value))
        };
        match canonical.starts_with('"').then(quoted).flatten() {
            Some(written) => written.region,
            None => with_attribute().unwrap_or_else(|| Self::new(canonical)),
        }
    }

    /// The name without the attribute: `w` in `w[pos=ADJ]`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The attribute's name: `pos` in `w[pos=ADJ]`.
    pub fn attribute(&self) -> Option<&str> {
        self.attribute.as_ref().map(|attribute| attribute.name.as_str())
    }

    /// The attribute's value: `ADJ` in `w[pos=ADJ]`.
    pub fn value(&self) -> Option<&str> {
        self.attribute.as_ref().map(|attribute| attribute.value.as_str())
    }

    /// The form that a query has after its `@`.
    pub(super) fn written(&self) -> String {
        self.joined(|part| if is_name(part) { part.to_owned() } else { Quoted(part).to_string() })
    }

    fn joined(&self, write_part: impl Fn(&str) -> String) -> String {
        match &self.attribute {
            Some(Attribute { name, value }) => {
                format!("{}[{}={}]", write_part(&self.name), write_part(name), write_part(value))
            }
            None => write_part(&self.name),
        }
    }
}

/// Writes the canonical name. Its parts are in quotes only if it would otherwise split in another way.
impl fmt::Display for RegionName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bare = self.joined(str::to_owned);
        if Self::from_canonical(&bare) == *self {
            f.write_str(&bare)
        } else {
            f.write_str(&self.joined(|part| Quoted(part).to_string()))
        }
    }
}

/// Whether `name` needs no quotes: it has letters, digits and `_`, with single hyphens between them.
pub(crate) fn is_name(name: &str) -> bool {
    name.split('-').all(|part| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || c == '_'))
}

/// A region at the start of some text, and the bytes that it takes there.
pub(super) struct WrittenRegion {
    pub(super) region: RegionName,
    pub(super) length: usize,
}

/// Reads the region with which `text`, the rest of a query after an `@`, starts.
pub(super) fn read_written(text: &str) -> Option<WrittenRegion> {
    let mut rest = text;
    let name = take_quoted(&mut rest).or_else(|| {
        let name = rest.split_at(super::lexer::word_length(rest));
        rest = name.1;
        is_name(name.0).then(|| name.0.to_owned())
    })?;
    let mut region = RegionName { name, attribute: None };
    if let Some(inside) = rest.strip_prefix('[') {
        rest = inside;
        region.attribute =
            Some(Attribute { name: take_until('=', &mut rest)?, value: take_until(']', &mut rest)? });
    }
    Some(WrittenRegion { region, length: text.len() - rest.len() })
}

/// Reads an attribute's name or value, and the `end` after it.
fn take_until(end: char, rest: &mut &str) -> Option<String> {
    *rest = rest.trim_start();
    let part = take_quoted(rest).or_else(|| {
        // In the selectors of CSS, `^=` and its kin compare in other ways, which must not pass for a longer name.
        let ends_part = |c: char| {
            c == end
                || c.is_whitespace()
                || is_quote(c)
                || "[]".contains(c)
                || (end == '=' && "~|^$*!".contains(c))
        };
        let (part, after) = rest.split_at(rest.find(ends_part)?);
        *rest = after;
        (!part.is_empty()).then(|| part.to_owned())
    })?;
    *rest = rest.trim_start().strip_prefix(end)?;
    Some(part)
}

/// Reads text in straight quotes with their escapes, or in single or curly quotes without any.
fn take_quoted(rest: &mut &str) -> Option<String> {
    let (text, after) = match rest.chars().next()? {
        '"' => return take_string(rest),
        '\'' => rest[1..].split_once('\'')?,
        _ => rest.strip_prefix(is_quote)?.split_once(is_quote)?,
    };
    *rest = after;
    Some(text.to_owned())
}
