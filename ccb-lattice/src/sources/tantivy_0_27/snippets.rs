//! A hit's snippets, as ranges of its text and as HTML.

use std::ops::{Deref, Range};
use std::{slice, vec};

use hashbrown::HashSet;

use super::layout::LaidOutValues;
use super::program::{Binding, Program};
use crate::algebra::dense::Dense;
use crate::algebra::interval::Interval;
use crate::retrieval::eval::{Occurrence, Trace};
use crate::retrieval::snippet::{Excerpt, Snippet, SnippetOptions, Word};

/// A hit's snippets as a slice, and the text to which their byte ranges refer.
///
/// They go from left to right, but for BM25 from the best down.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Snippets {
    text: String,
    values: Vec<Range<usize>>,
    /// By position.
    words: Vec<Word>,
    snippets: Vec<Snippet>,
}

impl Snippets {
    /// `None` if the layout lacks a word that the index has.
    pub(super) fn new(
        program: &Program,
        layout: LaidOutValues,
        trace: Option<&Trace<'_>>,
        count: usize,
        options: SnippetOptions,
    ) -> Option<Self> {
        let LaidOutValues { text, words, .. } = &layout;
        let mut snippets = Vec::new();
        if let Some(trace) = trace {
            let positions = Dense::minimized(words.iter().map(|word| word.position));
            let is_word = |position: &u32| positions.lefts().binary_search(position).is_ok();
            // A witness may hold no word, as when `_` matches a stop word. One that should is a mismatch.
            let wordless = trace.witnesses().difference(&positions);
            if wordless.intervals().any(|witness| !trace.occurrences(witness).is_empty()) {
                return None;
            }
            for witness in crate::retrieval::snippet::shortest_disjoint(
                trace.witnesses().containing(&positions).view(),
                count,
            ) {
                let occurrences = trace.occurrences(witness);
                let highlights: Vec<u32> = occurrences.iter().map(|word| word.position).collect();
                if !highlights.iter().all(is_word) {
                    return None;
                }
                snippets.push(
                    if program.field.grams.is_some_and(|grams| grams.are_flat) && !highlights.is_empty() {
                        let marks = gram_marks(program, &layout, &occurrences);
                        marked(text, &marks, options)?.standing_for(witness)
                    } else {
                        Snippet::new(text, words, witness, &highlights, options).ok()?
                    },
                );
            }
        }
        Some(Self { text: layout.text, values: layout.value_bytes, words: layout.words, snippets })
    }

    /// The snippets of `excerpts` that a ranking has chosen. `None` if the layout lacks a word that the index has.
    pub(super) fn of_excerpts(
        layout: LaidOutValues,
        mut excerpts: Vec<Excerpt>,
        options: SnippetOptions,
    ) -> Option<Self> {
        let LaidOutValues { text, words, value_bytes: values, .. } = layout;
        let has_word = |span: Interval<u32>| {
            let first = words.get(words.partition_point(|word| word.position < span.left()));
            first.is_some_and(|word| word.position <= span.right())
        };
        if !excerpts.iter().flat_map(Excerpt::highlights).all(|&position| has_word(position.into())) {
            return None;
        }
        excerpts.retain(|excerpt| has_word(excerpt.interval()));
        Some(Self { snippets: Snippet::all(&text, &words, &excerpts, options).ok()?, text, values, words })
    }

    /// The field's text. Several values are joined with line feeds, so no context reaches into another value.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where each of the field's values lies in the [`text`](Self::text).
    pub fn values(&self) -> &[Range<usize>] {
        &self.values
    }

    /// The bytes of the [`text`](Self::text) from the first word at these `positions` to the last, or `None` if no
    /// word is there. It serves any witness or [capture](crate::guide::tantivy#captures) of the document, whether a
    /// snippet shows it or not.
    pub fn bytes_of(&self, positions: Interval<u32>) -> Option<Range<usize>> {
        let from_left = &self.words[self.words.partition_point(|word| word.position < positions.left())..];
        let inside = from_left.iter().take_while(|word| word.position <= positions.right());
        inside
            .map(|word| word.bytes.clone())
            .reduce(|all, word| all.start.min(word.start)..all.end.max(word.end))
            .filter(|bytes| self.text.get(bytes.clone()).is_some())
    }
}

/// The bytes of the n-grams that matched, in order and apart. A position alone would stand for its whole value.
fn gram_marks(program: &Program, layout: &LaidOutValues, occurrences: &[Occurrence]) -> Vec<Range<usize>> {
    let (mut analyzer, mut marks) = (program.field.analyzer.clone(), Vec::new());
    for &Occurrence { position, term } in occurrences {
        let word = &layout.words[layout.words.partition_point(|word| word.position < position)];
        let value = layout.value_bytes.partition_point(|value| value.start <= word.bytes.start) - 1;
        let Range { start, end } = layout.value_bytes[value];
        let mut grams = Vec::new();
        analyzer.token_stream(&layout.text[start..end]).process(&mut |token| {
            if program.has_word(term, &token.text) {
                grams.push((start + token.offset_from..start + token.offset_to, token.text.clone()));
            }
        });
        grams.sort_by_key(|(bytes, _)| bytes.start);
        let runs = merged(grams.iter().map(|(bytes, _)| bytes.clone()).collect());
        // Where the grams spell the query's word, those that stray elsewhere are not marked.
        let is_whole = |run: &&Range<usize>| {
            let [from, to] =
                [run.start, run.end].map(|at| grams.partition_point(|(bytes, _)| bytes.start < at));
            let distinct: HashSet<&String> = grams[from..to].iter().map(|(_, text)| text).collect();
            matches!(&program.bindings[term.index()], Binding::Terms(all) if all.len() == distinct.len())
        };
        let whole: Vec<Range<usize>> = runs.iter().filter(is_whole).cloned().collect();
        marks.extend(if whole.is_empty() { runs } else { whole });
    }
    merged(marks)
}

/// Joins the ranges that touch.
fn merged(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, last| {
        let touches = next.start <= last.end;
        last.end = if touches { last.end.max(next.end) } else { last.end };
        touches
    });
    ranges
}

/// The snippet from the first mark to the last, in which a word is a mark or what spaces and marks leave.
fn marked(text: &str, marks: &[Range<usize>], options: SnippetOptions) -> Option<Snippet> {
    let (mut words, mut highlights, mut at) = (Vec::new(), Vec::new(), 0);
    for mark in marks.iter().map(Some).chain([None]) {
        let between = text.get(at..mark.map_or(text.len(), |mark| mark.start))?;
        for word in between.split_inclusive(char::is_whitespace) {
            words.extend(Some(at..at + word.trim_end().len()).filter(|bytes| !bytes.is_empty()));
            at += word.len();
        }
        if let Some(mark) = mark {
            highlights.push(words.len() as u32);
            words.push(mark.clone());
            at = mark.end;
        }
    }
    let words: Vec<Word> = (0..).zip(words).map(|(position, bytes)| Word { position, bytes }).collect();
    let span = Interval::of(*highlights.first()?, *highlights.last()?);
    Snippet::new(text, &words, span, &highlights, options).ok()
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
