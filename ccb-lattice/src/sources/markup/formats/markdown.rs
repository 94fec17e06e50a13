//! Markdown, on the parser pulldown-cmark. Its events become the tags of its HTML, among which raw HTML may stand.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::html::{OpenElements, read_fragment};
use crate::sources::markup::Builder;

const EXTENSIONS: Options =
    Options::ENABLE_TABLES.union(Options::ENABLE_STRIKETHROUGH).union(Options::ENABLE_TASKLISTS);

pub(super) fn read(source: &str, out: &mut Builder) {
    let mut writer = HtmlWriter {
        source,
        elements: OpenElements::new(out, true),
        is_in_table_head: false,
        open_images: 0,
        html_block: String::new(),
        html_start: 0,
    };
    let body = front_matter_length(source);
    if body > 0 {
        writer.elements.start("pre", 0, []);
        writer.elements.text(&source[..body], 0..body);
        writer.elements.end("pre");
    }
    for (event, bytes) in Parser::new_ext(&source[body..], EXTENSIONS).into_offset_iter() {
        if writer.elements.should_stop() {
            break;
        }
        writer.write(event, body + bytes.start..body + bytes.end);
    }
    writer.elements.finish();
}

/// The length of the YAML between two lines of dashes at the start, which CommonMark would take for a heading.
fn front_matter_length(source: &str) -> usize {
    let mut lines = source.split_inclusive('\n');
    let (Some(fence), Some(first)) = (lines.next(), lines.next()) else { return 0 };
    let is_key = |key: &str| key.chars().all(|c| c.is_alphanumeric() || "_-".contains(c));
    if fence.trim_end() != "---" || !first.split_once(':').is_some_and(|(key, _)| is_key(key)) {
        return 0;
    }
    let mut length = fence.len() + first.len();
    let is_closed = lines.inspect(|line| length += line.len()).any(|line| line.trim_end() == "---");
    if is_closed { length } else { 0 }
}

struct HtmlWriter<'a> {
    source: &'a str,
    elements: OpenElements<'a>,
    is_in_table_head: bool,
    /// The description of an image is an attribute, and so no text.
    open_images: usize,
    /// The lines of a block of raw HTML, with spaces in place of the marks of quotations and lists around it.
    html_block: String,
    html_start: usize,
}

impl HtmlWriter<'_> {
    fn write(&mut self, event: Event<'_>, bytes: Range<usize>) {
        match event {
            Event::Start(Tag::Image { .. }) => {
                self.elements.start("img", bytes.start, []);
                self.open_images += 1;
            }
            Event::End(TagEnd::Image) => self.open_images -= 1,
            _ if self.open_images > 0 => {}
            Event::Start(tag) => self.start(&tag, bytes.start),
            Event::End(tag) => self.end(tag, bytes.end),
            Event::Text(text) => self.text(&text, bytes),
            Event::Code(text) => {
                self.elements.start("code", bytes.start, []);
                self.text(&text, bytes);
                self.elements.end("code");
            }
            Event::Html(_) => {
                let padding = bytes.start.saturating_sub(self.html_start + self.html_block.len());
                self.html_block.extend(std::iter::repeat_n(' ', padding));
                self.html_block.push_str(&self.source[bytes]);
            }
            Event::InlineHtml(html) => read_fragment(&html, bytes.start, &mut self.elements),
            Event::SoftBreak => self.elements.text("\n", bytes),
            Event::HardBreak => self.elements.start("br", bytes.start, []),
            Event::Rule => self.elements.start("hr", bytes.start, []),
            _ => {}
        }
    }

    /// Adds `text`, which the parser may have taken out of backticks, indentation or an entity.
    fn text(&mut self, text: &str, bytes: Range<usize>) {
        let is_entity = self.source[bytes.clone()].starts_with('&');
        if text.len() == bytes.len() || is_entity {
            return self.elements.text(text, bytes);
        }
        let (mut rest, mut at) = (text, bytes.start);
        while let Some(word) = rest.split_ascii_whitespace().next()
            && let Some(skipped) = self.source[at..bytes.end].find(word)
        {
            let space;
            (space, rest) = rest.split_at(rest.len() - rest.trim_ascii_start().len());
            self.elements.text(space, at..at + skipped);
            at += skipped + word.len();
            self.elements.text(word, at - word.len()..at);
            rest = &rest[word.len()..];
        }
        self.elements.text(rest, at..bytes.end);
    }

    fn start(&mut self, tag: &Tag<'_>, at: usize) {
        match tag {
            Tag::HtmlBlock => self.html_start = at,
            Tag::Link { dest_url, title, .. } => {
                let title = Some(("title", &**title)).filter(|(_, title)| !title.is_empty());
                self.elements.start("a", at, [("href", &**dest_url)].into_iter().chain(title));
            }
            Tag::CodeBlock(kind) => {
                let info = if let CodeBlockKind::Fenced(info) = kind { &**info } else { "" };
                let class = info.split_whitespace().next().map(|language| format!("language-{language}"));
                self.elements.start("pre", at, []);
                self.elements.start("code", at, class.as_deref().map(|class| ("class", class)));
            }
            Tag::TableHead => {
                self.is_in_table_head = true;
                self.elements.start("thead", at, []);
                self.elements.start("tr", at, []);
            }
            _ => self.name(tag.to_end()).into_iter().for_each(|name| self.elements.start(name, at, [])),
        }
    }

    fn end(&mut self, tag: TagEnd, at: usize) {
        match tag {
            TagEnd::HtmlBlock => {
                read_fragment(&self.html_block, self.html_start, &mut self.elements);
                self.html_block.clear();
            }
            TagEnd::CodeBlock => ["code", "pre"].into_iter().for_each(|name| self.elements.end(name)),
            TagEnd::TableHead => {
                self.is_in_table_head = false;
                self.elements.end("thead");
                self.elements.start("tbody", at, []);
            }
            _ => self.name(tag).into_iter().for_each(|name| self.elements.end(name)),
        }
    }

    fn name(&self, tag: TagEnd) -> Option<&'static str> {
        Some(match tag {
            TagEnd::Paragraph => "p",
            TagEnd::Heading(level) => ["h1", "h2", "h3", "h4", "h5", "h6"][level as usize - 1],
            TagEnd::BlockQuote(_) => "blockquote",
            TagEnd::List(true) => "ol",
            TagEnd::List(false) => "ul",
            TagEnd::Item => "li",
            TagEnd::Table => "table",
            TagEnd::TableRow => "tr",
            TagEnd::TableCell if self.is_in_table_head => "th",
            TagEnd::TableCell => "td",
            TagEnd::Emphasis => "em",
            TagEnd::Strong => "strong",
            TagEnd::Strikethrough => "del",
            TagEnd::Link => "a",
            _ => return None,
        })
    }
}
