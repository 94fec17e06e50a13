use ccb_lattice::query::{Evaluator, Plan};
use ccb_lattice::relevance::{Bm25, scored_terms};

use crate::collection::*;

/// The formula in the documentation of `Bm25`, for a union of terms.
fn by_definition(plan: &Plan, texts: &[String], text: &str, proximity: f64) -> f64 {
    let lists: Vec<Vec<u32>> =
        plan.terms().iter().map(|term| positions(term, text).lefts().to_vec()).collect();
    let total = texts.len() as f64;
    let average = texts.iter().map(|text| f64::from(length(text))).sum::<f64>() / total;
    let k = 1.2 * (0.25 + 0.75 * f64::from(length(text)) / average);
    let part = |(i, own): (usize, &Vec<u32>)| {
        let n = texts.iter().filter(|text| !positions(&plan.terms()[i], text).is_bottom()).count() as f64;
        let others = || lists.iter().enumerate().filter(move |&(j, _)| j != i);
        let mut c = 0.0;
        for (j, other) in others() {
            for (p, q) in own.iter().flat_map(|&p| other.iter().map(move |&q| (p, q))) {
                let is_minimal = !own.iter().chain(other).any(|&at| p.min(q) < at && at < p.max(q));
                if is_minimal && (1..8).contains(&p.abs_diff(q)) {
                    c += 1.0 / (f64::from(p.abs_diff(q).pow(2)) * i.abs_diff(j) as f64);
                }
            }
        }
        let holds_both =
            |&width: &u32| own[0] < width && others().any(|(_, other)| other.iter().any(|&at| at < width));
        let lead = (1..=length(text)).find(holds_both).map_or(f64::INFINITY, f64::from);
        let (f, idf) = (own.len() as f64, (1.0 + (total - n + 0.5) / (n + 0.5)).ln());
        2.2 * idf * (f / (f + k) + proximity * (c / (c + k) + 10.0 / (10.0 + lead)))
    };
    lists.iter().enumerate().filter(|(_, own)| !own.is_empty()).map(part).sum()
}

#[test]
fn a_union_scores_by_the_formula() {
    let g = &mut generator();
    let texts: Vec<_> = (0..20).map(|_| random_text(g, 30)).collect();
    for proximity in [0.4, 0.4, 0.0].repeat(12) {
        let plan = plan(&random_union(g));
        let scorer =
            Bm25::new(1.2, 0.75, proximity).unwrap().scorer(&plan, &statistics(&plan, &texts)).unwrap();
        for text in &texts {
            let score = scorer.score(length(text), &evidence(&plan, text).unwrap_or_default());
            assert!(
                (score - by_definition(&plan, &texts, text, proximity)).abs() < 1e-9,
                "{plan:?} in {text}"
            );
        }
    }
}

#[test]
fn evidence_is_found_for_just_the_matches_and_its_score_is_bounded_and_explained() {
    let g = &mut generator();
    let texts: Vec<_> = (0..15).map(|_| random_text(g, 20)).collect();
    for round in 0..300 {
        let query = if round % 4 == 0 { random_union(g) } else { random_query(g, 3) };
        let (plan, mut evaluator) = (plan(&query), Evaluator::new());
        let scorer = scorer(&plan, &texts);
        for text in &texts {
            let terms: Vec<_> = plan.terms().iter().map(|term| positions(term, text)).collect();
            let (words, evidence) = (length(text), evidence(&plan, text));
            let witnesses = evaluator.run(&plan, words, |term| terms[term.index()].view()).unwrap();
            assert_eq!(evidence.is_none(), witnesses.is_bottom(), "{query} in {text}");

            let explanation = scorer.explain(words, &evidence.unwrap_or_default());
            assert_eq!(explanation.score, explanation.terms.iter().map(|term| term.score()).sum::<f64>());
            let frequencies =
                scored_terms(&plan).into_iter().map(|id| (id, terms[id.index()].cardinality() as u32));
            assert!(explanation.score <= scorer.bound(words, frequencies), "{query} in {text}");
            for term in &explanation.terms {
                assert!(
                    term.score() <= scorer.term_bound(term.term, words, term.frequency),
                    "{query} in {text}"
                );
            }
        }
    }
}

/// Each term that counts, with how often.
fn counted(query: &str, text: &str) -> String {
    let plan = plan(query);
    let explanation = scorer(&plan, &[text]).explain(length(text), &evidence(&plan, text).unwrap());
    let terms =
        explanation.terms.iter().map(|term| format!("{}={}", term.name.replace("word:", ""), term.frequency));
    terms.collect::<Vec<_>>().join(" ")
}

#[test]
fn an_occurrence_counts_where_it_takes_part_in_the_match() {
    for (query, text, expected) in [
        ("a b", "a a a b", "a=3 b=1"),
        ("(a b) OR c", "a c", "c=1"),
        ("atleast(2, a, b, c)", "a c c", "a=1 c=2"),
        ("\"a b\"", "a b a x a b b", "a=2 b=2"),
        ("\"a b\" OR c", "b a c", "c=1"),
        ("\"a b\" OR a", "a b a b b a", "a=3 b=2"),
        ("near(1, a OR b, c)", "a c x x b x x b c", "a=1 b=1 c=2"),
        ("a*", "a ab x", "prefix:a=2"),
        ("contained_in(a OR b, @title)", "a b a a b", "a=2 b=1"),
        ("containing(@title, a)", "a x x a", "a=1"),
        ("not_contained_in(b, \"a b\")", "a b b", "b=1"),
        ("close_to(1, a < c, b)", "a b c", "a=1 c=1"),
        ("(a < c) - \"b b\"", "a b c", "a=1 c=1"),
        ("(a AND NOT b) OR c", "a b c", "c=1"),
        ("c OR NOT (a b)", "a c", "c=1"),
        ("NOT a", "b", ""),
        ("@title", "a", ""),
    ] {
        assert_eq!(counted(query, text), expected, "{query} in {text}");
    }
}

fn scores<const N: usize>(query: &str, texts: [&str; N]) -> [f64; N] {
    let plan = plan(query);
    let scorer = scorer(&plan, &texts);
    texts.map(|text| scorer.score(length(text), &evidence(&plan, text).unwrap()))
}

#[test]
fn what_is_negated_or_only_filters_changes_no_score() {
    let texts = ["a b x a", "x b a x x x", "a x x"];
    for query in ["(a OR b) AND NOT c", "NOT c AND (a OR b)", "(a OR b) - \"b b\"", "close_to(9, a OR b, x)"]
    {
        assert_eq!(scores(query, texts), scores("a OR b", texts), "{query}");
    }
}

#[test]
fn rare_frequent_close_and_early_words_and_short_documents_come_first() {
    let far = format!("a{0} b{0} c", " x".repeat(20));
    let close = format!("{}a b c", "x ".repeat(40));
    for (query, texts) in [
        ("a OR b", ["b x", "a x", "a x x"]),
        ("a", ["a a a", "a a x", "a x x"]),
        ("a OR b OR c", ["a c x x x", "a x c x x", "a x x x c"]),
        ("a OR b OR c", [&close, &far, "a"]),
        ("a b", ["a b x x", "x a b x", "x x a b"]),
    ] {
        assert!(scores(query, texts).is_sorted_by(|one, next| one > next), "{query} in {texts:?}");
    }
}

#[test]
fn an_explanation_reads_as_text() {
    let plan = plan("a OR b");
    let explanation = scorer(&plan, &["a b", "x x"]).explain(2, &evidence(&plan, "a b").unwrap());
    // idf = ln 2 and K = 1.2, so the parts are ln 2 times 1, 0.4 and 2.2 · 0.4 · 10/12.
    let parts = "(in 1, idf 0.693): 0.693 for frequency 1, 0.277 for closeness 1.000, 0.508 for lead 2";
    let head = "2.957 at length 2, where 2 documents average 2.0";
    assert_eq!(
        explanation.to_string(),
        format!("{head}\n  1.479 for word:a {parts}\n  1.479 for word:b {parts}")
    );
}
