//! Scripts without spaces between their words.

use ccb_lattice::text::ReadOptions;

use crate::{CHUNK, read, witnesses};

#[test]
fn a_word_is_found_inside_an_unspaced_run() {
    for (text, present, absent) in [
        ("แมวนอนบนเก้าอี้", "นอน", "กา"),
        ("ຂ້ອຍກິນເຂົ້າແລ້ວ", "ກິນ", "ກນ"),
        ("ខ្ញុំស្រឡាញ់ភាសាខ្មែរ", "ភាសា", "ភស"),
        ("ကျွန်တော်ထမင်းစားတယ်", "ထမင်း", "ထမင"),
    ] {
        assert_eq!((witnesses(present, text).len(), witnesses(absent, text).len()), (1, 0), "{text}");
    }
    // A distance counts letters with their marks: here น, อ, น, บ and น.
    assert_eq!(witnesses("block(แมว, gap(5, 5), เก้าอี้)", "แมวนอนบนเก้าอี้"), [[0, 10]]);
    assert_eq!(witnesses("๒๕๖๐", "ปี๒๕๖๐"), [[1, 1]]);
}

#[test]
fn both_spellings_of_a_thai_or_lao_letter_match() {
    assert_eq!(witnesses("น้ำ", "น้ำน้\u{e4d}า"), [[0, 0], [1, 1]]);
    assert_eq!(witnesses("ໜັງ", "ຫນັງໜັງ"), [[0, 1], [2, 3]]);
}

#[test]
fn a_word_matches_across_a_line_break_and_not_across_punctuation() {
    for (first, second) in [("火", "车"), ("す", "し"), ("ม", "ด")] {
        let finds = |query: &str, gap: &str| !witnesses(query, &format!("{first}{gap}{second}")).is_empty();
        for query in [format!("{first}{second}"), format!("{first}{second}*"), format!("\"{first}{second}\"")]
        {
            for gap in ["", "\n", "\r\n", " \r\t ", "\n\u{3000}", "\u{200b}", "\u{2060}"] {
                assert!(finds(&query, gap), "{query} {gap:?}");
            }
            for gap in ["，", "。", ",", "」「", "、\n", "\n- ", "\n\n", "😀"] {
                assert!(!finds(&query, gap), "{query} {gap:?}");
            }
        }
        // Two words of a phrase are side by side whatever lies between them.
        assert!(finds(&format!("\"{first} {second}\""), "，") && finds(&format!("{first}，{second}"), "，"));
    }
}

#[test]
fn a_space_divides_thai_and_not_han() {
    assert_eq!((witnesses("มด", "ม ด").len(), witnesses("火车", "火 车").len()), (0, 1));
}

#[test]
fn a_letter_counts_both_alone_and_in_a_word() {
    assert_eq!(witnesses("not_contained_in(车, 火车)", "火，车 a火车 车"), [[1, 1], [5, 5]]);
}

#[test]
fn nothing_depends_on_where_a_chunk_ends() {
    let text = format!("火\n车 火，\n车{}", " ".repeat(60));
    for inside in 0..=text.len() {
        let input = [&vec![b'-'; CHUNK - inside], text.as_bytes()].concat();
        assert_eq!(read("火车", &input, ReadOptions::default().with_snippets(false)).0, [[0, 1]], "{inside}");
    }
}
