//! Notes on queries that found nothing, and were probably written for another tool.

/// These are often meant as words, which is why the library has no note for them.
pub(super) fn lower_case_operator(query: &str) -> Option<String> {
    let words: Vec<&str> = bare_words(query).collect();
    let mut inner = words.get(1..words.len().saturating_sub(1))?.iter();
    let word = inner.find(|word| matches!(**word, "and" | "or" | "not"))?;
    Some(format!("{word} was searched for as a word; the operator is {}", word.to_uppercase()))
}

/// For grep, each line of the file is an alternative.
pub(super) fn list_of_lines(query: &str) -> Option<&'static str> {
    let has_operators =
        query.contains(['|', '&', '<', '(']) || bare_words(query).any(|word| matches!(word, "OR" | "AND"));
    (query.trim().contains('\n') && !has_operators)
        .then_some("the lines of the query must all match; to find any of them, put OR between them")
}

/// What stands between spaces outside quotes. A phrase gives one empty word.
fn bare_words(query: &str) -> impl Iterator<Item = &str> {
    let parts = query.split(['"', '“', '”', '„']).enumerate();
    parts.flat_map(|(index, part)| {
        let is_quoted = index % 2 == 1;
        let words = if is_quoted { "" } else { part }.split_whitespace();
        words.map(|word| word.trim_matches(['(', ')', ','])).chain(is_quoted.then_some(""))
    })
}
