//! A hit's snippets, as ranges of its text and as HTML.

use std::ops::{Deref, Range};
use std::{slice, vec};

use super::layout::Layout;
use crate::dense::Dense;
use crate::query::Trace;
use crate::rank::{self, PieceKind, Snippet, SnippetOptions};

/// A hit's snippets from left to right, as a slice, and the text to which their byte ranges refer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Snippets {
    text: String,
    values: Vec<Range<usize>>,
    snippets: Vec<Snippet>,
}

impl Snippets {
    /// `None` if the layout lacks a word that the index has.
    pub(super) fn new(
        layout: Layout,
        trace: Option<&Trace<'_>>,
        count: usize,
        options: SnippetOptions,
    ) -> Option<Self> {
        let Layout { text, words, value_bytes: values, .. } = layout;
        let mut snippets = Vec::new();
        if let Some(trace) = trace {
            let positions = Dense::minimized(words.iter().map(|word| word.position));
            let is_word = |position: &u32| positions.lefts().binary_search(position).is_ok();
            // A witness may hold no word, as when `_` matches a stop word. One that should is a mismatch.
            let wordless = trace.witnesses().difference(&positions);
            if wordless.intervals().any(|witness| !trace.occurrences(witness).is_empty()) {
                return None;
            }
            for witness in rank::shortest_disjoint(trace.witnesses().containing(&positions).view(), count) {
                let highlights: Vec<u32> =
                    trace.occurrences(witness).iter().map(|word| word.position).collect();
                if !highlights.iter().all(is_word) {
                    return None;
                }
                snippets.push(Snippet::new(&text, &words, witness, &highlights, options).ok()?);
            }
        }
        Some(Self { text, values, snippets })
    }

    /// The field's text. Several values are joined with line feeds, so no context reaches into another value.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where each of the field's values lies in the [`text`](Self::text).
    pub fn values(&self) -> &[Range<usize>] {
        &self.values
    }
}

impl Deref for Snippets {
    type Target = [Snippet];

    fn deref(&self) -> &[Snippet] {
        &self.snippets
    }
}

impl<'a> IntoIterator for &'a Snippets {
    type Item = &'a Snippet;
    type IntoIter = slice::Iter<'a, Snippet>;

    fn into_iter(self) -> Self::IntoIter {
        self.snippets.iter()
    }
}

impl IntoIterator for Snippets {
    type Item = Snippet;
    type IntoIter = vec::IntoIter<Snippet>;

    fn into_iter(self) -> Self::IntoIter {
        self.snippets.into_iter()
    }
}

impl Snippet {
    /// The snippet as HTML, with its highlights in `<b>` as in Tantivy's own. Needs the feature `with-tantivy-0_27`.
    ///
    /// The document's `&`, `<`, `>` and quotes are escaped, so its text never becomes markup. For other markup, go
    /// through [`pieces`](Self::pieces).
    pub fn to_html(&self) -> String {
        let mut html = String::new();
        for piece in self.pieces() {
            let (open, close) = if piece.kind() == PieceKind::Highlight { ("<b>", "</b>") } else { ("", "") };
            html.push_str(open);
            push_escaped(&mut html, piece.text());
            html.push_str(close);
        }
        html
    }
}

fn push_escaped(html: &mut String, text: &str) {
    for character in text.chars() {
        match character {
            '&' => html.push_str("&amp;"),
            '<' => html.push_str("&lt;"),
            '>' => html.push_str("&gt;"),
            '"' => html.push_str("&quot;"),
            '\'' => html.push_str("&#39;"),
            _ => html.push(character),
        }
    }
}
