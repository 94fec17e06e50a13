//! `any`, `repeat`, the operators that see their alternatives, and regions that nest, against trying every choice of intervals.

use ccb_lattice::query::{BuildError, Evaluator, Expression, Plan, Query, RunError, Term, TermId};
use ccb_lattice::{Dense, Domain, Gap, Gapped, Interval, Operator};
use quickcheck::{Arbitrary, Gen};

use crate::definitions::{self, Generic, Span, completion, dense, operators};
use crate::document::search;
use crate::random::{below, check, pick};

const WORDS: u32 = 16;

/// A query over the regions `@r0`, `@r1` and so on, the same over literals, and the intervals that the operator
/// around it sees.
#[derive(Clone, Debug)]
struct Tree {
    query: Query,
    literal: Query,
    seen: Vec<Span<u32>>,
}

#[derive(Clone, Debug)]
struct Case {
    regions: Vec<Vec<Interval<u32>>>,
    tree: Tree,
}

impl Arbitrary for Case {
    fn arbitrary(g: &mut Gen) -> Self {
        let region = |g: &mut Gen| {
            let (least, spread) = pick(g, &[(0, 1), (0, 1), (1, 1), (0, 3), (0, 5)]);
            let interval = |g: &mut Gen| {
                let left = below(g, WORDS as usize) as u32;
                Interval::new(left, (left + least + below(g, spread) as u32).min(WORDS - 1)).unwrap()
            };
            (0..below(g, 8)).map(|_| interval(g)).collect()
        };
        let regions: Vec<_> = (0..5).map(|_| region(g)).collect();
        let depth = pick(g, &[1, 2, 2, 2, 3]);
        Self { tree: Tree::new(g, &regions, depth), regions }
    }
}

/// The join of `value` over every way to take one interval of each operand.
pub(crate) fn each_choice(
    operands: &[Vec<Span<u32>>],
    value: impl Fn(&[Generic<u32>]) -> Generic<u32>,
) -> Generic<u32> {
    let mut tuples: Vec<Vec<Generic<u32>>> = vec![Vec::new()];
    for operand in operands {
        let extended = |tuple: &Vec<_>, next| [&tuple[..], &[completion().antichain([next])]].concat();
        tuples =
            tuples.iter().flat_map(|tuple| operand.iter().map(move |&next| extended(tuple, next))).collect();
    }
    completion().antichain(tuples.iter().flat_map(|tuple| value(tuple).iter().copied().collect::<Vec<_>>()))
}

/// For operands of one interval each.
pub(crate) fn near(budget: u64, is_ordered: bool, tuple: &[Generic<u32>]) -> Generic<u32> {
    let span = || {
        let mut chosen: Vec<Interval<u32>> = tuple.iter().flatten().copied().collect::<Option<_>>()?;
        if !is_ordered {
            chosen.sort_by_key(|interval| interval.left());
        }
        let gaps = chosen.windows(2).map(|pair| pair[1].left().checked_sub(pair[0].right() + 1));
        let fits = u64::from(gaps.sum::<Option<u32>>()?) <= budget;
        fits.then(|| Interval::new(chosen[0].left(), chosen[chosen.len() - 1].right()).ok())
    };
    completion().antichain(span())
}

/// Every row of `min` to `max` of the `units`.
pub(crate) fn rows(min: u64, max: u64, units: &[Span<u32>]) -> Vec<Span<u32>> {
    let attach = |row: Span<u32>, unit: Span<u32>| match row.zip(unit) {
        Some((row, unit)) => (row.right() + 1 == unit.left()).then(|| Some(row.span(unit))),
        None => Some(row.or(unit)),
    };
    let (mut all, mut last) = (Vec::new(), vec![None]);
    for count in 0..=max {
        all.extend(last.iter().filter(|_| count >= min));
        last = last.iter().flat_map(|&row| units.iter().filter_map(move |&unit| attach(row, unit))).collect();
        last = distinct(last);
    }
    distinct(all)
}

fn distinct(mut spans: Vec<Span<u32>>) -> Vec<Span<u32>> {
    spans.sort_by_key(|span| span.map(|it| (it.left(), it.right())));
    spans.dedup();
    spans
}

/// The longest runs of positions that lie in some of the `units`.
pub(crate) fn merged(units: &[Span<u32>]) -> Generic<u32> {
    let covered = distinct(
        units.iter().flatten().flat_map(|it| it.left()..=it.right()).map(|at| Some(at.into())).collect(),
    );
    let covered: Vec<u32> = covered.iter().flatten().map(|point| point.left()).collect();
    completion().antichain(
        covered.chunk_by(|a, b| a + 1 == *b).map(|run| Interval::new(run[0], run[run.len() - 1]).ok()),
    )
}

/// For `operands` of one interval each, which are in `tuple`.
pub(crate) fn unordered_near(budget: u64, operands: &[&Query], tuple: &[Generic<u32>]) -> Generic<u32> {
    let span = || {
        let chosen: Vec<Interval<u32>> = tuple.iter().flatten().copied().collect::<Option<_>>()?;
        let overlap = |a: usize, b: usize| {
            chosen[a].left() <= chosen[b].right() && chosen[b].left() <= chosen[a].right()
        };
        let collides = (0..chosen.len()).any(|a| (0..a).any(|b| operands[a] == operands[b] && overlap(a, b)));
        let (span, widths) =
            (chosen.iter().copied().reduce(Interval::span)?, chosen.iter().map(|it| it.width()));
        (!collides && span.width() <= widths.sum::<u128>() + u128::from(budget)).then_some(Some(span))
    };
    completion().antichain(span())
}

impl Tree {
    /// `repeat`, `merged`, `capture` or `unordered_near`.
    fn of_rows(g: &mut Gen, regions: &[Vec<Interval<u32>>], depth: usize) -> Self {
        let part = Self::new(g, regions, depth - 1);
        let around = |build: &dyn Fn(Query) -> Result<Query, BuildError>, seen| Self {
            query: build(part.query.clone()).unwrap(),
            literal: build(part.literal.clone()).unwrap(),
            seen,
        };
        match below(g, 6) {
            0 | 1 => {
                let (min, max) = pick(g, &[(0, 0), (0, 2), (1, 1), (1, 3), (2, 2), (2, 5)]);
                around(&|query| query.repeat(min, max), rows(min, max, &part.seen))
            }
            2 => around(&Query::merged, merged(&part.seen).iter().copied().collect()),
            3 => around(&|query| query.capture("name"), part.seen.clone()),
            _ => {
                // Leaves are alike in one form of the query exactly if they are in the other, unless they are empty.
                let mut leaves = vec![Self::leaf(g, regions), Self::leaf(g, regions)];
                leaves.retain(|leaf| !leaf.seen.is_empty());
                leaves.dedup_by(|a, b| a.literal == b.literal);
                leaves.push(part.marked());
                let parts: Vec<&Self> =
                    (0..2 + below(g, 2)).map(|_| &leaves[below(g, leaves.len())]).collect();
                let (k, lists) = (
                    pick(g, &[0, 0, 1, 3, u64::MAX]),
                    Vec::from_iter(parts.iter().map(|it| it.seen.clone())),
                );
                let queries: Vec<&Query> = parts.iter().map(|part| &part.query).collect();
                let build = |of: fn(&Self) -> &Query| {
                    Query::unordered_near(k, parts.iter().map(|part| of(part).clone()))
                };
                Self {
                    query: build(|part| &part.query).unwrap(),
                    literal: build(|part| &part.literal).unwrap(),
                    seen: each_choice(&lists, |tuple| unordered_near(k, &queries, tuple))
                        .iter()
                        .copied()
                        .collect(),
                }
            }
        }
    }

    /// The same value, written unlike any leaf.
    fn marked(&self) -> Self {
        let marked = |query: &Query| {
            Query::any([query.clone(), Query::any(["{}".parse().unwrap()]).unwrap()]).unwrap()
        };
        Self { query: marked(&self.query), literal: marked(&self.literal), seen: self.seen.clone() }
    }

    fn leaf(g: &mut Gen, regions: &[Vec<Interval<u32>>]) -> Self {
        if below(g, 25) == 0 {
            return Self { query: Query::windows(0), literal: Query::windows(0), seen: vec![None] };
        }
        let index = below(g, regions.len());
        let literals = regions[index].iter().map(|&interval| Dense::minimized([interval]).to_string());
        Self {
            query: Query::region(&format!("r{index}")).unwrap(),
            literal: Query::any(literals.chain(["{}".into()]).map(|text| text.parse().unwrap())).unwrap(),
            seen: regions[index].iter().copied().map(Some).collect(),
        }
    }

    fn new(g: &mut Gen, regions: &[Vec<Interval<u32>>], depth: usize) -> Self {
        if depth == 0 {
            return Self::leaf(g, regions);
        }
        if below(g, 3) == 0 {
            return Self::of_rows(g, regions, depth);
        }
        let (shape, k) = (below(g, 12), pick(g, &[0, 0, 1, 2, 4, u64::MAX]));
        let count = match shape {
            0..=5 => 1 + below(g, 3),
            6..=8 => 2 + below(g, 3),
            _ => 2,
        };
        let part = |g: &mut Gen| {
            let depth = below(g, depth);
            Self::new(g, regions, depth)
        };
        let parts: Vec<Self> = (0..count).map(|_| part(g)).collect();
        let gaps =
            [0; 3].map(|_| pick(g, &[Gap::NONE, Gap::NONE, Gap::exactly(1), Gap::at_most(2), Gap::ANY]));
        let operator = pick(g, &operators(k));
        let build = |of: fn(&Self) -> &Query| {
            let all: Vec<Query> = parts.iter().map(|part| of(part).clone()).collect();
            let rest = all.iter().cloned().zip(gaps).skip(1).map(|(operand, gap)| Gapped { gap, operand });
            let query = match shape {
                0..=2 => Query::any(all),
                3 => Query::join(all),
                4 | 5 => Query::block_with_gaps(all[0].clone(), rest),
                6 | 7 => Query::near(k, all),
                8 => Query::ordered_near(k, all),
                _ => Query::apply(operator, all[0].clone(), all[1].clone()),
            };
            query.unwrap()
        };
        let lists: Vec<Vec<Span<u32>>> = parts.iter().map(|part| part.seen.clone()).collect();
        let minimal = |list: &[Span<u32>]| completion().antichain(list.iter().copied());
        use Operator::*;
        let value = match (shape, operator) {
            (0..=3, _) => minimal(&lists.concat()),
            (4 | 5, _) => each_choice(&lists, |tuple| definitions::chain(tuple, &gaps)),
            (6..=8, _) => each_choice(&lists, |tuple| near(k, shape == 8, tuple)),
            (_, Join | SymmetricDifference) => {
                definitions::binary(operator, &minimal(&lists[0]), &minimal(&lists[1]))
            }
            (_, NotContaining | NotContainedIn | NotStrictlyContaining | NotOverlapping | NotCloseTo(_)) => {
                let passes = |i, j| !definitions::binary(operator, &minimal(&[i]), &minimal(&[j])).is_empty();
                completion()
                    .antichain(lists[0].iter().copied().filter(|&i| lists[1].iter().all(|&j| passes(i, j))))
            }
            _ => each_choice(&lists, |pair| definitions::binary(operator, &pair[0], &pair[1])),
        };
        let seen = if shape <= 2 { lists.concat() } else { value.iter().copied().collect() };
        Self { query: build(|part| &part.query), literal: build(|part| &part.literal), seen }
    }
}

#[test]
fn operators_see_every_alternative_and_every_nested_region() {
    fn property(Case { regions, tree }: Case) {
        let want = dense(&completion().antichain(tree.seen));
        assert_eq!(tree.query.to_string().parse().as_ref(), Ok(&tree.query));
        let mut evaluator = Evaluator::new();

        let plan = Plan::new(&tree.query).unwrap();
        let layers: Vec<_> = regions.iter().map(|region| Dense::layers(region.iter().copied())).collect();
        let layers_of = |term: TermId| {
            let Term::Region(name) = &plan.terms()[term.index()] else { unreachable!() };
            layers[name[1..].parse::<usize>().unwrap()].iter().map(Dense::view)
        };
        assert_eq!(evaluator.run_nested(&plan, WORDS, layers_of).unwrap(), want, "{}", tree.query);

        let plan = Plan::new(&tree.literal).unwrap();
        assert_eq!(evaluator.run(&plan, WORDS, |_| unreachable!()).unwrap(), want, "{}", tree.literal);
        assert_eq!(evaluator.trace(&plan, WORDS, |_| unreachable!()).unwrap().witnesses(), want);

        let calculate =
            |source: String| Expression::parse(&source).unwrap().evaluate(Domain::with_len(WORDS.into()));
        assert_eq!(calculate(tree.literal.to_string()), calculate(want.to_string()), "{}", tree.literal);
    }
    check(5000, property as fn(_));
}

#[test]
fn the_cost_of_a_block_is_not_the_product_of_its_alternatives() {
    let operands = vec![r#"any(a, "a a", "a b", b)"#; 40].join(", ");
    let text = format!("x {} y", ["a b a a b a"; 10].join(" "));
    assert_eq!(search(&format!("block(x, {operands}, y)"), &text), "{[0..61]}");
    assert_eq!(search(&format!("ordered_near(1, x, {operands}, y)"), &text), "{[0..61]}");
}

#[test]
fn a_filter_decides_against_many_alternatives_as_against_each() {
    let g = &mut Gen::from_size_and_seed(100, 3);
    let list = |g: &mut Gen| -> Vec<Span<u32>> {
        let span = |g: &mut Gen| {
            let left = below(g, 40) as u32;
            Interval::new(left, left + pick(g, &[0, 0, 1, 2, 6])).ok().filter(|_| below(g, 40) > 0)
        };
        (0..3 + below(g, 6)).map(|_| span(g)).collect()
    };
    let literal = |span: Span<u32>| dense(&completion().antichain([span])).to_string();
    let any =
        |list: &[Span<u32>]| Query::any(list.iter().map(|&span| literal(span).parse().unwrap())).unwrap();
    for _ in 0..100 {
        let (a, b) = (list(g), list(g));
        for operator in operators(1) {
            use Operator::*;
            let relates = |i, j| {
                !definitions::binary(operator, &completion().antichain([i]), &completion().antichain([j]))
                    .is_empty()
            };
            let passes = |&i: &Span<u32>| match operator {
                NotContaining | NotContainedIn | NotStrictlyContaining | NotOverlapping | NotCloseTo(_) => {
                    b.iter().all(|&j| relates(i, j))
                }
                _ => b.iter().any(|&j| relates(i, j)),
            };
            if !matches!(operator, Join | Meet | SymmetricDifference | Ordered | Block | Near(_)) {
                let query = Query::apply(operator, any(&a), any(&b)).unwrap();
                let want = dense(&completion().antichain(a.iter().copied().filter(passes)));
                assert_eq!(search(&query.to_string(), &"x ".repeat(50)), want.to_string(), "{query}");
            }
        }
    }
}

#[test]
fn a_repeat_may_have_any_count_but_not_any_number_of_rows() {
    let (most, text) = (u64::MAX, format!("x {}y a", "a ".repeat(50)));
    assert_eq!(search(&format!("block(x, repeat(1, {most}, a), y)"), &text), "{[0..51]}");
    assert_eq!(search(&format!("repeat({most}, {most}, a)"), &text), "{}");
    let positions = Dense::minimized(0..6000u32);
    let run = |query: String| {
        Evaluator::new()
            .run(&crate::document::plan(&query), 6000, |_| positions.view())
            .map(|it| it.to_string())
    };
    assert_eq!(run(format!("merged(repeat(3, {most}, a))")).unwrap(), "{[0..5999]}");
    assert_eq!(run("repeat(6000, 6000, a)".into()), Err(RunError::TooManyRows));
    assert_eq!(Query::phrase("a").repeat(2, 1), Err(BuildError::ReversedCounts));
}
