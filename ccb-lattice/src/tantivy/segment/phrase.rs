//! Whether a plain phrase occurs, decided with as little decoding as possible.

use tantivy::DocId;

use super::source::Source;
use crate::operator::{Gap, Operator};
use crate::query::{Action, Operand};
use crate::tantivy_0_27::Error;
use crate::tantivy_0_27::layout::Layout;
use crate::tantivy_0_27::program::{Binding, Program};

/// The positions that are compared with a target at once, which spares the branches that stepping mispredicts.
const STRIDE: usize = 8;

/// A query that is only words at fixed distances.
pub(super) struct Phrase {
    /// Two or more, from the rarest on.
    links: Vec<Link>,
    /// The positions of the first link at which all the links tried so far are in place.
    anchors: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Link {
    term: usize,
    /// Its distance from the first link, negative if it stands before it.
    offset: i64,
}

impl Phrase {
    /// `None` if the program is anything else.
    pub(super) fn new(program: &Program, sources: &[Source]) -> Option<Self> {
        let Operand::Step { step, .. } = &program.plan.root else { return None };
        let gaps = match &step.action {
            Action::Binary(Operator::Block) => &[Gap::NONE; 2][..],
            Action::Chain(gaps) if gaps.len() >= 2 => gaps,
            _ => return None,
        };
        let mut links: Vec<Link> = Vec::new();
        for (operand, gap) in step.operands.iter().zip(gaps) {
            let Operand::Term(term) = operand else { return None };
            if matches!(program.bindings[term.index()], Binding::Region(_)) {
                return None;
            }
            let offset = match links.last() {
                None => 0,
                Some(last) if gap.min() == gap.max() => {
                    last.offset + 1 + i64::from(u32::try_from(gap.min()).ok()?)
                }
                Some(_) => return None,
            };
            links.push(Link { term: term.index(), offset });
        }
        links.sort_by_key(|link| sources[link.term].documents());
        let origin = links[0].offset;
        links.iter_mut().for_each(|link| link.offset -= origin);
        Some(Self { links, anchors: Vec::new() })
    }

    pub(super) fn words(&self) -> usize {
        self.links.len()
    }

    /// Stops at the first occurrence, and loads no term after one that is nowhere in place.
    #[inline]
    pub(super) fn occurs(
        &mut self,
        document: DocId,
        sources: &mut [Source],
        layout: &Layout,
    ) -> Result<bool, Error> {
        let [first, middle @ .., last] = &self.links[..] else { unreachable!("a phrase has two links") };
        sources[first.term].load(document, layout)?;
        if !middle.is_empty() {
            self.anchors.clear();
            self.anchors.extend_from_slice(sources[first.term].value.lefts());
        }
        for link in middle {
            sources[link.term].load(document, layout)?;
            let mut is_in_place = link.tester(sources);
            self.anchors.retain(|&anchor| is_in_place(anchor));
            if self.anchors.is_empty() {
                return Ok(false);
            }
        }
        sources[last.term].load(document, layout)?;
        let anchors = if middle.is_empty() { sources[first.term].value.lefts() } else { &self.anchors };
        Ok(anchors.iter().copied().any(last.tester(sources)))
    }
}

impl Link {
    /// Tells, for increasing anchors, whether the loaded term is at its offset from each.
    #[inline]
    fn tester(self, sources: &[Source]) -> impl FnMut(u32) -> bool {
        let mut rest = sources[self.term].value.lefts();
        move |anchor| {
            let Ok(target) = u32::try_from(i64::from(anchor) + self.offset) else { return false };
            while rest.get(STRIDE).is_some_and(|&next| next <= target) {
                rest = &rest[STRIDE..];
            }
            let holds = |part: &[u32]| part.iter().fold(false, |found, &next| found | (next == target));
            rest.first_chunk::<STRIDE>().map_or_else(|| holds(rest), |chunk| holds(chunk))
        }
    }
}
