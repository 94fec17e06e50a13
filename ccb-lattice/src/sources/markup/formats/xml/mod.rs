//! XML, on the parser quick-xml.

mod entities;

use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Range;
use std::rc::Rc;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use self::entities::{Entities, Entity};
use super::attributes::AttributeBuffer;
use super::html::decode_reference;
use super::{label_after, push_wrapped};
use crate::sources::markup::builder::Gap;
use crate::sources::markup::error::line_of;
use crate::sources::markup::{Builder, MarkupError, OpenRegion};

/// How deep entities may refer to others, and how many bytes they may expand to beyond the length of the file.
const MAX_ENTITY_DEPTH: usize = 16;
const EXPANSION_ALLOWANCE: usize = 1 << 20;

pub(super) fn read(source: &str, out: &mut Builder) -> Result<(), MarkupError> {
    let mut reader = XmlReader {
        source,
        out,
        open: Vec::new(),
        attributes: AttributeBuffer::default(),
        entities: Rc::default(),
        expansion_left: source.len() + EXPANSION_ALLOWANCE,
        entity_depth: 0,
        is_web_page: false,
    };
    let start = source.len() - source.trim_start_matches('\u{feff}').len();
    reader.content(&source[start..], start..source.len())
}

pub(super) fn declared_encoding(start: &[u8]) -> Option<&str> {
    let declaration = start.trim_ascii_start().strip_prefix(b"<?xml")?;
    label_after("encoding", &declaration[..memchr::memchr(b'>', declaration)?])
}

struct XmlReader<'a> {
    source: &'a str,
    out: &'a mut Builder,
    open: Vec<OpenElement>,
    attributes: AttributeBuffer,
    entities: Rc<Entities>,
    expansion_left: usize,
    entity_depth: usize,
    /// Whether the root is `html` or `svg`. Elsewhere an element called `style` or `script` is as good as any.
    is_web_page: bool,
}

struct OpenElement {
    region: OpenRegion,
    at: usize,
    is_hidden: bool,
}

/// What a reference stands for.
enum Replacement<'a> {
    Text(Cow<'static, str>),
    Content(&'a str),
}

impl XmlReader<'_> {
    fn malformed(&self, at: usize, cause: impl Display) -> MarkupError {
        MarkupError::malformed(self.source, at, format_args!("malformed XML: {cause}"))
    }

    /// Reads the file, or the replacement of an entity. That has the bytes of its reference as its `origin`.
    fn content(&mut self, xml: &str, origin: Range<usize>) -> Result<(), MarkupError> {
        let (mut parser, outside, is_entity) =
            (quick_xml::Reader::from_str(xml), self.open.len(), self.entity_depth > 0);
        let place = |start: u64, end: u64| match is_entity {
            true => origin.clone(),
            false => origin.start + start as usize..origin.start + end as usize,
        };
        loop {
            if self.out.should_stop() {
                return Ok(());
            }
            let start = parser.buffer_position();
            let event = parser.read_event();
            let event =
                event.map_err(|error| self.malformed(place(parser.error_position(), 0).start, error))?;
            let bytes = place(start, parser.buffer_position());
            match event {
                Event::Start(tag) => self.start(&tag, bytes.start)?,
                Event::Empty(tag) => {
                    self.start(&tag, bytes.start)?;
                    self.end();
                }
                Event::End(_) => self.end(),
                Event::Text(text) => self.text(&text, bytes)?,
                Event::CData(text) => self.text(
                    &text,
                    place(start + "<![CDATA[".len() as u64, parser.buffer_position() - "]]>".len() as u64),
                )?,
                Event::GeneralRef(name) => {
                    match self.resolve(&name, &Rc::clone(&self.entities), bytes.start)? {
                        Replacement::Text(text) => self.text(&text, bytes)?,
                        Replacement::Content(xml) => {
                            self.expand(xml, bytes.start, |reader| reader.content(xml, bytes))?
                        }
                    }
                }
                Event::DocType(doctype) if !is_entity => {
                    self.entities = Rc::new(Entities::of_doctype(&doctype))
                }
                Event::Eof => break,
                _ => {}
            }
        }
        match self.open.get(outside..).and_then(<[_]>::last) {
            Some(unclosed) => Err(self.malformed(unclosed.at, "the element that starts here has no end tag")),
            None => Ok(()),
        }
    }

    fn text(&mut self, text: &str, bytes: Range<usize>) -> Result<(), MarkupError> {
        match self.open.last() {
            Some(OpenElement { is_hidden: true, .. }) => {}
            None if !text.trim_ascii().is_empty() => {
                let at = bytes.start + text.len() - text.trim_ascii_start().len();
                return Err(self.malformed(at, "text stands outside every element"));
            }
            _ => push_wrapped(self.out, text, bytes, Gap::Paragraph),
        }
        Ok(())
    }

    fn start(&mut self, tag: &BytesStart<'_>, at: usize) -> Result<(), MarkupError> {
        let name = tag.name().into_inner();
        // Names are too short for the parser's own search, which is made for long text.
        let name = name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..]);
        if !name.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return Err(self.malformed(at, "a < starts no tag; in text it is written &lt;"));
        }
        let id = self.out.name_id(name);
        self.attributes.clear();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| self.malformed(at, error))?;
            // A reference is checked even where nobody asks for its value.
            if !self.out.wants_attributes(id) && !attribute.value.as_bytes().contains(&b'&') {
                continue;
            }
            let (name, prefix) = attribute.key.decompose();
            self.attribute(name.into_inner(), &attribute.value, at)?;
            // So `xml:lang` is found under both of its names.
            if prefix.is_some() {
                self.attribute(attribute.key.into_inner(), &attribute.value, at)?;
            }
        }
        let parent = self.open.last();
        self.is_web_page |= parent.is_none() && matches!(name, "html" | "svg");
        let is_hidden = parent.is_some_and(|parent| parent.is_hidden)
            || (self.is_web_page && matches!(name, "script" | "style" | "template"));
        self.out.end_word();
        self.open.push(OpenElement {
            region: self.out.open_named(id, at, self.attributes.iter()),
            at,
            is_hidden,
        });
        Ok(())
    }

    fn end(&mut self) {
        self.open.pop().into_iter().for_each(|element| self.out.close(element.region));
        self.out.end_word();
    }

    fn attribute(&mut self, name: &str, value: &str, at: usize) -> Result<(), MarkupError> {
        self.attributes.begin_attribute();
        self.attributes.extend_name(name.as_bytes());
        self.attribute_value(value, at)
    }

    fn attribute_value(&mut self, mut value: &str, at: usize) -> Result<(), MarkupError> {
        while let Some(start) = value.bytes().position(|byte| byte == b'&') {
            self.attributes.extend_value(&value.as_bytes()[..start]);
            let reference = value[start + 1..].split_once(';');
            let name;
            (name, value) =
                reference.ok_or_else(|| self.malformed(at, "an & in an attribute starts no reference"))?;
            match self.resolve(&BytesRef::new(name), &Rc::clone(&self.entities), at)? {
                Replacement::Text(text) => self.attributes.extend_value(text.as_bytes()),
                Replacement::Content(text) => {
                    self.expand(text, at, |reader| reader.attribute_value(text, at))?
                }
            }
        }
        self.attributes.extend_value(value.as_bytes());
        Ok(())
    }

    fn resolve<'e>(
        &self,
        reference: &BytesRef<'_>,
        entities: &'e Entities,
        at: usize,
    ) -> Result<Replacement<'e>, MarkupError> {
        let name: &str = reference;
        if let Some(character) = reference.resolve_char_ref().map_err(|error| self.malformed(at, error))? {
            return Ok(Replacement::Text(character.to_string().into()));
        }
        let text = match (resolve_xml_entity(name), entities.get(name)) {
            (Some(predefined), _) => Some(predefined.into()),
            (None, Some(Entity::Internal(xml))) => return Ok(Replacement::Content(xml)),
            (None, Some(Entity::External)) => Some(" ".into()),
            // The entities of external document types are nearly always those of HTML.
            (None, None) if entities.may_be_external => decode_reference(&format!("&{name};")).map(Cow::from),
            (None, None) => None,
        };
        let undeclared = || {
            let name: String = name.chars().take(40).collect();
            self.malformed(at, format_args!("the entity &{name}; is not declared in this file"))
        };
        text.map(Replacement::Text).ok_or_else(undeclared)
    }

    /// Lets `read` go through the `replacement` of an entity, unless that passes a limit.
    fn expand(
        &mut self,
        replacement: &str,
        at: usize,
        read: impl FnOnce(&mut Self) -> Result<(), MarkupError>,
    ) -> Result<(), MarkupError> {
        let left = self
            .expansion_left
            .checked_sub(replacement.len())
            .filter(|_| self.entity_depth < MAX_ENTITY_DEPTH);
        self.expansion_left =
            left.ok_or_else(|| MarkupError::EntityExpansion { line: line_of(self.source, at) })?;
        self.entity_depth += 1;
        read(self)?;
        self.entity_depth -= 1;
        Ok(())
    }
}
