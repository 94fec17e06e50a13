//! Ordinary text as a query, and the names of regions.

use ccb_lattice::query::{Analyzer, MAX_BYTES, Plan, Query, RegionName, SimpleAnalyzer, Slot, Term};
use quickcheck::Gen;

use crate::document::{plan, search};
use crate::random::{below, pick};

fn words(query: &Query, analyzer: &dyn Analyzer) -> Vec<String> {
    let word = |term: &Term| if let Term::Word(word) = term { word.clone() } else { panic!("{term:?}") };
    Plan::with_analyzer(query, analyzer).unwrap().terms().iter().map(word).collect()
}

#[test]
fn any_text_means_any_of_its_words() {
    let g = &mut Gen::from_size_and_seed(10, 1);
    let pieces = ["a", "b", "NOT", " ", " ", "\"", "\\", "(", "*", "~", "@", "/", "—", "🐴", "_", ","];
    let document = ["a", "x", "b", "not", "ab"];
    for _ in 0..500 {
        let text: String = (0..below(g, 9)).map(|_| pick(g, &pieces)).collect();
        let query = Query::plain(&text);
        assert_eq!(query.to_string().parse().as_ref(), Ok(&query));
        let has = |word: &str| text.to_lowercase().split(|c: char| !c.is_alphabetic()).any(|it| it == word);
        let want: Vec<String> = (0..5).filter(|&at| has(document[at])).map(|at| format!("[{at}]")).collect();
        assert_eq!(
            search(&query.to_string(), &document.join(" ")),
            format!("{{{}}}", want.join(",")),
            "{text}"
        );
    }
}

#[test]
fn a_text_past_the_limits_of_the_language_keeps_every_word() {
    let all: Vec<String> = (0..120_000).map(|number| format!("word{number}")).collect();
    let text = all.join(", ");
    assert!(text.len() > MAX_BYTES);
    assert!(words(&Query::plain(&text), &SimpleAnalyzer) == all);
}

#[test]
fn function_words_count_only_if_there_are_no_others() {
    /// It does not index "um".
    struct English;
    impl Analyzer for English {
        fn analyze(&self, text: &str) -> Vec<Slot> {
            let removed = |slot| if slot == Slot::Word("um".into()) { Slot::Removed } else { slot };
            SimpleAnalyzer.analyze(text).into_iter().map(removed).collect()
        }

        fn is_function_word(&self, word: &str) -> bool {
            ["what", "is", "the"].contains(&word.to_lowercase().as_str())
        }
    }
    assert_eq!(words(&Query::plain("What is the tide, the moon?"), &&English), ["tide", "moon"]);
    assert_eq!(words(&Query::plain("Um, what is?"), &English), ["what", "is"]);
    assert_eq!(words(&Query::phrase("the tide"), &English), ["the", "tide"]);
}

#[test]
fn a_region_is_planned_under_its_canonical_name() {
    let cases = [
        ("@list-item", "list-item"),
        (r#"@"first name""#, "first name"),
        (r#"@"items[0]""#, "items[0]"),
        ("@w[pos=ADJ]", "w[pos=ADJ]"),
        (r#"@"w"[ pos = "ADJ" ]"#, "w[pos=ADJ]"),
        ("@a[xml:lang='en GB']", "a[xml:lang=en GB]"),
        ("@a[href=/x?y=(1,2)]", "a[href=/x?y=(1,2)]"),
        (r#"@"w[pos=ADJ]""#, r#""w[pos=ADJ]""#),
    ];
    for (source, canonical) in cases {
        assert_eq!(plan(&format!("containing({source}, a)")).terms()[0], Term::Region(canonical.into()));
    }
    for source in ["@a-", "@-a", "@a--b", "@a[b]", "@a[b=]", "@a[b^=c]", "@a[b=c", "@\"a", "@a[b=c][d=e]"] {
        assert!(Query::parse(source).is_err(), "{source}");
    }
}

#[test]
fn every_region_name_survives_printing_and_splitting() {
    let g = &mut Gen::from_size_and_seed(10, 2);
    let part = |g: &mut Gen| -> String {
        (0..below(g, 5))
            .map(|_| pick(g, &['a', 'é', '-', ' ', '"', '\\', '[', ']', '=', '\'', '“']))
            .collect()
    };
    for round in 0..3000 {
        let mut region = RegionName::new(&part(g));
        if round % 2 == 0 {
            region = region.with_attribute(&part(g), &part(g));
        }
        assert_eq!(RegionName::from_canonical(&region.to_string()), region);
        let query = Query::from(region);
        assert_eq!(query.to_string().parse(), Ok(query));
    }
}
