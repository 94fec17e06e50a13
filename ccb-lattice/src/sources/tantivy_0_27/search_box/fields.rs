//! The fields that a search box knows, and what a name in a query stands for.

use std::sync::Arc;

use tantivy::query::{EnableScoring, Query, QueryParser};
use tantivy::schema::{FieldEntry, FieldType, Schema};
use tantivy::{Index, Score};

use super::scanner::starts_condition;
use crate::sources::tantivy_0_27::{Error, IntervalField};

/// A field with positions, and its boost.
#[derive(Clone, Debug)]
pub(super) struct TextField {
    pub(super) field: IntervalField,
    pub(super) boost: Score,
}

/// A field that a query names.
pub(super) struct NamedField {
    /// As it was typed, with any backslashes.
    pub(super) name: String,
    /// `None` for a number, a date, a keyword and whatever else only Tantivy searches.
    pub(super) text: Option<TextField>,
    pub(super) is_json: bool,
}

#[derive(Clone)]
pub(super) struct Fields {
    index: Index,
    schema: Schema,
    parser: QueryParser,
    /// The default fields come first.
    text_fields: Vec<TextField>,
    default_count: usize,
}

impl Fields {
    pub(super) fn new(defaults: Vec<(IntervalField, Score)>) -> Result<Self, Error> {
        let index = defaults.first().ok_or(Error::NoFields)?.0.index.clone();
        let (schema, parser) = (index.schema(), QueryParser::for_index(&index, Vec::new()));
        let mut fields = Self { index, schema, parser, text_fields: Vec::new(), default_count: 0 };
        defaults.into_iter().try_for_each(|(field, boost)| fields.set_up(field, boost))?;
        fields.default_count = fields.text_fields.len();
        // They are made once, so that all queries share their open files and buffers.
        for (id, entry) in fields.schema.clone().fields() {
            if let Ok(field) = IntervalField::new(&fields.index, id)
                && !is_keyword(entry)
                && fields.place_of(&field).is_none()
            {
                fields.set_up(field, 1.0)?;
            }
        }
        Ok(fields)
    }

    pub(super) fn set_up(&mut self, field: IntervalField, boost: Score) -> Result<(), Error> {
        field.check_boost(boost)?;
        field.check_schema(&self.schema)?;
        match self.place_of(&field) {
            Some(place) => self.text_fields[place] = TextField { field, boost },
            None => self.text_fields.push(TextField { field, boost }),
        }
        Ok(())
    }

    fn place_of(&self, field: &IntervalField) -> Option<usize> {
        self.text_fields.iter().position(|known| {
            known.field.id == field.id && known.field.location.key_start() == field.location.key_start()
        })
    }

    pub(super) fn defaults(&self) -> &[TextField] {
        &self.text_fields[..self.default_count]
    }

    /// The names of the fields that can be searched.
    pub(super) fn names(&self) -> Vec<String> {
        let searchable = self.schema.fields().filter(|(_, entry)| is_searchable(entry));
        searchable.map(|(_, entry)| entry.name().to_owned()).collect()
    }

    pub(super) fn named(&self, typed: &str) -> Option<NamedField> {
        let name = unescaped(typed);
        let (id, path) = self.schema.find_field(&name)?;
        let entry = self.schema.get_field_entry(id);
        let is_json = entry.field_type().is_json();
        if !is_searchable(entry) || !(is_json || path.is_empty()) {
            return None;
        }
        let text = if is_json {
            IntervalField::at_path(&self.index, id, path).ok().and_then(|field| match self.place_of(&field) {
                Some(place) => Some(self.text_fields[place].clone()),
                None => (!is_keyword(entry)).then_some(TextField { field, boost: 1.0 }),
            })
        } else {
            self.text_fields.iter().find(|known| known.field.id == id).cloned()
        };
        Some(NamedField { name: typed.to_owned(), text, is_json })
    }

    /// Tantivy's own query for `value` in `field`, or why there is none.
    pub(super) fn tantivy_query(
        &self,
        field: &NamedField,
        value: &str,
    ) -> Result<Arc<dyn Query>, Box<dyn std::error::Error>> {
        // Tantivy takes a colon, as in a date or an address, only between quotes.
        let is_bare = !value.starts_with(['"', '\'']) && !starts_condition(value);
        let quote = if is_bare && value.contains(':') { "\"" } else { "" };
        let query = self.parser.parse_query(&format!("{}:{quote}{value}{quote}", field.name))?;
        // Some queries find out only here that the field does not suit them, which would fail the search.
        query.weight(EnableScoring::disabled_from_schema(&self.schema))?;
        Ok(query.into())
    }
}

fn is_searchable(entry: &FieldEntry) -> bool {
    (entry.is_indexed() || entry.is_fast())
        && !matches!(entry.field_type(), FieldType::Custom(_) | FieldType::TieBreaker)
}

/// Whether a whole value is one term, whose symbols must not be read as operators.
fn is_keyword(entry: &FieldEntry) -> bool {
    let indexing = match entry.field_type() {
        FieldType::Str(options) => options.get_indexing_options(),
        FieldType::JsonObject(options) => options.get_text_indexing_options(),
        _ => None,
    };
    indexing.is_some_and(|indexing| indexing.tokenizer() == "raw")
}

/// A backslash before a dot stays, since it belongs to the path.
fn unescaped(name: &str) -> String {
    let (mut plain, mut characters) = (String::new(), name.chars());
    while let Some(c) = characters.next() {
        match c {
            '\\' if !characters.as_str().starts_with('.') => plain.extend(characters.next()),
            _ => plain.push(c),
        }
    }
    plain
}
