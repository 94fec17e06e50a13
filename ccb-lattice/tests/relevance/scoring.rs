use std::num::NonZeroU64;

use ccb_lattice::DenseRef;
use ccb_lattice::relevance::{Cutoff, InverseWidth, Saturating, Scoring, score};

use crate::rhyme_witnesses;

/// Ten witnesses of 3 words, two of 12 and one of 25.
const SUM: f64 = 10.0 / 3.0 + 2.0 / 12.0 + 1.0 / 25.0;

#[track_caller]
fn assert_score(scoring: &dyn Scoring, want: f64) {
    let got = score(scoring, rhyme_witnesses());
    assert!((got - want).abs() < 1e-12, "{got} is not {want}");
}

#[test]
fn the_rhyme_has_the_score_of_the_paper() {
    assert_score(&InverseWidth, SUM);
    assert_score(&InverseWidth, 3.54);
}

#[test]
fn a_cutoff_counts_short_witnesses_in_full() {
    let cutoff = |width| Cutoff::new(NonZeroU64::new(width).unwrap());
    assert_score(&Cutoff::default(), 12.0 + 16.0 / 25.0);
    assert_score(&cutoff(1), SUM);
    assert_score(&cutoff(6), 10.0 + 2.0 * 0.5 + 6.0 / 25.0);
    assert_score(&cutoff(25), 13.0);
}

#[test]
fn a_saturating_score_is_one_half_at_its_pivot() {
    assert_score(&Saturating::default(), SUM / (SUM + 1.0));
    assert_score(&Saturating::new(SUM).unwrap(), 0.5);
    assert_score(&Box::new(Saturating::new(SUM).unwrap()), 0.5);
    for pivot in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(Saturating::new(pivot).unwrap_err().to_string().contains("greater than 0"));
    }
}

#[test]
fn top_and_bottom_score_zero() {
    for scoring in [&InverseWidth as &dyn Scoring, &Cutoff::default(), &Saturating::default()] {
        for witnesses in [DenseRef::<u32>::TOP, DenseRef::BOTTOM] {
            // By its bits, as -0 would be printed with its sign.
            assert_eq!(score(scoring, witnesses).to_bits(), 0);
        }
    }
}

#[test]
fn the_widest_witness_does_not_wrap() {
    assert_eq!(score(&InverseWidth, DenseRef::from_ends(&[0], &[u32::MAX]).unwrap()), 0.5f64.powi(32));
    assert_eq!(score(&InverseWidth, DenseRef::from_ends(&[i64::MIN], &[i64::MAX]).unwrap()), 0.5f64.powi(64));
}
