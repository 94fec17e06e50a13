use std::cell::Cell;
use std::convert::Infallible;

use ccb_lattice::Interval;
use ccb_lattice::memory::{MemoryIndex, MemoryList};
use ccb_lattice::query::Plan;
use ccb_lattice::relevance::{Bm25, Bm25Scorer, SnippetOptions, Statistics};
use ccb_lattice::search::{Engine, Postings, SearchError};

use crate::collection::*;
use crate::interval;

fn index(texts: &[String]) -> MemoryIndex {
    let mut index = MemoryIndex::new();
    for text in texts {
        index.add_text(text).unwrap();
        index.add_regions("title", length(text).checked_sub(1).map(|last| interval(0, last.min(2)))).unwrap();
    }
    index
}

/// A user's index with few of the provided methods, and every seventh document deleted. It counts what is read.
struct Foreign<'a>(&'a MemoryIndex, Cell<usize>);

impl Postings for Foreign<'_> {
    type List<'a>
        = MemoryList<'a>
    where
        Self: 'a;
    type Error = Infallible;

    fn documents(&self) -> u32 {
        self.0.documents()
    }
    fn length(&self, document: u32) -> Result<u32, Infallible> {
        self.0.length(document)
    }
    fn word_from(&self, start: &str) -> Result<Option<String>, Infallible> {
        self.0.word_from(start)
    }
    fn open(&self, word: &str) -> Result<Option<MemoryList<'_>>, Infallible> {
        self.0.open(word)
    }
    fn frequency(&self, list: &MemoryList<'_>) -> u32 {
        self.0.frequency(list)
    }
    fn seek(&self, list: &mut MemoryList<'_>, document: u32) -> Result<Option<u32>, Infallible> {
        self.0.seek(list, document)
    }
    fn positions(&self, list: &mut MemoryList<'_>, out: &mut Vec<u32>) -> Result<(), Infallible> {
        self.1.update(|reads| reads + 1);
        self.0.positions(list, out).map(|()| out.reverse())
    }
    fn open_region(&self, name: &str) -> Result<Option<MemoryList<'_>>, Infallible> {
        self.0.open_region(name)
    }
    fn regions(&self, list: &mut MemoryList<'_>, out: &mut Vec<Interval<u32>>) -> Result<(), Infallible> {
        self.0.regions(list, out)
    }
    fn is_deleted(&self, document: u32) -> bool {
        document.is_multiple_of(7)
    }
}

type Ranking = Vec<(u32, f64)>;

fn sorted(mut ranking: Ranking) -> Ranking {
    ranking.sort_by(|one, other| other.1.total_cmp(&one.1).then(one.0.cmp(&other.0)));
    ranking
}

fn score_all(plan: &Plan, scorer: &Bm25Scorer, texts: &[String]) -> Ranking {
    let score = |(document, text): (u32, &String)| {
        Some((document, scorer.score(length(text), &evidence(plan, text)?)))
    };
    sorted((0..).zip(texts).filter_map(score).collect())
}

fn best(
    postings: &impl Postings<Error = Infallible>,
    plan: &Plan,
    scorer: &Bm25Scorer,
    count: usize,
) -> Ranking {
    let hits = Engine::new().most_relevant(postings, plan, scorer, count).unwrap();
    hits.iter().map(|hit| (hit.document, hit.score)).collect()
}

#[test]
fn the_best_are_those_of_scoring_all() {
    let g = &mut generator();
    let texts: Vec<_> = (0..450).map(|_| random_text(g, 12)).collect();
    let index = index(&texts);
    let foreign = Foreign(&index, Cell::new(0));
    for round in 0..50 {
        let query = if round % 2 == 0 { random_union(g) } else { random_query(g, 2) };
        let plan = plan(&query);
        let statistics = statistics(&plan, &texts);
        assert_eq!(Engine::new().statistics(&index, &plan).as_ref(), Ok(&statistics), "{query}");
        assert_eq!(Engine::new().statistics(&foreign, &plan).as_ref(), Ok(&statistics), "{query}");
        let parameters = if round % 5 == 4 { Bm25::new(0.0, 1.0, 3.0).unwrap() } else { Bm25::default() };
        let scorer = parameters.scorer(&plan, &statistics).unwrap();
        let all = score_all(&plan, &scorer, &texts);
        for count in [0, 1, 10, usize::MAX] {
            assert_eq!(best(&index, &plan, &scorer, count), all[..count.min(all.len())], "{query}");
            let alive = all.iter().copied().filter(|hit| !foreign.is_deleted(hit.0));
            assert_eq!(best(&foreign, &plan, &scorer, count), Vec::from_iter(alive.take(count)), "{query}");
        }
    }
}

#[test]
fn a_document_too_long_to_share_a_batch_is_ranked_with_the_others() {
    let mut index = MemoryIndex::new();
    for length in [3, 1 << 28, 5, 4, u32::MAX, 2] {
        index.add_at(length, [(0, "a"), (length - 1, "b")]).unwrap();
    }
    let plan = plan("a OR b");
    let scorer = Bm25::default().scorer(&plan, &Engine::new().statistics(&index, &plan).unwrap()).unwrap();
    assert_eq!(
        best(&index, &plan, &scorer, 9).iter().map(|hit| hit.0).collect::<Vec<_>>(),
        [5, 0, 3, 2, 1, 4]
    );
}

#[test]
fn a_frequent_word_is_hardly_read_once_a_rare_one_fills_the_top() {
    let texts: Vec<_> =
        (0..5000).map(|number| if number % 100 == 1 { "a b" } else { "a x" }.to_owned()).collect();
    let (index, plan) = (index(&texts), plan("a OR b"));
    let foreign = Foreign(&index, Cell::new(0));
    assert_eq!(best(&foreign, &plan, &scorer(&plan, &texts), 1)[0].0, 1);
    assert!(foreign.1.get() < 500, "{} reads", foreign.1.get());
}

#[test]
fn shards_with_merged_statistics_rank_as_one_index() {
    let g = &mut generator();
    let texts: Vec<_> = (0..150).map(|number| random_text(g, 3 + number / 5)).collect();
    let shards = [0..0, 0..20, 20..150].map(|part| (part.start as u32, index(&texts[part])));
    for round in 0..30 {
        let plan = plan(&if round % 2 == 0 { random_union(g) } else { random_query(g, 2) });
        let mut merged = Statistics::default();
        // An index without documents knows no region.
        let shards =
            &shards[usize::from(plan.terms().contains(&ccb_lattice::query::Term::Region("title".into())))..];
        shards
            .iter()
            .for_each(|(_, shard)| merged.merge(&Engine::new().statistics(shard, &plan).unwrap()).unwrap());
        let shared = Bm25::default().scorer(&plan, &merged).unwrap();
        let hits = shards.iter().flat_map(|(first, shard)| {
            best(shard, &plan, &shared, 5).into_iter().map(move |(document, score)| (first + document, score))
        });
        let whole = score_all(&plan, &scorer(&plan, &texts), &texts);
        assert!(sorted(hits.collect()).iter().take(5).eq(whole.iter().take(5)), "{plan:?}");
    }
}

#[test]
fn a_hit_is_explained_and_shown() {
    let texts = ["x".to_owned(), "a x x b a".to_owned()];
    let (index, plan, mut engine) = (index(&texts), plan("a OR b"), Engine::new());
    let scorer = scorer(&plan, &texts);
    let explanation = engine.explain(&index, &plan, &scorer, 1).unwrap().unwrap();
    assert_eq!([(1, explanation.score)], score_all(&plan, &scorer, &texts)[..]);
    assert_eq!(engine.explain(&index, &plan, &scorer, 0), Ok(None));
    assert_eq!(engine.explain(&index, &plan, &scorer, 2), Err(SearchError::UnknownDocument(2)));
    let excerpts = engine.excerpts(&index, &plan, &scorer, 1, 1, SnippetOptions::default()).unwrap();
    assert_eq!(excerpts[0].highlights(), [3, 4]);
}
