//! The operators of other engines, which here are only more words to find, and ours where they were meant as text.

use super::{Note, NoteKind, Quotation, TokenInContext};
use crate::retrieval::query::Slot;
use crate::retrieval::query::syntax::{Infix, Lexeme, Token};

const NEAR: &str = "for words near each other, write near(5, A, B) or maxwidth(8, A B C)";
const SIDE_BY_SIDE: &str = "for words side by side, write \"A B\" or block(A, B)";

/// After a single letter, a greater number is more likely part of a name, as in N95.
const MOST_LETTER_DISTANCE: u64 = 50;

/// The most words between single quotes that are taken for a phrase.
const MOST_QUOTED_WORDS: usize = 12;

pub(super) fn note(place: &TokenInContext<'_>) -> Option<Note> {
    match place.at.token {
        Token::Bare(word) => single_quotes(place, word).or_else(|| {
            let message = operator(place, word)
                .or_else(|| truncation(place, word))
                .or_else(|| boost(word))
                .or_else(|| field(place, word))?;
            Some(Note::new(NoteKind::ForeignSyntax, place.at.span.clone(), message))
        }),
        Token::Quoted { text, .. } => operator_in_quotes(place, text).or_else(|| {
            let message = text.split_whitespace().find_map(|word| truncation(place, word))?;
            Some(Note::new(NoteKind::ForeignSyntax, place.at.span.clone(), message))
        }),
        Token::Regex(pattern) => regex_flags(place, pattern),
        Token::Infix(infix) => operator_in_word(place, infix),
        _ => None,
    }
}

fn operator(place: &TokenInContext<'_>, word: &str) -> Option<String> {
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = word[stem.len()..].parse::<u64>().ok();
    let neighbors = place.before.last().zip(place.after.first());
    let operands =
        neighbors.filter(|(before, after)| before.token.ends_operand() && after.token.starts_operand());
    // In a heading such as DEATH BEFORE DISHONOR, capitals mark no operator.
    let stands_out = word.chars().all(char::is_uppercase)
        && operands.is_some_and(|(before, after)| !(is_capitals(before) && is_capitals(after)));
    let near = |gaps| format!("for words near each other, write near({gaps}, A, B)");
    let ordered_near =
        |gaps| format!("for words in order and near each other, write ordered_near({gaps}, A, B)");
    let advice = match (stem.to_ascii_uppercase().as_str(), number) {
        ("NEAR", None) if stem == "NEAR" => NEAR.to_owned(),
        ("NEAR" | "NEAR/" | "W/" | "N/" | "WITHIN/" | "AROUND/" | "~", Some(gaps)) => near(gaps),
        ("ONEAR" | "ONEAR/" | "PRE/" | "P/" | "NEXT/" | "ADJ/", Some(gaps)) => ordered_near(gaps),
        // Ovid counts the distance, which is 1 for neighbors, and EBSCO counts the words between.
        ("ADJ", Some(distance)) => near(distance.saturating_sub(1)),
        ("N", Some(gaps @ ..=MOST_LETTER_DISTANCE)) if operands.is_some() => near(gaps),
        ("W", Some(gaps @ ..=MOST_LETTER_DISTANCE)) if operands.is_some() => ordered_near(gaps),
        ("ADJ", None) if operands.is_some() && (stands_out || stem == "adj") => SIDE_BY_SIDE.to_owned(),
        ("W/S" | "W/SENT", None) => "for one sentence, write contained_in(A B, @sentence)".to_owned(),
        ("W/P" | "W/PARA", None) => "for one paragraph, write contained_in(A B, @paragraph)".to_owned(),
        (name, None) if stands_out => String::from(match name {
            "WITHIN" | "AROUND" => NEAR,
            "ONEAR" => "for words in order and near each other, write ordered_near(5, A, B)",
            "NEXT" => SIDE_BY_SIDE,
            "SAME" => "for one paragraph, write contained_in(A B, @paragraph)",
            "BEFORE" | "THEN" => "for A and then B, write A < B",
            "AFTER" => "for A after B, write B < A",
            "ANDNOT" | "BUTNOT" | "BUT" | "EXCEPT" | "MINUS" | "WITHOUT" => "to exclude B, write A NOT B",
            "XOR" => "for just one of them, write (A NOT B) OR (B NOT A)",
            "NOR" => "for neither, write NOT (A OR B)",
            _ => return None,
        }),
        _ => return None,
    };
    Some(format!("{} is searched for as text; {advice}", Quotation(word)))
}

/// Whether a query is several words without an operator, of which the first has a capital, as a sentence has.
pub(super) fn is_sentence(lexemes: &[Lexeme<'_>]) -> bool {
    let is_prose = |lexeme: &Lexeme<'_>| matches!(lexeme.token, Token::Bare(_) | Token::Quoted { .. });
    let Some(Token::Bare(first) | Token::Quoted { text: first, .. }) =
        lexemes.first().map(|first| first.token)
    else {
        return false;
    };
    first.starts_with(char::is_uppercase)
        && (lexemes.len() > 1 || first.contains(char::is_whitespace))
        && lexemes.iter().all(is_prose)
}

/// The signs for any ending and for any letter: `neglig!` in Westlaw and Lexis, and `random$`, `random$2` and `wom#n`
/// in Ovid.
fn truncation(place: &TokenInContext<'_>, word: &str) -> Option<String> {
    let (stem, rest) = word.split_at(word.find(['!', '$', '#'])?);
    let (sign, after) = rest.split_at(1);
    if !stem.starts_with(char::is_alphabetic) || !stem.ends_with(char::is_alphabetic) {
        return None;
    }
    let (stem, ending) = (Quotation(stem), Quotation(after));
    let advice = match sign {
        "!" if after.is_empty() && !place.is_sentence => format!("for any ending, write {stem}*"),
        "$" if after.bytes().all(|byte| byte.is_ascii_digit()) => {
            format!("for any ending, write {stem}*, and for the whole word, write {stem}")
        }
        "#" if after.starts_with(char::is_lowercase)
            && word.chars().all(|c| c == '#' || c.is_alphabetic()) =>
        {
            format!("for any one letter, write {stem}?{}", ending.to_string().replace('#', "?"))
        }
        _ => return None,
    };
    let is_kept = |slot: &Slot| matches!(slot, Slot::Word(word) if word.contains(sign));
    (!place.analyzer.analyze(word).iter().any(is_kept))
        .then(|| format!("the `{sign}` of {} is ignored; {advice}", Quotation(word)))
}

fn is_capitals(lexeme: &Lexeme<'_>) -> bool {
    matches!(lexeme.token, Token::Bare(word) if word.chars().count() > 1 && !word.contains(char::is_lowercase))
}

fn boost(word: &str) -> Option<String> {
    let (_, weight) = word.rsplit_once('^')?;
    let is_number = weight.contains(|c: char| c.is_ascii_digit()) && weight.parse::<f64>().is_ok();
    is_number.then(|| {
        format!("^{0} is no boost, and {0} is searched for as a word; leave it out", Quotation(weight))
    })
}

fn field(place: &TokenInContext<'_>, word: &str) -> Option<String> {
    let (name, value) = word.split_once(':')?;
    let name = name.trim_start_matches(['+', '!']);
    let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.'));
    let has_value = match value {
        "" => place.touching_after().is_some_and(|after| after.token.starts_operand()),
        _ => !value.starts_with(':') && !value.starts_with("//"),
    };
    (is_name && has_value).then(|| {
        format!(
            "{0}: names no field, and {0} is searched for as a word; leave it out, or for a region write \
             contained_in(A, @name)",
            Quotation(name)
        )
    })
}

/// Notes a phrase in single quotes, but only where it is a whole operand, since prose has such quotes too.
fn single_quotes(place: &TokenInContext<'_>, word: &str) -> Option<Note> {
    let (opening, closing) = (['\'', '‘', '«', '`'], ['\'', '’', '»', '`']);
    if !word.starts_with(opening) || word.ends_with(closing) || place.before.last().is_some_and(is_bare) {
        return None;
    }
    let words = place.after.iter().take(MOST_QUOTED_WORDS).take_while(|after| is_bare(after));
    let span = place.at.span.start..words.last()?.span.end;
    let text = place.source[span.clone()].strip_prefix(opening)?.strip_suffix(closing)?;
    let message = format!("only double quotes make a phrase; write \"{}\"", Quotation(text));
    Some(Note::new(NoteKind::ForeignSyntax, span, message))
}

fn is_bare(lexeme: &Lexeme<'_>) -> bool {
    matches!(lexeme.token, Token::Bare(_))
}

fn operator_in_quotes(place: &TokenInContext<'_>, text: &str) -> Option<Note> {
    let operator = text.split_whitespace().skip(1).find(|word| matches!(*word, "AND" | "OR"))?;
    let message = format!(
        "in quotes, {operator} is searched for as a word; for the operator, write \"A\" {operator} \"B\" or \
         block(A, B {operator} C)"
    );
    text.contains(char::is_lowercase)
        .then(|| Note::new(NoteKind::ForeignSyntax, place.at.span.clone(), message))
}

fn regex_flags(place: &TokenInContext<'_>, pattern: &str) -> Option<Note> {
    let after = place.touching_after()?;
    let Token::Bare(word) = after.token else { return None };
    let span = place.at.span.start..after.span.end;
    let (whole, pattern) = (Quotation(&place.source[span.clone()]), Quotation(pattern));
    Some(if word.len() <= 4 && word.chars().all(|c| "gimsuxU".contains(c)) {
        let message =
            format!("a regex takes no flags, so {word} is searched for as a word; write /{pattern}/");
        Note::new(NoteKind::ForeignSyntax, span, message)
    } else {
        let message = format!("{whole} starts with the regex /{pattern}/; for its words, write \"{whole}\"");
        Note::new(NoteKind::AccidentalOperator, span, message)
    })
}

fn operator_in_word(place: &TokenInContext<'_>, infix: Infix) -> Option<Note> {
    let (before, after) = place.touching_before().zip(place.touching_after())?;
    let (Token::Bare(left), Token::Bare(right)) = (before.token, after.token) else { return None };
    let meaning = match infix {
        Infix::Implies => "implication",
        // As in AT&T, and unlike cats&dogs.
        Infix::And if [left, right].iter().all(|word| word.starts_with(char::is_uppercase)) => "AND",
        _ => return None,
    };
    let (symbol, left, right) = (&place.source[place.at.span.clone()], Quotation(left), Quotation(right));
    let message = format!(
        "the `{symbol}` of {left}{symbol}{right} is read as {meaning}; for the words side by side, write \
         \"{left} {right}\", and for the operator put spaces around it"
    );
    Some(Note::new(NoteKind::AccidentalOperator, before.span.start..after.span.end, message))
}
