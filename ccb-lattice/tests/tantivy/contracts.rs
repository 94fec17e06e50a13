//! What Tantivy's `DocSet` promises, under any legal mix of calls.

use tantivy::query::{EnableScoring, Query};
use tantivy::{DocId, DocSet, SeekDangerResult, TERMINATED};

use crate::model::{INDEX, RandomQuery};
use crate::random::check;

#[test]
fn scorers_step_and_seek_as_tantivy_requires() {
    fn property(query: RandomQuery, moves: Vec<u8>, listed: bool, scoring: bool) {
        let field = if listed { INDEX.field.clone().with_memory_limit(1 << 30) } else { INDEX.field.clone() };
        let (query, searcher) = (field.parse(&query.0).unwrap(), &INDEX.searcher);
        let enable = if scoring {
            EnableScoring::enabled_from_searcher
        } else {
            EnableScoring::disabled_from_searcher
        };
        let weight = query.weight(enable(searcher)).unwrap();
        for segment in searcher.segment_readers() {
            let mut hits = Vec::new();
            query.for_each_match(segment, |document, _| hits.push(document)).unwrap();
            let first_from =
                |target: DocId| hits.iter().copied().find(|&hit| hit >= target).unwrap_or(TERMINATED);
            let is_found = |target: DocId, result: SeekDangerResult| {
                match result {
                    SeekDangerResult::Found => assert_eq!(first_from(target), target),
                    SeekDangerResult::SeekLowerBound(bound) => {
                        assert!(target < bound && bound <= first_from(target), "{target} gave {bound}");
                    }
                }
                result == SeekDangerResult::Found
            };

            assert_eq!(weight.scorer(segment, 1.0).unwrap().doc(), first_from(0));
            let mut at = moves.len() as DocId % 9;
            let (result, mut scorer) = weight.scorer_danger(segment, at, 1.0).unwrap();
            let mut is_valid = is_found(at, result);
            for step in moves.iter().map(|&step| DocId::from(step)) {
                if !is_valid || step % 3 == 0 {
                    at += 1 + step % 5;
                    is_valid = is_found(at, scorer.seek_danger(at));
                } else {
                    let target = if step % 3 == 1 { at + 1 } else { at + step % 8 };
                    at = if step % 3 == 1 { scorer.advance() } else { scorer.seek(target) };
                    assert_eq!(at, first_from(target));
                }
                assert!(!is_valid || scorer.doc() == at);
                if at == TERMINATED {
                    break;
                }
            }
            assert_eq!(scorer.seek_danger(TERMINATED), SeekDangerResult::SeekLowerBound(TERMINATED));

            let mut scorer = weight.scorer(segment, 1.0).unwrap();
            assert!(scorer.size_hint() as usize >= hits.len());
            let ends = [scorer.seek(TERMINATED), scorer.advance(), scorer.seek(TERMINATED), scorer.doc()];
            assert_eq!(ends, [TERMINATED; 4]);
        }
    }
    check(120, property as fn(_, _, _, _));
}
