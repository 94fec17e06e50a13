//! Interval queries for Tantivy 0.27, with the feature `with-tantivy-0_27`.
//!
//! An [`IntervalField`] makes an [`IntervalQuery`] from any query of the language. That is a Tantivy query like
//! any other, and it also gives a hit's witnesses and [`Snippets`]. The index needs no change, only positions.
//! For what people type into a search box, over several fields, use a [`SearchBox`].
//!
//! ```
//! use ccb_lattice::relevance::SnippetOptions;
//! use ccb_lattice::tantivy_0_27::IntervalField;
//! use tantivy::collector::TopDocs;
//! use tantivy::schema::{STORED, Schema, TEXT};
//! use tantivy::{Index, doc};
//!
//! let mut schema = Schema::builder();
//! let body = schema.add_text_field("body", TEXT | STORED);
//! let index = Index::create_in_ram(schema.build());
//! let mut writer = index.writer(15_000_000)?;
//! writer.add_document(doc!(body => "Hot or not, pease porridge is hot."))?;
//! writer.commit()?;
//! let searcher = index.reader()?.searcher();
//!
//! let query = IntervalField::new(&index, body)?.parse(r#""pease porridge" < (hot OR cold)"#)?;
//! let (score, hit) = searcher.search(&query, &TopDocs::with_limit(10).order_by_score())?[0];
//! assert_eq!(score, 0.25);
//! assert_eq!(format!("{:?}", query.witnesses(&searcher, hit)?), "{[3..6]}");
//!
//! let snippets = query.snippets(&searcher, hit, 3, SnippetOptions::default())?;
//! assert_eq!(snippets[0].to_html(), "Hot or not, <b>pease</b> <b>porridge</b> is <b>hot</b>.");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Words
//!
//! A query's words pass through the field's analyzer, as those of Tantivy's phrase query do: they are stemmed, a
//! removed stop word leaves a gap of one position, and tokens that share a position must all be there. A prefix is
//! normalized but not stemmed, and also matches its own stem. A regex matches whole terms as they are indexed, and
//! ignores case if the analyzer does. Where the defaults do not suit an analyzer, say what does with
//! [`IntervalField::with_query_analyzer`] and [`IntervalField::with_normalizer`].
//!
//! # The ends of documents and values
//!
//! A document ends at its last indexed token. The index does not record where that is, so the operators that need
//! to know take it from the field's [`Length`].
//!
//! The values of a multi-valued field are one sequence of positions, with one empty position after each value. No
//! plain phrase crosses from one to the next, but other operators do, unless they are kept inside
//! [`Region::values`].

mod analysis;
mod cache;
mod error;
mod expansion;
mod explanation;
mod field;
mod layout;
mod length;
mod location;
mod markup;
mod multi_field;
mod passages;
mod program;
mod query;
mod query_terms;
mod region;
mod scorer;
mod search_box;
mod segment;
mod sentences;
mod snippets;
mod statistics;
mod weight;

pub use analysis::Stacked;
pub use cache::PostingsCache;
pub use error::Error;
pub use field::IntervalField;
pub use length::Length;
pub use multi_field::{MultiField, MultiFieldQuery};
pub use query::IntervalQuery;
pub use region::Region;
pub use search_box::{SearchBox, SearchBoxQuery};
pub use sentences::SentenceMarker;
pub use snippets::Snippets;
