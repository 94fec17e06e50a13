use ccb_lattice::query::Query;

use crate::definitions::operators;
use crate::document::search;

#[test]
fn the_rewrite_finds_what_was_hidden() {
    let (query, text) = ("now < block(buy, olive OR \"olive oil\", today)", "now buy olive oil today");
    let hidden = Query::parse(query).unwrap().hidden_alternative().unwrap();
    assert_eq!([hidden.short.to_string(), hidden.long.to_string()], ["olive", "\"olive oil\""]);
    assert_eq!([search(query, text), search(&hidden.rewrite.to_string(), text)], ["{}", "{[0..4]}"]);
    assert_eq!(search(&hidden.with_any.to_string(), text), "{[0..4]}");
    assert_eq!(hidden.with_any.hidden_alternative(), None);
    assert_eq!(hidden.rewrite.hidden_alternative(), None);
}

#[test]
fn only_shapes_that_lose_matches_are_named() {
    let cases = [
        ("block(buy, oil | \"olive oil\")", true),
        ("block(Olive | block(olive, oil), today)", true),
        ("block(buy, x | (oli* | olive-oil), today)", true),
        ("near(2, buy, olive | olive < oil)", true),
        ("block(buy, olive | \"olive oil\")", false),
        ("block(oil | \"olive oil\", today)", false),
        ("block(buy, any(x, olive | olive-oil), today)", true),
        ("ordered_near(2, buy, oil | olive-oil)", true),
        ("ordered_near(2, buy, olive | olive-oil)", false),
        ("near(2, buy, some, oil~1 | \"olive oil~1\")", true),
        ("block(buy, butter | \"olive oil\", today)", false),
        ("block(buy, olive | oli*, today)", false),
        ("buy < (olive | \"olive oil\") < today", false),
    ];
    for (query, hides) in cases {
        assert_eq!(Query::parse(query).unwrap().hidden_alternative().is_some(), hides, "{query}");
    }
}

#[test]
fn a_filter_gets_the_note_just_where_any_can_change_its_result() {
    let others = ["a", "b", "c", "a-b", "b-c", "a-b-c", "c-a"].map(Query::phrase);
    let words = || ["a", "a b", "c a"].map(Query::phrase);
    let [join, any] = [Query::join(words()), Query::any(words())].map(Result::unwrap);
    for (operator, is_first) in
        operators(0).into_iter().flat_map(|operator| [(operator, true), (operator, false)])
    {
        let build = |list: &Query, other: &Query| {
            let (a, b) = if is_first { (list, other) } else { (other, list) };
            Query::apply(operator, a.clone(), b.clone()).unwrap()
        };
        let differs = |other| {
            let differs_on = |text| {
                search(&build(&join, other).to_string(), text)
                    != search(&build(&any, other).to_string(), text)
            };
            ["a b c", "b c a b", "c a b c a"].into_iter().any(differs_on)
        };
        let is_noted = build(&join, &others[0]).hidden_alternative().is_some();
        assert_eq!(is_noted, others.iter().any(differs), "{operator:?} {is_first}");
    }
}
