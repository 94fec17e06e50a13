//! Elements as mountain paths (Dyck paths), which are easier to draw at random and to number.

use crate::algebra::dense::Dense;
use crate::algebra::domain::Domain;
use crate::algebra::interval::Interval;
use crate::algebra::position::{Position, Wide};

/// The n of E_n.
pub(super) fn positions<P: Position>(domain: Domain<P>) -> u64 {
    domain.representable().map_or(0, |whole| whole.width() as u64)
}

/// The element of a mountain path: n + 1 ups (`true`) and as many downs, never below the ground.
///
/// It holds `[l..r]` when the path has a valley after l + 1 downs and r + 1 ups. Each element but top has one
/// such path.
pub(super) fn element_of<P: Position>(domain: Domain<P>, steps: impl Iterator<Item = bool>) -> Dense<P> {
    let before_first = domain.first().map_or(0, Wide::wide) - 1;
    let (mut left, mut right, mut was_up) = (before_first, before_first, true);
    let mut element = Dense::bottom();
    for up in steps {
        if up && !was_up {
            element.append(Interval::of(P::clamp_wide(left), P::clamp_wide(right)));
        }
        *(if up { &mut right } else { &mut left }) += 1;
        was_up = up;
    }
    element
}
