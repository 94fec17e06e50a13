use ccb_lattice::relevance::{Bm25, Statistics, StatisticsError};

use crate::collection::{evidence, plan};

#[test]
fn statistics_of_another_query_are_refused() {
    let [one, both] = ["a", "a b"].map(|query| Statistics::new(&plan(query), 2, 9, |_| 1).unwrap());
    let lacking = StatisticsError::MissingTerm("word:b".into());
    for (mut first, second) in [(one.clone(), &both), (both.clone(), &one)] {
        let before = first.clone();
        assert_eq!(first.merge(second), Err(lacking.clone()));
        assert_eq!(first, before);
    }
    assert_eq!(Bm25::default().scorer(&plan("a b"), &one).unwrap_err(), lacking);
    assert!(Bm25::default().scorer(&plan("a b"), &Statistics::default()).is_err());
}

#[test]
fn the_default_is_the_identity_of_merging() {
    let (mut none, some) = (Statistics::default(), Statistics::new(&plan("a"), 2, 9, |_| 1).unwrap());
    none.merge(&some).unwrap();
    none.merge(&Statistics::default()).unwrap();
    assert_eq!(none, some);
}

#[test]
fn impossible_counts_are_refused() {
    let error = Statistics::new(&plan("a"), 2, 9, |_| 3).unwrap_err();
    assert_eq!(error.to_string(), r#"the statistics have "word:a" in 3 of 2 documents"#);
    for (documents, words) in [(u64::MAX, 1), (1, u64::MAX)] {
        let huge = Statistics::new(&plan("a"), documents, words, |_| 1).unwrap();
        assert_eq!(huge.clone().merge(&huge), Err(StatisticsError::Overflow));
    }
}

#[test]
fn extreme_statistics_and_parameters_give_finite_scores() {
    let plan = plan("a OR b");
    let sizes = [0, 1, u64::MAX];
    for (documents, words) in sizes.into_iter().flat_map(|documents| sizes.map(|words| (documents, words))) {
        let statistics =
            Statistics::new(&plan, documents, words, |term| [0, documents][term.index()]).unwrap();
        for (k1, b, proximity) in [(1.2, 0.75, 0.4), (0.0, 0.0, 0.0), (0.0, 1.0, 1.0), (1000.0, 1.0, 1000.0)]
        {
            let scorer = Bm25::new(k1, b, proximity).unwrap().scorer(&plan, &statistics).unwrap();
            for (text, length) in [("a b", 0), ("a x x x x x x x x b", 0), ("b", 1), ("a b", u32::MAX)] {
                let score = scorer.score(length, &evidence(&plan, text).unwrap());
                assert!(score.is_finite() && score >= 0.0, "{score} for {statistics:?}");
            }
        }
    }
}

#[test]
fn parameters_out_of_range_are_refused() {
    assert_eq!(Bm25::new(1.2, 1.5, 0.0).unwrap_err().to_string(), "b must be from 0 to 1, not 1.5");
    for bad in [-0.1, f64::NAN, f64::INFINITY] {
        assert!(Bm25::new(bad, 0.5, 0.5).is_err() && Bm25::new(1.0, 0.5, bad).is_err());
    }
}

#[cfg(feature = "serde")]
#[test]
fn the_stored_form_is_kept_and_invalid_ones_refused() {
    for line in include_str!("fixtures/statistics.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let (json, read) = (&case["json"], serde_json::from_value::<Statistics>(case["json"].clone()));
        if let Some(cause) = case["error"].as_str() {
            assert!(read.unwrap_err().to_string().contains(cause), "{case}");
            continue;
        }
        let [documents, words] = ["documents", "words"].map(|field| json[field].as_u64().unwrap());
        let plan = plan(case["query"].as_str().unwrap());
        let built = Statistics::new(&plan, documents, words, |term| {
            case["frequencies"][term.index()].as_u64().unwrap()
        });
        assert_eq!(read.as_ref().ok(), built.as_ref().ok(), "{case}");
        assert_eq!(&serde_json::to_value(read.unwrap()).unwrap(), json);
    }
}
