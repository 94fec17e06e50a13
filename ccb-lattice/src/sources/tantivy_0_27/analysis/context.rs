//! What follows each text of a query.
//!
//! The planner hands texts to the analyzer one by one. But a stop word at the end of a text shows only in the position
//! of the next token, so a text is analyzed together with the word that follows it.

use hashbrown::HashMap;

use super::reader::TokenReader;
use crate::retrieval::query::syntax::{Construct, Node, PhrasePart};

pub(super) struct Context<'a> {
    reader: &'a TokenReader<'a>,
    /// For a text, the next word of the query that the analyzer keeps.
    pub(super) following: HashMap<String, String>,
    /// Whether some phrase has a pattern beside another word.
    pub(super) has_spaced_parts: bool,
    /// The nearest kept word to the right of the part being visited. The walk goes from right to left.
    next: Option<String>,
}

impl<'a> Context<'a> {
    pub(super) fn new(reader: &'a TokenReader<'a>) -> Self {
        Self { reader, following: HashMap::new(), has_spaced_parts: false, next: None }
    }

    /// Notes what follows each text, and gives `node` with the spaces around its patterns, which may be tokens.
    pub(super) fn visit(&mut self, node: &Node) -> Node {
        let Construct::Phrase(parts) = node.construct() else {
            let mut operands: Vec<Node> =
                node.operands().iter().rev().map(|operand| self.visit(operand)).collect();
            operands.reverse();
            return Node::new(node.construct().clone(), operands).expect("it has the shape of a valid node");
        };
        let mut spaced = Vec::new();
        for part in parts.iter().rev() {
            if *part != PhrasePart::AnyWord && spaced.last().is_some_and(|next| *next != PhrasePart::AnyWord)
            {
                spaced.push(PhrasePart::Text(" ".to_owned()));
                self.record_following(" ");
                self.has_spaced_parts = true;
            }
            match part {
                PhrasePart::Text(text) => self.record_following(text),
                PhrasePart::Prefix(text) => self.move_past(text),
                PhrasePart::Fuzzy(fuzzy) => self.move_past(&fuzzy.text),
                PhrasePart::Wildcard(globs) => {
                    self.move_past(&globs.iter().filter_map(|glob| glob.plain()).collect::<String>())
                }
                PhrasePart::AnyWord => {}
            }
            spaced.push(part.clone());
        }
        spaced.reverse();
        Node::leaf(Construct::Phrase(spaced))
    }

    /// Records the word that follows `text`, and moves past it.
    fn record_following(&mut self, text: &str) {
        if let Some(next) = &self.next {
            let space = if text == " " { "" } else { " " };
            self.following.insert(text.to_owned(), [space, next].concat());
        }
        self.move_past(text);
    }

    /// Moves past `text`: its first kept word becomes the next word for whatever stands before it.
    fn move_past(&mut self, text: &str) {
        let words = self.reader.read(text).tokens.into_iter().map(|token| &text[token.bytes]);
        // A long word would be copied for each text before it.
        if let Some(word) =
            words.into_iter().find(|word| !word.trim().is_empty() && word.len() <= LONGEST_WORD)
        {
            self.next = Some(word.to_owned());
        }
    }
}

const LONGEST_WORD: usize = 256;
