//! Where a document ends.

use tantivy::columnar::Column;
use tantivy::fieldnorm::FieldNormReader;
use tantivy::schema::{Schema, Type};
use tantivy::{DocId, SegmentReader};

use super::{Error, IntervalField};

/// Where the number of positions in a document comes from.
///
/// Only literals, `windows`, `extend`, `implies`, `from_critical`, and `_` anywhere but between two words of a
/// phrase ask for it. Whatever the source, a document reaches at least to the last position of the query's own operands.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Length {
    /// Exact but slow: the stored text of each candidate document is analyzed again.
    ///
    /// Tantivy stores pre-tokenized text without its tokens, so such a field needs one of the others.
    #[default]
    Stored,
    /// Exact and fast: the fast `u64` field of this name holds [`IntervalField::length_of`] each document.
    FastField(String),
    /// Fast and needs nothing more in the index, but witnesses at the end of a document may be lost or cut short.
    ///
    /// It is the field norm: the number of tokens, exact up to 40, and beyond that rounded down by up to a
    /// ninth. Removed stop words and the gaps between values are not counted, and tokens that share a position
    /// are all counted, which makes it too long.
    Estimated,
}

impl Length {
    /// Fails unless the schema has what this needs.
    pub(super) fn check(&self, field: &IntervalField) -> Result<(), Error> {
        match self {
            Self::Stored if !field.is_stored() => Err(Error::NoLength(field.name())),
            Self::Estimated if !field.schema.get_field_entry(field.id).has_fieldnorms() => {
                Err(Error::NoFieldNorms(field.name()))
            }
            Self::FastField(name) => check_fast_field(&field.schema, name),
            _ => Ok(()),
        }
    }
}

fn check_fast_field(schema: &Schema, name: &str) -> Result<(), Error> {
    match schema.get_field(name).map(|field| schema.get_field_entry(field)) {
        Ok(entry) if entry.is_fast() && entry.field_type().value_type() == Type::U64 => Ok(()),
        _ => Err(Error::InvalidLengthField(name.to_owned())),
    }
}

/// The lengths of a segment's documents, where the index has them.
pub(super) enum IndexedLengths {
    Column(Column<u64>),
    Norms(FieldNormReader),
}

impl IndexedLengths {
    /// `None` if the lengths come from the stored text.
    pub(super) fn open(field: &IntervalField, segment: &SegmentReader) -> Result<Option<Self>, Error> {
        Ok(match &field.length {
            Length::Stored => None,
            Length::Estimated => Some(Self::Norms(segment.get_fieldnorms_reader(field.id)?)),
            Length::FastField(name) => {
                check_fast_field(segment.schema(), name)?;
                let column = segment.fast_fields().column_opt(name)?;
                let column = column.unwrap_or_else(|| Column::build_empty_column(segment.max_doc()));
                if column.max_value() > u32::MAX.into() {
                    return Err(Error::InvalidLengthField(name.clone()));
                }
                Some(Self::Column(column))
            }
        })
    }

    pub(super) fn get(&self, document: DocId) -> u32 {
        match self {
            Self::Column(column) => column.first(document).map_or(0, |length| length as u32),
            Self::Norms(norms) => norms.fieldnorm(document),
        }
    }
}
