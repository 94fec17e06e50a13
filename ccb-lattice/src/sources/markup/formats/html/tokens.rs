//! Takes the tokenizer's tags and text, and works out where each piece of text lies in the source.

use std::ops::Range;

use html5gum::{Emitter, State, Tokenizer};

use super::OpenElements;
use crate::sources::markup::formats::attributes::AttributeBuffer;

/// Reads `html`, which starts at the byte `offset` of the source.
pub(in crate::sources::markup::formats) fn read_fragment(
    html: &str,
    offset: usize,
    elements: &mut OpenElements<'_>,
) {
    let tokens = Tokens {
        html,
        offset,
        elements,
        is_xhtml: html.starts_with("<?xml"),
        position: 0,
        token_start: 0,
        verbatim: 0..0,
        is_end_tag: false,
        is_self_closing: false,
        name: Vec::new(),
        attributes: AttributeBuffer::default(),
        raw_text_element: Vec::new(),
    };
    // Tags and text go straight to `elements`, so the first token comes at a stop, or never.
    let _ = Tokenizer::new_with_emitter(html, tokens).next();
}

/// The only token: the search has passed a limit.
struct Stop;

struct Tokens<'a, 'b> {
    html: &'a str,
    offset: usize,
    elements: &'a mut OpenElements<'b>,
    is_xhtml: bool,
    /// How far the tokenizer has read.
    position: usize,
    /// Where the tag or the character reference at hand starts.
    token_start: usize,
    /// Text that is as the source has it, and is held back because the tokenizer may stop inside a character.
    verbatim: Range<usize>,
    is_end_tag: bool,
    is_self_closing: bool,
    name: Vec<u8>,
    attributes: AttributeBuffer,
    /// The last element whose content has no tags, such as `script`.
    raw_text_element: Vec<u8>,
}

impl Tokens<'_, '_> {
    fn flush_text(&mut self) {
        let Range { start, end } = std::mem::take(&mut self.verbatim);
        if let Some(text) = self.html.get(start..end).filter(|text| !text.is_empty()) {
            self.elements.text(text, self.offset + start..self.offset + end);
        }
    }
}

/// How the content of an element is split into tokens, if not in the usual way.
fn raw_text_state(name: &str) -> Option<State> {
    match name {
        "textarea" | "title" => Some(State::RcData),
        "iframe" | "noembed" | "noframes" | "style" | "xmp" => Some(State::RawText),
        "script" => Some(State::ScriptData),
        "plaintext" => Some(State::PlainText),
        _ => None,
    }
}

impl Emitter for Tokens<'_, '_> {
    type Token = Stop;

    #[inline]
    fn move_position(&mut self, offset: isize) {
        self.position = self.position.saturating_add_signed(offset);
    }

    fn init_string(&mut self) {
        self.token_start = self.position;
    }

    fn emit_string(&mut self, text: &[u8]) {
        // The tokenizer does not say where text came from. Text that equals the bytes just read is verbatim, and maps
        // to the source byte for byte. Anything else, such as a decoded reference, maps to its whole token.
        let read = self.position.saturating_sub(text.len())..self.position;
        let as_read = self.html.as_bytes().get(read.clone());
        // The reference `&semi;` ends in the character that it stands for.
        let is_reference = text.len() == 1 && read.start > self.token_start + 2;
        if as_read.is_some_and(|bytes| std::ptr::eq(bytes, text) || (bytes == text && !is_reference)) {
            if self.verbatim.end != read.start {
                self.flush_text();
                self.verbatim.start = read.start;
            }
            self.verbatim.end = read.end;
        } else {
            self.flush_text();
            let source = self.offset + self.token_start.min(self.position)..self.offset + self.position;
            self.elements.text(&String::from_utf8_lossy(text), source);
        }
        self.token_start = self.position;
    }

    fn init_start_tag(&mut self) {
        (self.is_end_tag, self.is_self_closing) = (false, false);
        self.name.clear();
        self.attributes.clear();
    }

    fn init_end_tag(&mut self) {
        self.init_start_tag();
        self.is_end_tag = true;
    }

    fn push_tag_name(&mut self, part: &[u8]) {
        self.name.extend_from_slice(part);
    }

    fn set_self_closing(&mut self) {
        self.is_self_closing = true;
    }

    fn init_attribute(&mut self) {
        self.attributes.begin_attribute();
    }

    fn push_attribute_name(&mut self, part: &[u8]) {
        self.attributes.extend_name(part);
    }

    fn push_attribute_value(&mut self, part: &[u8]) {
        self.attributes.extend_value(part);
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        self.flush_text();
        let name = str::from_utf8(&self.name).ok()?;
        let at = self.offset + std::mem::replace(&mut self.token_start, self.position);
        if !self.is_end_tag {
            self.elements.start(name, at, self.attributes.iter());
        }
        let is_empty = self.is_self_closing && (self.is_xhtml || self.elements.is_foreign());
        if self.is_end_tag || (is_empty && name != "br") {
            self.elements.end(name);
            return None;
        }
        raw_text_state(name).inspect(|_| self.raw_text_element.clone_from(&self.name))
    }

    fn current_is_appropriate_end_tag_token(&mut self) -> bool {
        self.is_end_tag && self.name == self.raw_text_element
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&mut self) -> bool {
        self.is_xhtml || self.elements.is_foreign()
    }

    fn emit_eof(&mut self) {
        self.flush_text();
    }

    fn pop_token(&mut self) -> Option<Stop> {
        self.elements.should_stop().then_some(Stop)
    }

    #[inline]
    fn should_emit_errors(&mut self) -> bool {
        false
    }

    // Errors, comments, document types and processing instructions are neither text nor regions.
    fn emit_error(&mut self, _: html5gum::Error) {}
    fn set_last_start_tag(&mut self, _: Option<&[u8]>) {}
    fn init_comment(&mut self) {}
    fn push_comment(&mut self, _: &[u8]) {}
    fn emit_current_comment(&mut self) {}
    fn init_doctype(&mut self) {}
    fn set_force_quirks(&mut self) {}
    fn push_doctype_name(&mut self, _: &[u8]) {}
    fn set_doctype_public_identifier(&mut self, _: &[u8]) {}
    fn set_doctype_system_identifier(&mut self, _: &[u8]) {}
    fn push_doctype_public_identifier(&mut self, _: &[u8]) {}
    fn push_doctype_system_identifier(&mut self, _: &[u8]) {}
    fn emit_current_doctype(&mut self) {}
    fn init_processing_instruction(&mut self) {}
    fn push_processing_instruction_target(&mut self, _: &[u8]) {}
    fn push_processing_instruction_data(&mut self, _: &[u8]) {}
    fn emit_current_processing_instruction(&mut self) {}
}
