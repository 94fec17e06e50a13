//! Antichains as runs: the form that every operator of the paper keeps, over any domain.
//!
//! An antichain is read as a piecewise linear function of the position (`profile`), an operator is one sweep over
//! two such functions (`sweep`), and the pieces that it keeps are gathered into maximal runs (`wide_run`).
//!
//! The function is `end(x)`: where the first interval that starts at or after `x` ends. It never falls, and it
//! determines the antichain. A query matches within `[x..y]` exactly if `end(x) ≤ y`, so "or" is the pointwise minimum
//! of two such functions and "and" is their maximum. Along a run `end` rises with slope 1, and between runs it is flat.
//! That is why the time depends on the number of runs, and not on their lengths.

mod convert;
mod error;
mod methods;
pub(crate) mod profile;
mod run;
pub(crate) mod sweep;
mod value;
pub(crate) mod wide_run;

pub use convert::MAX_EXPANSION;
pub use error::RunsError;
pub use run::Run;
pub use value::Runs;
