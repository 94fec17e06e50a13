//! A query made ready to run: its words analyzed and numbered, and its operators simplified.
//!
//! A plan is to a [`Query`] what the rewritten query is in Lucene, except that it depends on no index. `analysis` runs
//! the text through the analyzer, `compile` closes the holes that stop words leave and builds the tree of `step`, and
//! `requirement` derives the Boolean query that selects candidate documents. `word_set` compiles prefixes and patterns,
//! for a source to expand against its term dictionary.

mod analysis;
mod compile;
mod lenient;
mod matcher;
mod plain;
mod requirement;
mod step;
pub(crate) mod word_set;

use std::ops::Bound;
use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;
pub use matcher::WordMatcher;
pub use requirement::Requirement;
pub(crate) use step::{Operand, Step};
pub use word_set::{MAX_COMPILED_REGEX_BYTES, MAX_REGEX_BYTES, MAX_UNICODE_CLASSES, PatternError};

use self::analysis::Analysis;
use self::word_set::{WordSet, WordSetCompiler};
use crate::algebra::dense::MAX_DISJOINT_OPERANDS;
pub(crate) use crate::retrieval::query::action::{Action, Needs};
use crate::retrieval::query::{Analyzer, Query, SimpleAnalyzer};

/// Something whose positions the caller supplies for each document.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Term {
    /// This word, as the analyzer gave it.
    Word(String),
    /// Every word that starts so. [`Workspace::join_all`](crate::Workspace::join_all) merges their positions.
    Prefix(String),
    /// Every word that this pattern matches whole.
    Regex(String),
    /// The regions of this name. They may be wide, and with [`run_nested`](crate::query::Evaluator::run_nested) may
    /// nest. The name is that of a [`RegionName`](crate::query::RegionName), so it may hold an attribute.
    Region(String),
    /// Every word that fits this pattern: `*` is any characters, `?` is one, and a backslash makes the next
    /// character plain.
    Wildcard(String),
    /// Every word within some edits of this one. An edit inserts, deletes or replaces a character, and no
    /// character is edited twice.
    #[non_exhaustive]
    Fuzzy {
        /// The word.
        word: String,
        /// At most [`MAX_EDITS`](crate::query::MAX_EDITS).
        edits: u8,
        /// So many characters at the start take no edit.
        prefix_length: usize,
        /// Whether a swap of two neighbors is one edit too.
        transpositions: bool,
    },
    /// Every word between these, by the order of code points, which is that of their bytes.
    #[non_exhaustive]
    Range {
        /// Where the words start.
        low: Bound<String>,
        /// Where they end.
        high: Bound<String>,
    },
}

/// Names a [`Term`] of a [`Plan`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(pub(crate) usize);

impl TermId {
    /// Where the term is in [`Plan::terms`].
    #[inline]
    pub fn index(self) -> usize {
        self.0
    }
}

/// A [`Query`] made ready for an [`Evaluator`](crate::query::Evaluator). It never changes, so threads can share it.
#[derive(Clone, Debug)]
pub struct Plan {
    terms: Vec<Term>,
    pub(crate) root: Operand,
    /// The same plan with the query's captures, if it has any. Only a trace runs it, so `root` need not bear them.
    pub(crate) with_captures: Option<Arc<Self>>,
    /// Whether the analyzer spells both cases alike, so that a pattern must ignore them.
    folds_case: bool,
    /// A compiler that knows how the analyzer spells the letters of the regexes. It stays unused, and is cloned.
    compiler: WordSetCompiler,
    /// The words of each term, compiled when a dictionary is first searched.
    word_sets: OnceLock<Result<Arc<[WordSet]>, PatternError>>,
    requirement: OnceLock<Requirement>,
}

impl Plan {
    /// Plans `query` with the [`SimpleAnalyzer`].
    ///
    /// ```
    /// use ccb_lattice::query::{Plan, Term};
    ///
    /// let plan = Plan::new(&"Hot < hot".parse()?)?;
    /// assert_eq!(plan.terms(), [Term::Word("hot".into())]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If some text of the query holds no word.
    pub fn new(query: &Query) -> Result<Self, PlanError> {
        Self::with_analyzer(query, &SimpleAnalyzer)
    }

    /// Plans `query` for documents whose words went through `analyzer`.
    ///
    /// # Errors
    /// If some text of the query holds no word.
    pub fn with_analyzer(query: &Query, analyzer: &dyn Analyzer) -> Result<Self, PlanError> {
        let mut analysis = Analysis::new(analyzer);
        let analyzed = analysis.node(&query.0)?;
        let Analysis { terms, has_captures, .. } = analysis;
        let folds_case = terms.iter().any(|term| matches!(term, Term::Regex(_) | Term::Wildcard(_)))
            && analyzer.normalize("A") == analyzer.normalize("a");
        let bare_root = has_captures.then(|| compile::compile(analyzed.without_captures(), &terms));
        let root = compile::compile(analyzed, &terms);
        let compiler = WordSetCompiler::new(&terms, analyzer);
        let plan = Self {
            terms,
            root,
            with_captures: None,
            folds_case,
            compiler,
            word_sets: OnceLock::new(),
            requirement: OnceLock::new(),
        };
        Ok(match bare_root {
            Some(root) => Self { root, with_captures: Some(Arc::new(plan.clone())), ..plan },
            None => plan,
        })
    }

    /// One of its operands as a plan of its own, and for each term of that plan its id in this one.
    pub(crate) fn part(&self, operand: &Operand) -> (Self, Vec<TermId>) {
        let (mut root, mut outer, mut inner) = (operand.clone(), Vec::new(), HashMap::new());
        if let Operand::Step { offset, .. } = &mut root {
            *offset = 0;
        }
        root.renumber_terms(&mut |term| {
            *inner.entry(term).or_insert_with(|| {
                outer.push(term);
                TermId(outer.len() - 1)
            })
        });
        let terms = outer.iter().map(|term| self.terms[term.index()].clone()).collect();
        (
            Self {
                terms,
                root,
                with_captures: None,
                folds_case: self.folds_case,
                compiler: self.word_set_compiler(),
                word_sets: OnceLock::new(),
                requirement: OnceLock::new(),
            },
            outer,
        )
    }

    /// The words that a term stands for.
    pub(crate) fn word_set(&self, term: TermId) -> Result<&WordSet, &PatternError> {
        self.word_sets().map(|sets| &sets[term.index()])
    }

    fn word_sets(&self) -> Result<&Arc<[WordSet]>, &PatternError> {
        let compile = || {
            let mut compiler = self.word_set_compiler();
            self.terms.iter().map(|term| compiler.compile(term, self.folds_case)).collect()
        };
        self.word_sets.get_or_init(compile).as_ref()
    }

    /// A compiler for its terms, for a source that compiles them one by one.
    pub(crate) fn word_set_compiler(&self) -> WordSetCompiler {
        self.compiler.clone()
    }

    /// The distinct terms, in the order in which the query first names them.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The names of the [`terms`](Self::terms), in their order.
    pub fn term_ids(&self) -> impl ExactSizeIterator<Item = TermId> + use<> {
        (0..self.terms.len()).map(TermId)
    }

    /// Whether the result may depend on the number of words in the document. If not, any number will do.
    pub fn needs_length(&self) -> bool {
        self.root.needs_length() || self.with_captures.as_deref().is_some_and(Self::needs_length)
    }

    /// Whether the query has a `capture`, so that [`Trace::captures`](crate::query::Trace::captures) may report some.
    pub fn has_captures(&self) -> bool {
        self.with_captures.is_some()
    }

    /// Which terms a document must have if it is to match.
    pub fn requirement(&self) -> Requirement {
        self.cached_requirement().clone()
    }

    #[inline]
    pub(crate) fn cached_requirement(&self) -> &Requirement {
        self.requirement.get_or_init(|| Requirement::of(&self.root))
    }

    /// A plan that finds the documents that meet the [`requirement`](Self::requirement), with the same kernels.
    ///
    /// It has the same terms. Run it once, on the whole collection: give the number of documents as the number of
    /// words, and the numbers of the documents that hold a term as its positions.
    ///
    /// ```
    /// use ccb_lattice::DenseRef;
    /// use ccb_lattice::query::{Evaluator, Plan};
    ///
    /// let candidates = Plan::new(&"pease < (hot OR cold)".parse()?)?.candidates();
    /// let documents = [&[0, 1, 4, 7][..], &[1, 2], &[7]].map(|list| DenseRef::from_positions(list).unwrap());
    /// let mut evaluator = Evaluator::new();
    /// assert_eq!(evaluator.run(&candidates, 8, |term| documents[term.index()])?.lefts(), [1, 7]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn candidates(&self) -> Self {
        Self {
            root: self.cached_requirement().documents(),
            with_captures: None,
            requirement: OnceLock::new(),
            ..self.clone()
        }
    }
}

/// Why a query could not be planned.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    /// The analyzer finds no word in this text.
    #[error("{0:?} holds no word to search for")]
    NoWords(String),
    /// This text is to be found in any order, within some gaps or without overlaps, and has more words than `near`
    /// takes.
    #[error(
        "{0:?} has more than {MAX_DISJOINT_OPERANDS} words, so with max_gaps or without overlaps it must be ordered"
    )]
    TooManyWords(String),
}
