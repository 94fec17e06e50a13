//! The query language: parse or build a query once, plan it once, and run it on many documents.
//!
//! A [`Query`] says what to find. A [`Plan`] lists the [`Term`]s that it needs, and an [`Evaluator`] runs the plan
//! on one document after another, asking you for each term's positions. Nothing here reads text or an index.
//!
//! ```
//! use ccb_lattice::DenseRef;
//! use ccb_lattice::query::{Evaluator, Plan, Query, Term};
//!
//! let query: Query = "pease AND (hot OR cold)".parse()?;
//! let plan = Plan::new(&query)?;
//!
//! // Pease porridge hot! Pease porridge cold!
//! let positions_of = |term: &Term| match term {
//!     Term::Word(word) if word == "pease" => DenseRef::from_positions(&[0, 3]),
//!     Term::Word(word) if word == "hot" => DenseRef::from_positions(&[2]),
//!     Term::Word(word) if word == "cold" => DenseRef::from_positions(&[5]),
//!     _ => Ok(DenseRef::BOTTOM),
//! };
//! let positions = plan.terms().iter().map(positions_of).collect::<Result<Vec<_>, _>>()?;
//!
//! let mut evaluator = Evaluator::new();
//! let witnesses = evaluator.run(&plan, 6, |term| positions[term.index()])?;
//! assert_eq!(format!("{witnesses:?}"), "{[0..2], [2..3], [3..5]}");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use crate::retrieval::eval::{Capture, Evaluator, Limits, Occurrence, RunError, Trace};
pub use crate::retrieval::plan::{
    MAX_COMPILED_REGEX_BYTES, MAX_REGEX_BYTES, MAX_UNICODE_CLASSES, PatternError, Plan, PlanError,
    Requirement, Term, TermId, WordMatcher,
};
pub use crate::retrieval::query::*;
