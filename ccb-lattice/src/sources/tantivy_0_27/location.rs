//! Where some text lies in a schema: a text field, or a path of a JSON field.

use tantivy::schema::document::{ReferenceValue, ReferenceValueLeaf};
use tantivy::schema::{Field, Value};
use tantivy::{Document, Term};

/// Tantivy writes this between the keys of a path.
const KEY_SEPARATOR: u8 = 1;

/// Tantivy writes this after a path, and does not index a key that holds it.
const END_OF_PATH: u8 = 0;

#[derive(Clone)]
pub(super) struct Location {
    /// The term of the empty word. Every word's term starts with it.
    empty: Term,
    path: Option<JsonPath>,
}

#[derive(Clone)]
struct JsonPath {
    written: String,
    expands_dots: bool,
}

impl Location {
    pub(super) fn text(field: Field) -> Self {
        Self { empty: Term::from_field_text(field, ""), path: None }
    }

    pub(super) fn json(field: Field, path: &str, expands_dots: bool) -> Self {
        let mut empty = Term::from_field_json_path(field, path, expands_dots);
        empty.append_type_and_str("");
        Self { empty, path: Some(JsonPath { written: path.to_owned(), expands_dots }) }
    }

    /// The path as the user wrote it, in a JSON field.
    pub(super) fn path(&self) -> Option<&str> {
        self.path.as_ref().map(|path| &*path.written)
    }

    pub(super) fn term(&self, word: impl AsRef<[u8]>) -> Term {
        let mut term = self.empty.clone();
        term.append_bytes(word.as_ref());
        term
    }

    /// What comes before a word in the keys of the dictionary: nothing, or a JSON path and the type of strings.
    pub(super) fn key_start(&self) -> &[u8] {
        self.empty.serialized_value_bytes()
    }

    /// Visits the values that `document` has here, in the order in which Tantivy indexes them.
    pub(super) fn values<'a>(
        &self,
        document: &'a impl Document,
        mut visit: impl FnMut(ReferenceValueLeaf<'a>),
    ) {
        for (_, value) in document.iter_fields_and_values().filter(|&(id, _)| id == self.empty.field()) {
            match &self.path {
                None => value.as_leaf().into_iter().for_each(&mut visit),
                Some(path) => {
                    let keys = self.key_start().split(|&byte| byte == END_OF_PATH).next().unwrap_or_default();
                    path.descend(value, keys, true, &mut visit);
                }
            }
        }
    }
}

impl JsonPath {
    /// `rest` is what is left of the path. Below the root it starts with a separator, unless it is empty.
    fn descend<'a>(
        &self,
        value: impl Value<'a>,
        rest: &[u8],
        is_root: bool,
        visit: &mut impl FnMut(ReferenceValueLeaf<'a>),
    ) {
        match value.as_value() {
            ReferenceValue::Leaf(leaf) if rest.is_empty() => visit(leaf),
            ReferenceValue::Leaf(_) => {}
            ReferenceValue::Array(items) => items.for_each(|item| self.descend(item, rest, is_root, visit)),
            ReferenceValue::Object(members) => {
                let rest = if is_root { Some(rest) } else { rest.strip_prefix(&[KEY_SEPARATOR]) };
                for (key, member) in members {
                    if let Some(rest) = rest.and_then(|rest| self.after_key(rest, key)) {
                        self.descend(member, rest, false, visit);
                    }
                }
            }
        }
    }

    fn after_key<'p>(&self, path: &'p [u8], key: &str) -> Option<&'p [u8]> {
        let (head, rest) = path.split_at_checked(key.len())?;
        let indexed =
            key.bytes().map(|byte| if self.expands_dots && byte == b'.' { KEY_SEPARATOR } else { byte });
        indexed.eq(head.iter().copied()).then_some(rest)
    }
}
