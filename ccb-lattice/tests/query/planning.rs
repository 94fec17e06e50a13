use ccb_lattice::query::{Analyzer, Evaluator, Plan, PlanError, Query, Requirement, Slot, Term};

use crate::document::{plan, run};

/// Removes "the", and lets "car" be "auto" too.
struct Index;

impl Analyzer for Index {
    fn analyze(&self, text: &str) -> Vec<Slot> {
        let slot = |word: &str| match word {
            "the" => Slot::Removed,
            "car" => Slot::AnyOf(vec!["car".into(), "auto".into()]),
            "wax" => Slot::Alternatives(vec![self.analyze("wash"), self.analyze("wash my")]),
            _ => Slot::Word(word.into()),
        };
        text.split(' ').map(slot).collect()
    }
}

#[test]
fn removed_words_and_synonyms() {
    let cases = [
        ("\"wash the car\"", "{[0..2]}"),
        ("block(wash, the, car)", "{[0..2]}"),
        ("block(wash, \"the car\")", "{[0..2]}"),
        ("\"the wash the\"", "{[0],[3]}"),
        ("the car", "{[2],[4]}"),
        ("the OR car", "{[2],[4]}"),
        ("near(1, the, car)", "{[2],[4]}"),
        ("atleast(2, the, car)", "{[2],[4]}"),
        ("atleast(3, the, car)", "{}"),
        ("car - the", "{[2],[4]}"),
        ("the", "{}"),
        ("block(wash, \"the car\" OR \"the bus\")", "{[0..2]}"),
        ("block(wash, \"the car\" OR bus)", "{[0..2]}"),
        ("block(\"wash the\" OR bus, car)", "{[0..2]}"),
        ("block(wash, the < car)", "{[0..2]}"),
        ("block(wash, the OR bus, car)", "{[0..2]}"),
        ("block(wax, car)", "{[0..2],[3..4]}"),
        ("block(wash, any(\"the car\", bus))", "{[0..2]}"),
        ("block(wash, any(\"the car\", \"the bus\"), wash)", "{[0..3]}"),
        ("ordered_near(0, wash, the, auto)", "{[0..2]}"),
        ("words(\"auto the wash\", max_gaps=0)", "{[0..2],[2..3]}"),
    ];
    for (query, want) in cases {
        let plan = Plan::with_analyzer(&Query::parse(query).unwrap(), &Index).unwrap();
        assert_eq!(run(&mut Evaluator::new(), &plan, "wash my auto wash car").to_string(), want, "{query}");
    }
}

#[test]
fn terms_are_listed_once_in_order() {
    let word = |text: &str| Term::Word(text.into());
    assert_eq!(
        plan("Well-known well-kn* /a\\/b/ @line KNOWN").terms(),
        [
            word("well"),
            word("known"),
            Term::Prefix("kn".into()),
            Term::Regex("a/b".into()),
            Term::Region("line".into())
        ]
    );
}

#[test]
fn text_without_a_word_is_an_error() {
    assert_eq!(Plan::new(&Query::phrase("?!")).unwrap_err(), PlanError::NoWords("?!".into()));
    assert_eq!(Plan::new(&Query::phrase("")).unwrap_err(), PlanError::NoWords(String::new()));
    assert_eq!(Plan::new(&Query::prefix("")).unwrap_err(), PlanError::NoWords(String::new()));
}

#[test]
fn requirements_name_what_a_match_needs() {
    fn show(requirement: &Requirement) -> String {
        let list = |parts: &[Requirement], symbol| {
            format!("({})", parts.iter().map(show).collect::<Vec<_>>().join(symbol))
        };
        match requirement {
            Requirement::Term(term) => term.index().to_string(),
            Requirement::All(parts) => list(parts, "&"),
            Requirement::Any(parts) => list(parts, "|"),
            other => format!("{other:?}"),
        }
    }
    let cases = [
        ("a < (b | c) < \"d a\"", "(0&(1|2)&3)"),
        ("(a b) - c", "(0&1)"),
        ("a NOT b", "0"),
        ("a OR NOT b", "Always"),
        ("atleast(2, a, b)", "(0&1)"),
        ("atleast(2, a, b, c) OR d", "((1&2)|(0&(1|2))|3)"),
    ];
    for (query, want) in cases {
        assert_eq!(show(&plan(query).requirement()), want, "{query}");
    }
    assert!(!plan("\"a _ b\"").needs_length() && plan("\"a _\"").needs_length());
}

#[test]
fn a_stop_word_is_kept_as_a_prefix() {
    let plan = Plan::with_analyzer(&Query::parse("the* \"wash the*\"").unwrap(), &Index).unwrap();
    assert_eq!(plan.terms(), [Term::Prefix("the".into()), Term::Word("wash".into())]);
}

#[test]
fn patterns_are_split_and_spelled_as_words_are() {
    let show = |term: &Term| match term {
        Term::Fuzzy { word, edits, .. } => format!("{word}~{edits}"),
        other => format!("{other:?}").replace('"', ""),
    };
    let cases = [
        ("Wom?n *ING un*able", "Wildcard(wom?n) Wildcard(*ing) Wildcard(un*able)"),
        ("\"Solar pan* * there?\"", "Word(solar) Prefix(pan) Word(there)"),
        ("well-kn?wn", "Word(well) Wildcard(kn?wn)"),
        ("ab~ abc~ abcdé~ abcdef~ \"the Harbor~1\"", "ab~0 abc~1 abcdé~1 abcdef~2 Word(the) harbor~1"),
        ("range(gt=\"A\")", "Range { low: Excluded(a), high: Unbounded }"),
    ];
    for (query, want) in cases {
        assert_eq!(plan(query).terms().iter().map(show).collect::<Vec<_>>().join(" "), want);
    }
}
