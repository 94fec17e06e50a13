//! Symbols that an analyzer drops, where they meant something to whoever typed them.

use super::{Note, NoteKind, Quotation, TokenInContext};
use crate::retrieval::query::analyzer::bytes_in;
use crate::retrieval::query::syntax::Token;
use crate::retrieval::query::{Analyzer, Slot};

pub(super) fn notes(place: &TokenInContext<'_>) -> Vec<Note> {
    let (Token::Bare(text) | Token::Quoted { text, .. }) = place.at.token else { return Vec::new() };
    let note = |chunk: &str| {
        let symbols = ignored_symbols(chunk, place.analyzer)?;
        let (kind, advice) = advice(chunk, symbols);
        let subject = if symbols == chunk {
            format!("`{}`", Quotation(symbols))
        } else {
            format!("the `{}` of {}", Quotation(symbols), Quotation(chunk))
        };
        Some(Note::new(kind, bytes_in(place.source, chunk), format!("{subject} is ignored; {advice}")))
    };
    text.split_whitespace().filter(|&chunk| chunk != "_").filter_map(note).collect()
}

/// The first run of symbols in `chunk` that the analyzer drops. `chunk` has no spaces.
fn ignored_symbols<'a>(chunk: &'a str, analyzer: &dyn Analyzer) -> Option<&'a str> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '*';
    let (first, last) = (chunk.find(is_letter), chunk.rfind(is_letter));
    let is_symbol = |&(at, c): &(usize, char)| {
        let (before, after) = (&chunk[..at], &chunk[at + c.len_utf8()..]);
        let opens_word = Some(at + 1) == first;
        match c {
            // Prose has these too, but not in these places.
            '!' => opens_word,
            '.' => (opens_word && !before.ends_with('.')) || (after.starts_with('*') && after.len() > 1),
            '-' => opens_word && at == 0,
            ':' => after.starts_with(':') || before.ends_with(':') && !after.is_empty(),
            '/' | '_' | '@' => first.is_some() && (Some(at) < first || Some(at) > last),
            '~' => {
                let after_edits = after.trim_start_matches(|c: char| c.is_ascii_digit());
                first.is_none_or(|first| at < first) || after_edits.starts_with(char::is_alphanumeric)
            }
            '*' | '?' => before.ends_with('\\'),
            '+' | '#' | '$' | '%' | '&' | '=' | '<' | '>' | '^' | '|' | '\\' | '{' | '}' => true,
            // Currencies, arrows, mathematics and emoji.
            '¢'..='¥' | '§' | '©' | '®' | '°' | '±' | '×' | '÷' | '\u{20a0}'..='\u{20cf}' => true,
            '\u{2100}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}' => !c.is_alphanumeric(),
            _ => false,
        }
    };
    let (start, c) = chunk.char_indices().find(is_symbol)?;
    let is_kept =
        analyzer.analyze(chunk).iter().any(|slot| matches!(slot, Slot::Word(word) if word.contains(c)));
    let run = chunk.char_indices().skip_while(|&(at, _)| at < start).find(|symbol| !is_symbol(symbol));
    (!is_kept).then(|| &chunk[start..run.map_or(chunk.len(), |(end, _)| end)])
}

fn advice(chunk: &str, symbols: &str) -> (NoteKind, String) {
    let word_after = chunk.strip_prefix(symbols).filter(|word| word.starts_with(char::is_alphabetic));
    let word_before = chunk.strip_suffix(symbols).filter(|word| word.ends_with(char::is_alphabetic));
    let is_regex = chunk.contains(".*")
        || chunk.contains(".+")
        || ["\\b", "\\d", "\\w", "\\s"].iter().any(|class| chunk.contains(class));
    let advice = match (symbols, word_before.map(Quotation), word_after.map(Quotation)) {
        _ if is_regex => {
            "a regex goes between slashes and matches one whole word, as in /colou?r/".to_owned()
        }
        ("!" | "-", _, Some(word)) => format!("to exclude a word, write NOT {word}"),
        ("+", _, Some(word)) => format!("every word is required anyway, so write {word}"),
        ("~", _, Some(word)) => format!("for similar spellings, write {word}~"),
        ("%", Some(word), _) => format!("for any ending, write {word}*"),
        ("%", _, Some(_)) => format!("for any characters, write {}", Quotation(&chunk.replace('%', "*"))),
        ("^", _, Some(word)) => {
            format!("words are matched whole and anywhere in a line, so write {word}")
        }
        ("|", ..) => "for alternatives in a phrase, write block(A, B OR C)".to_owned(),
        ("\\", Some(_), _) => {
            "a backslash escapes no operator; write A OR B, or \"A B\" for a phrase".to_owned()
        }
        _ => {
            let words: Vec<&str> =
                chunk.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
            let advice = match words[..] {
                [] => "leave it out".to_owned(),
                [word] => format!("this is the same as {}", Quotation(word)),
                _ => format!("this is the same as \"{}\"", Quotation(&words.join(" "))),
            };
            return (NoteKind::IgnoredPunctuation, format!("only words are searched, so {advice}"));
        }
    };
    (NoteKind::ForeignSyntax, advice)
}
