use ccb_lattice::text::{fold, words};
use unicode_normalization::UnicodeNormalization;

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
