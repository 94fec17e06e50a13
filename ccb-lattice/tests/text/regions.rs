use ccb_lattice::text::words;

use crate::random::check;
use crate::{Ends, compose, witnesses};

/// The intervals of words that `parts` of a text cover.
fn spans<'a>(parts: impl IntoIterator<Item = &'a str>) -> Vec<Ends> {
    let counts = parts.into_iter().map(|part| words(part).count() as u32).filter(|&count| count > 0);
    counts.scan(0, |next, count| Some([std::mem::replace(next, *next + count), *next - 1])).collect()
}

#[test]
fn lines_and_paragraphs_are_those_of_the_standard_library() {
    fn property(picks: Vec<u16>) {
        let text = compose(&["a", "é", " b ", " ", "\t", "\u{a0}", "-", "\n", "\n", "\r", "\r\n"], &picks);
        let plain = text.replace("\r\n", "\n").replace('\r', "\n");
        assert_eq!(witnesses("@line", &text), spans(plain.lines()), "{text:?}");
        let trimmed = plain.lines().map(str::trim).collect::<Vec<_>>().join("\n");
        assert_eq!(witnesses("@paragraph", &text), spans(trimmed.split("\n\n")), "{text:?}");
    }
    check(300, property as fn(_));
}

#[test]
fn sentences_end_where_the_manual_says() {
    // A bar stands between two sentences.
    for marked in [
        "One. |Two words! |Three? |Four… |five",
        "He said \"go.\" |She went (far.)\n|Then\nback",
        "Pi is 3.14, see example.org or a.txt",
        "Mr. Smith met Dr. Who, e.g. here, i.e. there. |Prof. X vs. Mrs. Y",
        "Fill in the forms. |Ask the ems. |Go",
        "A title\n\n|Its text",
        "Ask the Dr.\n\n|No",
        "東京。|大阪！|यह है।|वह",
        "One.\u{a0}|Two",
    ] {
        for marked in [marked.to_owned(), marked.to_uppercase(), marked.replace('\n', "\r\n")] {
            assert_eq!(
                witnesses("@sentence", &marked.replace('|', "")),
                spans(marked.split('|')),
                "{marked}"
            );
        }
    }
}

#[track_caller]
fn assert_sentences(marked: &str) {
    assert_eq!(witnesses("@sentence", &marked.replace('|', "")), spans(marked.split('|')), "{marked}");
}

#[test]
fn abbreviations_and_initials_end_a_sentence_only_where_a_reader_would() {
    for marked in [
        "See Okoro et al. (1998) and Li et al. for more. |As in Li et al. |Ferns differ",
        "The U.S. Army left the U.S. |The rest stayed in the U.K. until May",
        "See Fig. 3, Eq. (2), No. 5, vol. 2, pp. 10 and p. 7. |She said no. |Figs are ripe",
        "From J. K. Okoro, J. A. Li and J.R.R. Tolkien. |Take plan B. |Then E. coli",
        "Pens, etc. to go, etc., and so on, etc. |Paper too",
        "It took 5 ms. |Ms. Li has MS. |Nobody knew. |In 1998 Ms. Li left",
        "IT TOOK 5 MS. |MS. LI LEFT THE U.S. ARMY, ETC. TO GO HOME",
        "At 5 p.m. EST or 6 a.m. sharp or 7 p.m. |Dinner is late",
        "Acme Inc. Chairman of St. Louis lives on Main St. |He won. |20 people left",
        "An unlisted abbrev. goes on. |So does this... one",
        "all in lower case. |it ends all the same, e.g. here. |and here",
        "Это А. С. Пушкин. |Das ist z.B. Berlin. |Nr. 5",
        "It was 20 °C. |Snow fell. |I DON'T. |Go",
        "Done.\n- |Next. |— Yes! — he said",
        "See a?b=1 or A.Txt. |真的!|好．|约３．１４……是",
        "ພາສາ។ |မြန်မာ။|ᠮᠣᠩ᠃ |end",
    ] {
        assert_sentences(marked);
        assert_sentences(&marked.replace(' ', "\u{a0}"));
    }
    assert_sentences("From J.\nK. Okoro, Fig.\r\n3.\n|Next");
}

#[test]
fn a_footnote_marker_belongs_to_the_sentence_that_it_follows() {
    for marked in [
        "Otters eat.[4] |Kelp grows!\"[5][6, 7]\n|It does.[^a] |So?[citation needed] |Yes.¹ |No",
        "As Li et al.[3] showed, a.[0].B is[1]. |[2] Next",
        "Ask Dr.[1] Li.[2]\n\n|Next.[3]",
        "Это так.[1] |Да",
        "Ask them.[1] , Someone said. ; And so on",
    ] {
        assert_sentences(marked);
    }
}

/// Only boundaries between two words can be compared.
#[test]
fn unicodes_own_cases_differ_only_where_the_manual_says() {
    let cases = include_str!("fixtures/SentenceBreakTest.txt").lines().filter(|line| !line.starts_with('#'));
    let character = |code| char::from_u32(u32::from_str_radix(code, 16).ok()?);
    let mut differing = Vec::new();
    for case in cases {
        let parts: Vec<String> =
            case.split('÷').map(|part| part.split(' ').filter_map(character).collect()).collect();
        if witnesses("@sentence", &parts.concat()) != spans(parts.iter().map(String::as_str)) {
            differing.push(parts.join("|").trim_matches('|').replace('\u{2060}', ""));
        }
    }
    differing.sort();
    differing.dedup();
    let on_purpose = [
        // Each starts in lower case, and a word joiner after every letter hides its abbreviation.
        "etc.)’\u{a0}the",
        "etc.)’\u{a0}\u{308}the",
        "etc.)’\u{a0}‘(the",
        "the resp. leaders are",
        // No space follows the period.
        "etc.)’\u{308}|The",
        // No capital follows `etc.`
        "etc.|它",
    ];
    differing.retain(|case| !on_purpose.contains(&case.as_str()));
    assert_eq!(differing, [""; 0]);
}
