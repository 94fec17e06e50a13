use ccb_lattice::text::{WordOptions, fold, words};
use unicode_normalization::UnicodeNormalization;

use crate::random::check;
use crate::{compose, witnesses, witnesses_with};

fn split(text: &str) -> Vec<&str> {
    words(text).map(|bytes| &text[bytes]).collect()
}

fn folded(text: &str) -> Vec<String> {
    split(text).into_iter().map(fold).collect()
}

#[test]
fn a_word_is_a_run_of_letters_digits_and_marks() {
    assert_eq!(
        split("well-known, it's 3.14 snake_case x86"),
        ["well", "known", "it", "s", "3", "14", "snake", "case", "x86"]
    );
    assert_eq!(split("Привет\u{a0}мир—हिन्दी ٤٢ 한국어"), ["Привет", "мир", "हिन्दी", "٤٢", "한국어"]);
    assert_eq!(split("a😀b \u{301}c"), ["a", "b", "c"]);
    assert_eq!(split("\u{ad}por\u{ad}ridge\u{ad} "), ["por\u{ad}ridge"]);
    assert!(split("").is_empty());
}

#[test]
fn each_han_or_kana_character_is_a_word() {
    assert_eq!(
        split("in東京のコーヒーshop𠀋"),
        ["in", "東", "京", "の", "コ", "ー", "ヒ", "ー", "shop", "𠀋"]
    );
    assert_eq!(folded("か\u{3099}ｶﾞ"), ["が", "ガ"]);
}

#[test]
fn bytes_that_are_not_utf8_separate_words() {
    // A stray byte, an overlong `a`, a surrogate, and a sequence cut short.
    let text = b"a\xffb\xc1\xa1c\xed\xa0\x80d\xe6\x9d";
    assert_eq!(words(text).collect::<Vec<_>>(), [0..1, 2..3, 5..6, 9..10]);
}

#[test]
fn folding_forgets_case_and_form_but_not_accents() {
    for (a, b) in [("ΟΔΟΣ", "οδος"), ("MASSE", "Maße"), ("ﬁn", "FIN"), ("ＡＢ１", "ab1"), ("\u{212a}", "k")]
    {
        assert_eq!(fold(a), fold(b));
    }
    assert_ne!(fold("resume"), fold("résumé"));
}

#[test]
fn no_character_gives_other_words_in_another_case_or_normal_form() {
    let changes = |c: &char| c.nfd().ne([*c]) || c.to_uppercase().ne([*c]) || c.to_lowercase().ne([*c]);
    let mut faults = Vec::new();
    for c in ('\0'..'\u{ac10}').chain('\u{f900}'..'\u{1f000}').filter(changes) {
        let text = format!("a{c}b {c}");
        let forms = [text.nfd().collect(), text.nfc().collect(), text.to_uppercase(), text.to_lowercase()];
        if forms.iter().any(|form| folded(form) != folded(&text)) {
            faults.push(c);
        }
    }
    // Unicode's folding keeps the Turkish dotless i apart from I, and the iota subscript is a mark whose capital is not.
    assert_eq!(faults, ['ı', '\u{345}']);
}

#[test]
fn invisible_characters_split_no_word_but_for_the_zero_width_space() {
    for c in "\u{200c}\u{200d}\u{2060}\u{feff}\u{200e}\u{202b}\u{2069}\u{61c}\u{34f}\u{180e}\u{fe0f}\u{e0067}"
        .chars()
    {
        assert_eq!(folded(&format!("{c}a{c}b{c} {c}")), ["ab"], "{c:?}");
    }
    assert_eq!(folded("a\u{200b}b"), ["a", "b"]);
}

#[test]
fn all_apostrophes_are_alike() {
    assert_eq!(folded("м'я м’я мʼя"), ["м", "я"].repeat(3));
}

#[test]
fn the_dotted_capital_i_is_i() {
    assert_eq!(folded("İZMİR I\u{307}zmir i\u{307}zmir"), ["izmir"; 3]);
    assert_ne!(fold("ż"), fold("z"));
}

#[test]
fn a_hyphen_at_the_end_of_a_line_joins_if_it_is_soft_or_if_asked_to() {
    let joining = WordOptions::default().with_join_hyphens(true);
    let joined = |text: &str| joining.words(text).map(|bytes| joining.fold(&text[bytes])).collect::<Vec<_>>();
    for wrap in ["\n", "\r\n", "\r", " \n\t  "] {
        assert_eq!(folded(&format!("ther\u{ad}{wrap}mo ther-{wrap}mo")), ["thermo", "ther", "mo"]);
        assert_eq!(joined(&format!("a\u{ad}{wrap}b-{wrap}É\u{2010}{wrap}d")), ["abéd"]);
    }
    for apart in
        ["a-b", "a- b", "a -\nb", "a--\nb", "a-\n\nb", "a\u{ad}\n\nb", "a-\n(b", "1-\n2", "a-\n2", "a-\n東"]
    {
        assert_eq!(joined(apart).len(), 2, "{apart:?}");
    }
    assert_eq!(witnesses("@line", "a b\u{ad}\nc d\ne"), [[0, 1], [2, 2], [3, 3]]);
}

#[test]
fn accents_can_be_ignored() {
    let options = WordOptions::default().with_ignore_accents(true);
    for (marked, plain) in [
        ("Cafe\u{301}ÉñÅçőệ", "cafeenacoe"),
        ("øØłŁđĐħĦŧǿıİ", "oollddhhtoii"),
        ("Ἀθῆναιᾳΐ", "αθηναιαι"),
        ("الوَلَـدُ", "الولد"),
        ("שָׁלוֹם", "שלום"),
    ] {
        assert_eq!(options.fold(marked), plain);
    }
    for letters in ["किला", "が", "ｶﾞ", "й", "เก้า", "한", "æþðß", "سأل"] {
        assert_eq!(options.fold(letters), fold(letters));
    }
    assert_eq!(options.with_case_sensitive(true).fold("ÉØøİı"), "EOoIi");
    for query in ["déja", "dé*", "/d[éè]jà/", "/d.ja/"] {
        assert_eq!(witnesses_with(options, query, "Déjà vu deja"), [[0, 0], [2, 2]], "{query}");
    }
    assert_eq!(witnesses_with(options, "/وَلَد/", "ولد"), [[0, 0]]);
}

#[test]
fn case_can_count() {
    let options = WordOptions::default().with_case_sensitive(true);
    for query in ["US", "U*", "/[A-Z]+/"] {
        assert_eq!(witnesses_with(options, query, "us US ＵＳ uS"), [[1, 1], [2, 2]], "{query}");
    }
    assert_eq!(witnesses_with(options, "Été | /Maße/", "été E\u{301}té Masse Maße"), [[1, 1], [3, 3]]);
}

#[test]
fn colour_codes_change_no_word_and_no_region() {
    fn property(picks: Vec<u16>) {
        let codes = ["\x1b[0m", "\x1b[01;31m", "\x1b[K", "\x1b[38:2:0:0:255m", "\x1b(B"];
        let long = "b ".repeat(40);
        let parts = ["a", "B", "é", "東", "1", " ", "? ", ". ", " Dr. ", "\n", &long];
        let coloured = compose(&[&codes[..], &parts].concat(), &picks);
        let plain = codes.iter().fold(coloured.clone(), |text, code| text.replace(code, ""));
        assert_eq!(folded(&coloured), folded(&plain));
        for query in ["a", "ab | b*", "東東", "@line", "@paragraph", "@sentence"] {
            assert_eq!(witnesses(query, &coloured), witnesses(query, &plain), "{query} in {coloured:?}");
        }
    }
    check(200, property as fn(_));
    assert_eq!(folded("a\x1b[2;5Hb\x1b[?25l c\x1bd"), ["a", "b", "c", "d"]);
}

#[test]
fn a_symbol_is_what_nfkc_makes_of_it() {
    assert_eq!(folded("CO₂ H₂O ₂ 5㎏ ⑩ Ⓐb 坐⽕车"), ["co2", "h2o", "2", "5kg", "10", "ab", "坐", "火", "车"]);
    for radical in '\u{2f00}'..='\u{2fd5}' {
        assert_eq!(folded(&format!("a{radical}")), ["a".to_owned(), radical.nfkc().collect()]);
    }
    assert_eq!(folded("km² 100¹² x³y"), ["km2", "10012", "x3y"]);
    // Footnote markers and signs leave the word that they touch as it is.
    assert_eq!(folded("proof¹² end.³ Acme™ №5 1½"), ["proof", "end", "acme", "5", "1"]);
}
