//! A parser for what people type into a search box.
//!
//! The text is read into an expression (`syntax`), whose operands are then bound to fields (`binder`). That gives two
//! things that are kept apart: a Boolean `clause`, which says what matches, and a few plans, which say what it scores.

mod binder;
mod clause;
mod excluded;
mod faults;
mod fields;
mod query;
mod scanner;
mod segment;
mod syntax;
mod weight;

use std::fmt;

use tantivy::Score;
use tantivy::query::Occur;

use self::binder::Binder;
use self::faults::Faults;
use self::fields::Fields;
pub use self::query::SearchBoxQuery;
use super::{Error, IntervalField};
use crate::retrieval::query::ParseError;

/// Reads what people type into a search box, in place of Tantivy's `QueryParser`.
///
/// `AND`, `OR`, `NOT`, `+`, `-` and `atleast` range over fields, and anything positional stays within one.
/// [The guide](crate::guide::search_box) has the syntax, the scores and each difference from `QueryParser`.
///
/// ```
/// use ccb_lattice::tantivy_0_27::{IntervalField, SearchBox};
/// use tantivy::collector::Count;
/// use tantivy::schema::{FAST, Schema, TEXT};
/// use tantivy::{Index, doc};
///
/// let mut schema = Schema::builder();
/// let (title, body) = (schema.add_text_field("title", TEXT), schema.add_text_field("body", TEXT));
/// let year = schema.add_u64_field("year", FAST);
/// let index = Index::create_in_ram(schema.build());
/// let mut writer = index.writer(15_000_000)?;
/// writer.add_document(doc!(title => "Jaguar", body => "A fast car.", year => 1961u64))?;
/// writer.add_document(doc!(title => "Jaguar", body => "A large, fast cat.", year => 2019u64))?;
/// writer.commit()?;
/// let searcher = index.reader()?.searcher();
///
/// let search_box = SearchBox::new([(IntervalField::new(&index, title)?, 2.0), (IntervalField::new(&index, body)?, 1.0)])?;
/// for typed in ["jaguar NOT car", "title:jaguar AND near(1, large, cat)", "+fast +year:<2000"] {
///     assert_eq!(searcher.search(&search_box.parse(typed)?, &Count)?, 1);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct SearchBox {
    fields: Fields,
    /// What a clause is without a sign or an operator.
    default_occur: Occur,
}

impl SearchBox {
    /// Takes the fields in which a word is sought by default, each with its boost.
    ///
    /// A query can name any other field of their index that is indexed or fast.
    ///
    /// # Errors
    /// If there is no field, a boost is negative or not finite, or the fields are of different schemas.
    pub fn new(default_fields: impl IntoIterator<Item = (IntervalField, Score)>) -> Result<Self, Error> {
        Ok(Self { fields: Fields::new(default_fields.into_iter().collect())?, default_occur: Occur::Should })
    }

    /// Sets up a field that is searched only where a query names it, to give it a boost, regions or analyzers.
    /// If it is a default field, it replaces that and stays one.
    ///
    /// # Errors
    /// If the boost is negative or not finite, or the field is of another schema.
    pub fn with_field(mut self, field: IntervalField, boost: Score) -> Result<Self, Error> {
        self.fields.set_up(field, boost)?;
        Ok(self)
    }

    /// Makes `a b` mean `a AND b`. By default it means `a OR b`, as in Tantivy.
    #[must_use]
    pub fn with_conjunction_by_default(self) -> Self {
        Self { default_occur: Occur::Must, ..self }
    }

    /// Parses `source`, and plans it for each field. It reads nothing of the index.
    ///
    /// # Errors
    /// [`Error::Parse`] with the place of the fault: wrong syntax, an unknown field, an operand that a field cannot
    /// search for, or a passed limit.
    pub fn parse(&self, source: &str) -> Result<SearchBoxQuery, Error> {
        Ok(self.read(source, Faults::Refused)?)
    }

    /// Reads any text: it keeps what parses, and reads the rest as words. [`SearchBoxQuery::ignored`] tells which parts
    /// those were. A text that passes a limit is searched as any of its words.
    pub fn parse_lenient(&self, source: &str) -> SearchBoxQuery {
        self.read(source, Faults::Noted(Vec::new()))
            .unwrap_or_else(|error| Binder::plain(&self.fields, source, error))
    }

    fn read(&self, source: &str, mut faults: Faults) -> Result<SearchBoxQuery, ParseError> {
        let expression = syntax::parse(source, &self.fields, self.default_occur, &mut faults)?;
        Binder::new(&self.fields, source, self.default_occur, faults).finish(&expression)
    }
}

impl fmt::Debug for SearchBox {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SearchBox")
            .field("default_fields", &self.fields.defaults())
            .field("default_occur", &self.default_occur)
            .finish_non_exhaustive()
    }
}
