//! Random queries, each with its value by the definitions.

use ccb_lattice::query::{Query, Term};
use ccb_lattice::{Gap, Gapped, Interval};
use order_core::Poset;
use quickcheck::{Arbitrary, Gen};

use crate::alternatives::{each_choice, merged, near, rows, unordered_near};
use crate::definitions::{self, Generic, Span, completion, generic, operators};
use crate::document::{length, positions_of};
use crate::random::{below, pick};

/// With `POSITIVE`, only operators under which more words never lose a match.
#[derive(Clone, Debug)]
pub(crate) struct Case<const POSITIVE: bool> {
    pub(crate) text: String,
    pub(crate) query: Query,
    pub(crate) value: Generic<u32>,
}

impl<const POSITIVE: bool> Arbitrary for Case<POSITIVE> {
    fn arbitrary(g: &mut Gen) -> Self {
        let words: Vec<_> =
            (0..below(g, 15)).map(|_| pick(g, &["a", "a", "b", "b", "c", "ab", "x"])).collect();
        Self::tree(g, &words.join(" "), 3)
    }
}

fn intervals(text: &str) -> Vec<Span<u32>> {
    let words = length(text);
    (0..words)
        .flat_map(|left| (left..words).map(move |right| Interval::new(left, right).ok()))
        .chain([None])
        .collect()
}

impl<const POSITIVE: bool> Case<POSITIVE> {
    fn leaf(g: &mut Gen, text: &str) -> Self {
        let term = |term: Term| generic(positions_of(&term, text).view());
        let windows = |width| {
            completion()
                .antichain(intervals(text).into_iter().filter(|i| i.map_or(0, Interval::width) == width))
        };
        let word = |word: &str| if word == "_" { windows(1) } else { term(Term::Word(word.into())) };
        let (query, value) = match below(g, if POSITIVE { 9 } else { 12 }) {
            0 => (Query::prefix("a"), term(Term::Prefix("a".into()))),
            1 | 2 => {
                let words: Vec<_> = (0..2 + below(g, 2)).map(|_| pick(g, &["a", "b", "_"])).collect();
                let parts: Vec<_> = words.iter().map(|part| word(part)).collect();
                (Query::phrase(&words.join(" ")), definitions::chain(&parts, &[Gap::NONE; 3]))
            }
            9 => (Query::region("pair").unwrap(), term(Term::Region("pair".into()))),
            10 => {
                let width: u64 = pick(g, &[0, 1, 3]);
                (Query::windows(width), windows(width.into()))
            }
            11 => {
                let literal = completion().antichain([Interval::new(1, 2).ok(), Interval::new(6, 9).ok()]);
                let inside =
                    completion().antichain(literal.iter().copied().filter(|i| intervals(text).contains(i)));
                (Query::parse("{[-3..0],[1..2],[6..9]}").unwrap(), inside)
            }
            _ => {
                let text = pick(g, &["a", "a", "b", "b", "c", "absent"]);
                (Query::phrase(text), word(text))
            }
        };
        Self { text: text.into(), query, value }
    }

    pub(crate) fn tree(g: &mut Gen, text: &str, depth: usize) -> Self {
        if depth == 0 || below(g, 5) == 0 {
            return Self::leaf(g, text);
        }
        if below(g, 5) == 0 {
            return Self::of_alternatives(g, text, depth);
        }
        let parts: Vec<Self> = (0..2 + below(g, 3) / 2).map(|_| Self::tree(g, text, depth - 1)).collect();
        let (queries, values): (Vec<_>, Vec<_>) =
            parts.into_iter().map(|part| (part.query, part.value)).unzip();
        let (a, b, k) = (queries[0].clone(), queries[1].clone(), below(g, 4) as u64);
        let implies = |a: &Generic<u32>, b: &Generic<u32>| {
            let all = completion();
            let fits = |&i: &Span<u32>| all.leq(&definitions::meet(&[a.clone(), all.antichain([i])]), b);
            all.antichain(intervals(text).into_iter().filter(fits))
        };
        let (query, value) = match below(g, if POSITIVE { 9 } else { 15 }) {
            0 => (Query::join(queries), definitions::join(&values)),
            1 => (Query::meet(queries), definitions::meet(&values)),
            2 => (Query::ordered(queries), definitions::chain(&values, &[Gap::ANY; 3])),
            3 => (Query::disjoint(queries), definitions::disjoint(&values)),
            4 => (Query::at_least(k as usize, queries), definitions::at_least(k as usize, &values)),
            5 => (a.max_width(k + 1), definitions::max_width(k + 1, &values[0])),
            6 => {
                let domain = length(text).checked_sub(1).map(|last| Interval::new(0, last).unwrap());
                (a.extend(k / 2, k % 2), definitions::extend(k / 2, k % 2, &values[0], domain))
            }
            7 => {
                let gaps = [0; 3].map(|_| pick(g, &[Gap::NONE, Gap::NONE, Gap::exactly(1), Gap::at_most(3)]));
                let rest =
                    queries.into_iter().zip(gaps).skip(1).map(|(operand, gap)| Gapped { gap, operand });
                (Query::block_with_gaps(a, rest), definitions::chain(&values, &gaps))
            }
            9 => (a.pseudo_complement(), implies(&values[0], &definitions::join(&[]))),
            10 => (a.implies(b), implies(&values[0], &values[1])),
            _ => {
                let operator = if POSITIVE { ccb_lattice::Operator::Near(k) } else { pick(g, &operators(k)) };
                (Query::apply(operator, a, b), definitions::binary(operator, &values[0], &values[1]))
            }
        };
        Self { text: text.into(), query: query.unwrap(), value }
    }

    /// An operator that distributes over the alternatives of its operands.
    fn of_alternatives(g: &mut Gen, text: &str, depth: usize) -> Self {
        let part = |g: &mut Gen| {
            let depth = below(g, depth);
            Self::tree(g, text, depth)
        };
        let lists: Vec<Vec<Self>> =
            (0..2 + below(g, 2)).map(|_| (0..1 + below(g, 2)).map(|_| part(g)).collect()).collect();
        let mut queries = Vec::new();
        let mut values: Vec<Vec<Span<u32>>> = Vec::new();
        for list in &lists {
            let mut query = Query::any(list.iter().map(|part| part.query.clone())).unwrap();
            let mut value: Vec<_> = list.iter().flat_map(|part| part.value.iter().copied()).collect();
            if below(g, 3) == 0 {
                let (min, max) = pick(g, &[(0, 2), (0, 1), (1, 3), (2, 2), (2, 3)]);
                (query, value) = (query.repeat(min, max).unwrap(), rows(min, max, &value));
            }
            if below(g, 4) == 0 {
                query = query.capture("part").unwrap();
            }
            queries.push(query);
            values.push(value);
        }
        let k = below(g, 4) as u64;
        let (query, value) = match below(g, if POSITIVE { 6 } else { 7 }) {
            0 | 1 => (
                Query::block(queries),
                each_choice(&values, |tuple| definitions::chain(tuple, &[Gap::NONE; 3])),
            ),
            2 => (Query::near(k, queries), each_choice(&values, |tuple| near(k, false, tuple))),
            3 => (Query::ordered_near(k, queries), each_choice(&values, |tuple| near(k, true, tuple))),
            4 => {
                // A number makes the two kinds of operand unlike, whatever they hold.
                let kinds = [0, 1].map(|kind| {
                    Query::any([queries[kind].clone(), format!("absent{kind}").parse().unwrap()])
                });
                let chosen: Vec<usize> = queries.iter().map(|_| below(g, 2)).collect();
                let operands: Vec<&Query> =
                    chosen.iter().map(|&kind| kinds[kind].as_ref().unwrap()).collect();
                let values: Vec<_> = chosen.iter().map(|&kind| values[kind].clone()).collect();
                let value = each_choice(&values, |tuple| unordered_near(k, &operands, tuple));
                (Query::unordered_near(k, operands.into_iter().cloned()), value)
            }
            5 => (Query::join([queries.remove(0)]), completion().antichain(values.remove(0))),
            _ => (queries.remove(0).merged(), merged(&values[0])),
        };
        Self { text: text.into(), query: query.unwrap(), value }
    }
}
