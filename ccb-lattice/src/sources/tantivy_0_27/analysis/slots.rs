//! From tokens to slots.
//!
//! A slot cannot ask for all the terms at a position, or for a prefix with its stem. The plan is given keys for
//! those, in place of words, and they name entries of a table that is kept here.

use std::cell::RefCell;

use hashbrown::HashMap;

use super::reader::Token;
use super::{Stacked, graph};
use crate::retrieval::query::Slot;

/// The first character of every key. A real word that starts with it is given a key too, so the two never clash.
const KEY_START: char = '\0';

/// What must stand at one position.
pub(crate) enum Sought {
    /// Each of these terms.
    Terms(Vec<String>),
    /// Any term that starts so, or the stem of the whole prefix.
    Prefix { start: String, stem: Option<String> },
}

/// What each key that was given to the plan stands for.
#[derive(Default)]
pub(super) struct KeyTable(RefCell<HashMap<String, Sought>>);

/// The slots of some tokens.
pub(super) struct Slots {
    pub(super) slots: Vec<Slot>,
    /// The position after the last of them.
    pub(super) end: usize,
}

impl KeyTable {
    /// What each key stands for.
    pub(super) fn into_meanings(self) -> HashMap<String, Sought> {
        self.0.into_inner()
    }

    /// A key spells out its meaning, so that statistics and explanations name the same thing alike in any query.
    pub(super) fn key(&self, sought: Sought) -> String {
        let key = match &sought {
            Sought::Terms(terms) => format!("{KEY_START}{terms:?}"),
            Sought::Prefix { start, stem: Some(stem) } => format!("{KEY_START}{start:?} or {stem:?}"),
            Sought::Prefix { start, .. } if start.starts_with(KEY_START) => format!("{KEY_START}{start:?}"),
            Sought::Prefix { start, .. } => return start.clone(),
        };
        self.0.borrow_mut().insert(key.clone(), sought);
        key
    }

    /// The slots from position `start` on. `None` if some tokens have too many readings.
    pub(super) fn slots(&self, tokens: &[Token], start: usize, stacked: Stacked) -> Option<Slots> {
        let (mut slots, mut end) = (Vec::new(), start);
        let mut push = |start: usize, slot, next| {
            slots.extend((end..start).map(|_| Slot::Removed).chain([slot]));
            end = next;
        };
        match stacked {
            Stacked::All => {
                for stack in tokens.chunk_by(|a, b| a.positions.start == b.positions.start) {
                    let position = stack[0].positions.start;
                    push(position, Slot::Word(self.all_of(distinct(stack))), position + 1);
                }
            }
            Stacked::Any => {
                for stretch in graph::stretches(tokens) {
                    push(stretch[0].positions.start, self.any_reading(stretch)?, graph::end(stretch));
                }
            }
        }
        Some(Slots { slots, end })
    }

    /// A slot for each distinct token, wherever it stands.
    pub(super) fn each_token(&self, tokens: &[Token]) -> Vec<Slot> {
        distinct(tokens).into_iter().map(|term| Slot::Word(self.all_of(vec![term]))).collect()
    }

    fn all_of(&self, mut terms: Vec<String>) -> String {
        match &terms[..] {
            [term] if !term.starts_with(KEY_START) => terms.remove(0),
            _ => self.key(Sought::Terms(terms)),
        }
    }

    fn any_of(&self, edge: graph::Edge<'_>) -> Slot {
        let words = distinct(edge.iter().copied()).into_iter().map(|term| self.all_of(vec![term]));
        let mut words: Vec<String> = words.collect();
        match words.len() {
            0 => Slot::Removed,
            1 => Slot::Word(words.remove(0)),
            _ => Slot::AnyOf(words),
        }
    }

    fn any_reading(&self, stretch: &[Token]) -> Option<Slot> {
        let mut tokens: Vec<&Token> = stretch.iter().collect();
        tokens.sort_by_key(|token| (token.positions.start, token.positions.end));
        let readings = graph::readings(&tokens, graph::end(stretch))?;
        let slots = |reading: &Vec<graph::Edge<'_>>| reading.iter().map(|edge| self.any_of(edge)).collect();
        Some(match &readings[..] {
            [only] if only.len() == 1 => self.any_of(only[0]),
            _ => Slot::Alternatives(readings.iter().map(slots).collect()),
        })
    }
}

pub(super) fn distinct<'t>(tokens: impl IntoIterator<Item = &'t Token>) -> Vec<String> {
    let mut terms: Vec<String> = tokens.into_iter().map(|token| token.text.clone()).collect();
    terms.sort_unstable();
    terms.dedup();
    terms
}
