//! Elasticsearch's `intervals` query, read into the same tree as the language.

mod json;
mod regexp;
mod rules;

use std::str::FromStr;

use self::json::Json;
use super::{ParseError, Query};

/// A rule of Elasticsearch's `intervals` query, and what stood around it.
///
/// ```
/// use ccb_lattice::query::IntervalsRule;
///
/// let rule = IntervalsRule::parse(r#"{"intervals": {"body": {"prefix": {"prefix": "tea"}}}}"#)?;
/// assert_eq!((rule.field.as_deref(), rule.query), (Some("body"), "tea*".parse()?));
/// # Ok::<(), ccb_lattice::query::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct IntervalsRule {
    /// What the rule means.
    pub query: Query,
    /// The field to search, unless the rule came alone.
    pub field: Option<String>,
    /// The factor for its scores: `boost`. It is finite and not negative.
    pub boost: Option<f32>,
    /// The name by which hits report it: `_name`.
    pub name: Option<String>,
}

impl IntervalsRule {
    /// Reads a rule, alone or inside `{"intervals": {FIELD: …}}` or `{"query": …}`.
    ///
    /// Takes time in proportion to the length of `source` times its depth.
    ///
    /// # Errors
    /// If it is no JSON, a key is unknown or cannot be honored, a value is wrong, or a limit of the language is
    /// passed.
    pub fn parse(source: &str) -> Result<Self, ParseError> {
        let root = Json::root(source)?;
        let query = root.object()?.only("query")?.unwrap_or(root);
        let (field, holder) = match query.object()?.only("intervals")? {
            Some(fields) => {
                let field = fields.object()?.sole("field")?;
                (Some(field.key().to_owned()), field)
            }
            None => (None, query),
        };
        let mut holder = holder.object()?;
        let boost = holder.take("boost").map(|boost| {
            let number = boost.scalar().filter(|number: &f32| number.is_finite() && *number >= 0.0);
            number.ok_or_else(|| boost.expected("a number that is not negative"))
        });
        let name = holder.take("_name").map(|name| name.text()).transpose()?;
        let node = rules::RuleReader { field: field.as_deref() }.rule(holder, 0)?;
        Ok(Self { query: Query(node), field, boost: boost.transpose()?, name })
    }
}

impl FromStr for IntervalsRule {
    type Err = ParseError;

    fn from_str(source: &str) -> Result<Self, ParseError> {
        Self::parse(source)
    }
}
