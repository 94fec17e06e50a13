use ccb_lattice::query::{Evaluator, Plan};
use ccb_lattice::{Dense, Interval};

use crate::document::{length, plan, positions, run};
use crate::random::check;
use crate::trees::Case;

fn marked(plan: &Plan, text: &str, witness: Interval<u32>) -> Vec<u32> {
    let positions = positions(plan, text);
    let trace = Evaluator::new().trace(plan, length(text), |term| positions[term.index()].view()).unwrap();
    let occurrences = trace.occurrences(witness);
    assert!(occurrences.iter().all(|word| positions[word.term.index()].contains(word.position.into())));
    occurrences.iter().map(|word| word.position).collect()
}

#[test]
fn the_marked_words_are_enough_for_the_witness() {
    fn property(case: Case<true>) {
        let plan = Plan::new(&case.query).unwrap();
        for &witness in case.value.iter().flatten() {
            let marked = marked(&plan, &case.text, witness);
            assert!(marked.iter().all(|&at| witness.contains(at.into())));
            let words = (0..)
                .zip(case.text.split(' '))
                .map(|(at, word)| if marked.contains(&at) { word } else { "x" });
            let rest = run(&mut Evaluator::new(), &plan, &words.collect::<Vec<_>>().join(" "));
            assert!(Dense::minimized([witness]) <= rest, "{witness} from {marked:?}");
        }
    }
    check(1500, property as fn(_));
}

#[test]
fn only_the_words_that_took_part_are_marked() {
    let cases: [(&str, &str, [u32; 2], &[u32]); 19] = [
        ("near(1, a, b, c)", "c x a b", [0, 3], &[0, 2, 3]),
        ("ordered_near(2, a, b, c)", "a b b x c", [0, 4], &[0, 1, 4]),
        ("block(c, any(a, \"a b\"), c)", "c a b c", [0, 3], &[0, 1, 2, 3]),
        ("near(1, any(a, a < b), c)", "a x x b x c", [0, 5], &[0, 3, 5]),
        ("a < b < c", "a b b a c", [0, 4], &[0, 1, 4]),
        ("a b c", "a b b c", [0, 3], &[0, 1, 3]),
        ("block(a, gap(0, 4), b OR c, d)", "a b x c d", [0, 4], &[0, 3, 4]),
        ("\"a _ a\"", "a a a", [0, 2], &[0, 2]),
        ("near(3, a, \"b c\")", "b c b a", [0, 3], &[0, 1, 3]),
        ("disjoint(a, a, \"a b\")", "a b a b a", [0, 4], &[0, 1, 2, 4]),
        ("atleast(2, a, b, c)", "c x a b", [0, 2], &[0, 2]),
        ("containing(@pair, a)", "b b x a", [2, 3], &[3]),
        ("containing(a < b, c)", "a c c b", [0, 3], &[0, 1, 2, 3]),
        ("close_to(1, a, b)", "a b", [0, 0], &[0]),
        ("(a b) - c", "a x b c", [0, 2], &[0, 2]),
        ("extend(2, 1, a)", "a x x a x", [1, 4], &[3]),
        ("symdiff(a, b) NOT c", "a b", [1, 1], &[1]),
        ("block(a, gap(1, 1), NOT c, gap(1, 1), b)", "a b b b", [0, 3], &[0, 3]),
        ("a b", "a x b", [0, 1], &[]),
    ];
    for (query, text, [left, right], want) in cases {
        assert_eq!(marked(&plan(query), text, Interval::new(left, right).unwrap()), want, "{query}");
    }
}
