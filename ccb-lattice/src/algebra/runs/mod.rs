//! Antichains as runs: the form that every operator of the paper keeps, over any domain.
//!
//! An antichain is read as a piecewise linear function of the position (`profile`), an operator is one sweep over
//! two such functions (`sweep`), and the pieces that it keeps are gathered into maximal runs (`stride`).

mod convert;
mod error;
mod methods;
pub(crate) mod profile;
mod run;
pub(crate) mod stride;
pub(crate) mod sweep;
mod value;

pub use convert::MAX_EXPANSION;
pub use error::RunsError;
pub use run::Run;
pub use value::Runs;
