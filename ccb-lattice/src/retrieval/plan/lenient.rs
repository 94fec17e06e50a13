//! Lenient parsing, with the planner to tell what can be searched for.

use super::{Plan, Term};
use crate::retrieval::query::syntax::parse_lenient;
use crate::retrieval::query::{Analyzer, LenientQuery, Query};

impl Query {
    /// Reads whatever was typed into a search box: it keeps what parses, and reads the rest as words.
    ///
    /// The query plans without an error under `analyzer`, its patterns compile, and it names only regions whose
    /// canonical name `is_region` accepts. Text that no local repair saves, such as text past the limits of the
    /// language, becomes a [plain](Self::plain) query.
    ///
    /// Each repair reads the text once more, up to 2 MiB in all. Each pattern is compiled once.
    ///
    /// ```
    /// use ccb_lattice::query::{Query, SimpleAnalyzer};
    ///
    /// let typed = r#"(iron OR "cast steel"), @home 🐴 AND"#;
    /// let lenient = Query::parse_lenient(typed, &SimpleAnalyzer, |region| region == "title");
    /// assert_eq!(lenient.query, r#"(iron OR "cast steel") home"#.parse()?);
    /// let ignored: Vec<&str> = lenient.ignored.iter().map(|part| &typed[part.span()]).collect();
    /// assert_eq!(ignored, [",", "@home", "🐴", "AND"]);
    /// # Ok::<(), ccb_lattice::query::ParseError>(())
    /// ```
    pub fn parse_lenient(
        source: &str,
        analyzer: &dyn Analyzer,
        is_region: impl Fn(&str) -> bool,
    ) -> LenientQuery {
        // One compiler sees all the leaves, since the limits on patterns are for the whole query.
        let mut compiler = super::WordSetCompiler::default();
        parse_lenient(source, &mut |leaf| {
            let plan = Plan::with_analyzer(leaf, analyzer).map_err(|error| error.to_string())?;
            compiler.spell_as(&plan.compiler);
            plan.terms().iter().try_for_each(|term| match term {
                Term::Region(name) if !is_region(name) => Err(format!("there is no region {leaf}")),
                _ => compiler.compile(term, plan.folds_case).map(drop).map_err(|error| error.reason),
            })
        })
    }
}
