use ccb_lattice::query::Query;

use crate::document::search;

#[test]
fn the_rewrite_finds_what_was_hidden() {
    let (query, text) = ("now < block(buy, olive OR \"olive oil\", today)", "now buy olive oil today");
    let hidden = Query::parse(query).unwrap().hidden_alternative().unwrap();
    assert_eq!([hidden.short.to_string(), hidden.long.to_string()], ["olive", "\"olive oil\""]);
    assert_eq!([search(query, text), search(&hidden.rewrite.to_string(), text)], ["{}", "{[0..4]}"]);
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
        ("block(buy, butter | \"olive oil\", today)", false),
        ("block(buy, olive | oli*, today)", false),
        ("buy < (olive | \"olive oil\") < today", false),
    ];
    for (query, hides) in cases {
        assert_eq!(Query::parse(query).unwrap().hidden_alternative().is_some(), hides, "{query}");
    }
}
