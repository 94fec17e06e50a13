//! A search of a collection finds what evaluating each document alone does.

use std::sync::LazyLock;

use ccb_lattice::memory::{AddError, MemoryIndex};
use ccb_lattice::query::{Evaluator, Plan, Query, RunError, Term};
use ccb_lattice::relevance::{self, InverseWidth, SnippetOptions};
use ccb_lattice::search::{Engine, SearchError, simple_words};
use ccb_lattice::{Backend, DenseRef, Interval};
use quickcheck::{Arbitrary, Gen};

use crate::document::plan;
use crate::index::{Index, in_memory, matches, one_by_one};
use crate::random::{below, check, pick};
use crate::trees::Case;

#[derive(Clone, Debug)]
struct AnyQuery(Query);

impl Arbitrary for AnyQuery {
    fn arbitrary(g: &mut Gen) -> Self {
        Self(Case::<false>::tree(g, "", 3).query)
    }
}

fn text(g: &mut Gen, lengths: &[usize], words: &[&str]) -> String {
    (0..pick(g, lengths)).map(|_| pick(g, words)).collect::<Vec<_>>().join(" ")
}

#[derive(Clone, Debug)]
struct Texts(Vec<String>);

impl Arbitrary for Texts {
    /// Their lengths are around the sizes of slots.
    fn arbitrary(g: &mut Gen) -> Self {
        let lengths = &[0, 0, 1, 2, 3, 4, 7, 8, 15, 16][..3 + below(g, 8)];
        Self((0..below(g, 12)).map(|_| text(g, lengths, &["a", "a", "b", "b", "c", "ab", "x"])).collect())
    }
}

fn agree(texts: &[String], step: u32, indexes: (&MemoryIndex, &Index), plan: &Plan, evaluator: Evaluator) {
    let (want, mut engine) = (one_by_one(texts, step, plan), Engine::from(evaluator));
    assert!(matches(&mut engine, indexes.0, plan).unwrap() == want, "in memory");
    assert!(matches(&mut engine, indexes.1, plan).unwrap() == want, "through the trait");
    let mut each = Vec::new();
    let mut rest = engine.search(indexes.0, plan).unwrap();
    let skipped = usize::from(texts.len() % 2 == 1 && rest.next_match().unwrap().is_some());
    rest.for_each_witness(|document, witness| each.push((document, witness))).unwrap();
    let all = want[skipped..].iter().flat_map(|(document, witnesses)| {
        let intervals = witnesses.intervals().map(Some).chain(witnesses.is_top().then_some(None));
        intervals.map(|witness| (*document, witness))
    });
    assert!(each.into_iter().eq(all), "by witness");
    assert_eq!(engine.count(indexes.0, plan).unwrap() as usize, want.len());
    assert_eq!(engine.count(indexes.1, plan).unwrap() as usize, want.len());
}

#[test]
fn small_collections_match_as_their_documents_do() {
    fn property(query: AnyQuery, Texts(texts): Texts) {
        let indexes = (&in_memory(&texts, 1), &Index::new(&texts, 1));
        let backends: Vec<_> = Backend::available().collect();
        let evaluator = Evaluator::new().with_backend(backends[texts.len() % backends.len()]);
        agree(&texts, 1, indexes, &Plan::new(&query.0).unwrap(), evaluator);
    }
    check(4000, property as fn(_, _));
}

/// Rare words make the planner narrow the others, and there are several windows and batches.
#[test]
fn large_collections_with_rare_words_match_as_their_documents_do() {
    type Collection = (Vec<String>, MemoryIndex);
    static COLLECTIONS: LazyLock<Vec<Collection>> = LazyLock::new(|| {
        let g = &mut Gen::from_size_and_seed(100, 1);
        let shapes = [
            (["a", "b", "c"], 2600, &[0, 3, 9, 20][..]),
            (["c", "b", "a"], 300, &[9, 30]),
            (["a", "c", "b"], 3, &[2000]),
        ];
        let collection = |([common, middling, rare], documents, lengths): ([&str; 3], usize, &[usize])| {
            let words = [&[common; 200][..], &["x"; 150], &[middling; 30], &["ab"; 3], &[rare]].concat();
            let distinct: Vec<_> = (0..documents.min(300)).map(|_| text(g, lengths, &words)).collect();
            let texts: Vec<_> =
                (0..documents).map(|index| distinct[index * 7 % distinct.len()].clone()).collect();
            let index = in_memory(&texts, 1);
            (texts, index)
        };
        shapes.map(collection).into()
    });
    thread_local!(static OWN: Vec<Index> = COLLECTIONS.iter().map(|(texts, _)| Index::new(texts, 1)).collect());
    fn property(query: AnyQuery) {
        let plan = Plan::new(&query.0).unwrap();
        OWN.with(|own| {
            for ((texts, memory), own) in COLLECTIONS.iter().zip(own) {
                agree(texts, 1, (memory, own), &plan, Evaluator::new());
                own.read.take();
            }
        });
    }
    check(60, property as fn(_));
}

#[test]
fn collections_may_have_more_positions_than_32_bits_count() {
    fn property(query: AnyQuery, Texts(texts): Texts) {
        let plan = Plan::new(&query.0).unwrap();
        if plan.needs_length() || plan.terms().iter().any(|term| matches!(term, Term::Region(_))) {
            return;
        }
        for step in [1 << 24, (1 << 28) - 1] {
            agree(
                &texts,
                step,
                (&in_memory(&texts, step), &Index::new(&texts, step)),
                &plan,
                Evaluator::new(),
            );
        }
    }
    check(1500, property as fn(_, _));
}

#[test]
fn a_memory_limit_counts_one_document_and_not_its_batch() {
    let texts = vec!["a b ".repeat(20); 3000];
    let indexes = (&in_memory(&texts, 1), &Index::new(&texts, 1));
    agree(&texts, 1, indexes, &plan("(a < b) OR (b < a)"), Evaluator::new().with_memory_limit(1 << 14));
    let mut engine = Engine::from(Evaluator::new().with_memory_limit(64));
    assert_eq!(engine.count(indexes.0, &plan("a < b")), Err(SearchError::Run(RunError::MemoryLimit(64))));
}

#[test]
fn no_position_is_read_where_a_rarer_operand_is_missing() {
    let mut texts = vec!["a b a b".to_owned(); 5000];
    for (document, text) in [(7, "a c b"), (2500, "c a"), (3000, "d e a b"), (4999, "b a c d")] {
        texts[document] = text.to_owned();
    }
    let index = Index::new(&texts, 1);
    let cases: [(&str, &[u32]); 5] = [
        ("containing(maxwidth(9, a b), c)", &[7, 4999]),
        ("(a OR b) < (c OR e)", &[7, 2500, 3000, 4999]),
        ("(c OR e) < (d OR absent)", &[3000, 4999]),
        ("atleast(2, c, d, e) < a", &[3000, 4999]),
        ("not_containing(a < c, b)", &[7, 2500, 4999]),
    ];
    for (query, want) in cases {
        assert_eq!(
            matches(&mut Engine::new(), &index, &plan(query)).unwrap(),
            one_by_one(&texts, 1, &plan(query))
        );
        let mut read = index.read.take();
        read.sort_unstable();
        read.dedup();
        assert_eq!(read, want, "{query}");
    }
    assert_eq!(Engine::new().count(&index, &plan("a AND (c OR NOT b)")), Ok(3));
    assert!(index.read.take().is_empty());
}

#[test]
fn a_faulty_index_gives_an_error() {
    let texts = ["a b", "b a", "a b"].map(str::to_owned);
    let search = |query: &str, spoil: fn(&mut Index)| {
        let mut index = Index::new(&texts, 1);
        spoil(&mut index);
        let found = matches(&mut Engine::new(), &index, &plan(query))?;
        Ok(found.iter().map(|(document, witnesses)| format!("{document}{witnesses}")).collect::<String>())
    };
    assert_eq!(search("a < b", |index| index.deleted = vec![0]), Ok("2{[0..1]}".into()));
    assert_eq!(search("NOT c", |index| index.deleted = vec![0, 2]), Ok("1{[]}".into()));
    assert_eq!(search("a", |index| index.broken = Some(1)), Err(SearchError::Postings(std::fmt::Error)));
    assert_eq!(search("@verse", |_| {}), Err(SearchError::UnknownRegion("verse".into())));
    assert_eq!(search("a", |index| index.lengths.truncate(2)), Err(SearchError::UnknownDocument(2)));
    let short = search("\"a _\"", |index| index.lengths[1] = 1);
    assert!(matches!(short, Err(SearchError::Run(RunError::PastTheEnd { position: 1, words: 1, .. }))));
    let unsorted = search("c", |index| drop(index.words.insert("c".into(), vec![(1, vec![1, 0, 1])])));
    assert_eq!(unsorted, Ok("1{[0],[1]}".into()));
}

#[test]
fn the_best_are_the_first_of_all_by_score() {
    fn property(query: AnyQuery, Texts(texts): Texts) {
        let plan = Plan::new(&query.0).unwrap();
        let score = |(document, witnesses): &(u32, ccb_lattice::Dense<u32>)| {
            (*document, relevance::score(&InverseWidth, witnesses.view()))
        };
        let mut want: Vec<_> = one_by_one(&texts, 1, &plan).iter().map(score).collect();
        want.sort_by(|a, b| b.1.total_cmp(&a.1));
        for count in [0, 3, usize::MAX] {
            let best = Engine::new().best(&Index::new(&texts, 1), &plan, &InverseWidth, count).unwrap();
            assert_eq!(
                best.iter().map(|hit| (hit.document, hit.score)).collect::<Vec<_>>(),
                want[..count.min(want.len())]
            );
        }
    }
    check(300, property as fn(_, _));
}

#[test]
fn snippets_mark_the_words_of_a_document() {
    let texts = ["Pease porridge hot", "Some like it hot, some like it COLD!"];
    let mut index = MemoryIndex::new();
    assert_eq!(texts.map(|text| index.add_text(text)), [Ok(0), Ok(1)]);
    let show = |document: u32, text: &str| {
        let (plan, options) = (plan("li* < cold"), SnippetOptions::default());
        let snippets =
            Engine::new().snippets(&index, &plan, document, text, &simple_words(text), 2, options)?;
        Ok(snippets.iter().flat_map(|snippet| snippet.highlights()).collect::<Vec<_>>())
    };
    assert_eq!(show(1, texts[1]), Ok(vec![23..27, 31..35]));
    assert_eq!(show(0, texts[0]), Ok(vec![]));
    assert_eq!(show(2, texts[0]), Err(SearchError::UnknownDocument(2)));
    assert!(matches!(show(1, texts[0]), Err(SearchError::Snippet(_))));
}

#[test]
fn an_index_in_memory_refuses_what_lies_outside_a_document() {
    let (mut index, region) = (MemoryIndex::new(), [Interval::new(0, 2).unwrap()]);
    assert_eq!(index.add_regions("item", region), Err(AddError::NoDocument));
    assert!(matches!(index.add_at(2, [(2, "a")]), Err(AddError::PastTheEnd { position: 2, length: 2, .. })));
    assert_eq!(index.add(["a", "b"]), Ok(0));
    assert!(matches!(index.add_regions("item", region), Err(AddError::PastTheEnd { position: 2, .. })));
    assert_eq!(index.add(["a", "b", "c"]), Ok(1));
    assert_eq!(index.add_regions("item", region), Ok(()));
    assert_eq!(index.add_regions("item", region), Err(AddError::RepeatedRegion("item".into())));
}

#[test]
fn a_wrong_length_is_an_error_and_a_huge_one_costs_nothing() {
    let (positions, mut evaluator) =
        (DenseRef::from_positions(&[3, 9]).unwrap(), Evaluator::new().with_memory_limit(1 << 12));
    for query in ["\"a _\"", "\"_ a\"", "extend(0, 1, a)"] {
        let short = evaluator.run(&plan(query), 9, |_| positions);
        assert!(matches!(short, Err(RunError::PastTheEnd { position: 9, words: 9, .. })), "{query}");
        assert_eq!(evaluator.run(&plan(query), u32::MAX, |_| positions).unwrap().cardinality(), 2, "{query}");
    }
}

#[test]
fn a_disjoint_of_many_windows_passes_over_documents_that_are_too_short() {
    let mut texts = vec!["x a x x x x x x x x x x".to_owned(); 2000];
    texts[1500] = format!("a{}", " x".repeat(54));
    let windows: Vec<_> = (2..=10).map(|width| format!("windows({width})")).collect();
    let plan = plan(&format!("disjoint(a, {})", windows.join(", ")));
    let found = matches(&mut Engine::new(), &in_memory(&texts, 1), &plan).unwrap();
    assert_eq!(format!("{found:?}"), "[(1500, {[0..54]})]");
}
