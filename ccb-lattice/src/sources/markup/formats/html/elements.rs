//! What each element of HTML does to the text and to the elements around it.

use crate::sources::markup::builder::Gap;

/// The part that an element plays when end tags are missing or misplaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Inline,
    /// Inline, and goes on until its own end tag even if the element around it ends first.
    Formatting,
    /// Has no content and no end tag.
    Void,
    /// A block that an `li`, a `dd` or a `dt` inside it may end.
    Division,
    Block,
    Heading,
    ListItem,
    Definition,
    Table,
    /// A child of a table that holds rows or columns.
    TableSection,
    Row,
    Cell,
    /// Like a cell, it keeps the tags inside it from ending anything outside.
    Embedded,
    Option,
    RubyText,
    /// `html` and `body`, which run to the end of the file.
    Root,
    Head,
}

/// How the text inside an element is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    Wrapped,
    Preformatted,
    Hidden,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Element {
    pub(super) role: Role,
    /// What each of its tags leaves in the text.
    pub(super) gap: Gap,
    pub(super) content: Content,
    /// Whether its start tag ends an open `p`.
    pub(super) ends_paragraph: bool,
    /// Whether it may stand in `head`, which any other element ends.
    pub(super) is_metadata: bool,
}

impl Element {
    /// `name` is in lower case. An unknown element is inline.
    pub(super) fn named(name: &str) -> Self {
        use Role::*;
        let (role, gap) = match name {
            "a" | "b" | "big" | "code" | "em" | "font" | "i" | "nobr" | "s" | "small" | "strike"
            | "strong" | "tt" | "u" => (Formatting, Gap::None),
            "area" | "base" | "col" | "link" | "meta" | "param" | "source" | "track" | "wbr" => {
                (Void, Gap::None)
            }
            "embed" | "frame" | "img" | "input" => (Void, Gap::WordBreak),
            "br" => (Void, Gap::Line),
            "hr" => (Void, Gap::Paragraph),
            "address" | "div" | "p" => (Division, Gap::Paragraph),
            "article" | "aside" | "blockquote" | "center" | "details" | "dialog" | "dir" | "dl"
            | "fieldset" | "figcaption" | "figure" | "footer" | "form" | "header" | "hgroup" | "legend"
            | "listing" | "main" | "menu" | "nav" | "ol" | "plaintext" | "pre" | "search" | "section"
            | "summary" | "title" | "ul" | "xmp" => (Block, Gap::Paragraph),
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => (Heading, Gap::Paragraph),
            "li" => (ListItem, Gap::Paragraph),
            "dd" | "dt" => (Definition, Gap::Paragraph),
            "table" => (Table, Gap::Paragraph),
            "caption" | "colgroup" | "tbody" | "tfoot" | "thead" => (TableSection, Gap::Paragraph),
            "tr" => (Row, Gap::Paragraph),
            "td" | "th" => (Cell, Gap::Paragraph),
            "applet" | "marquee" | "object" => (Embedded, Gap::WordBreak),
            "template" => (Embedded, Gap::None),
            "optgroup" | "option" => (Option, Gap::Paragraph),
            "rb" | "rp" | "rt" => (RubyText, Gap::WordBreak),
            "body" | "html" => (Root, Gap::Paragraph),
            "head" => (Head, Gap::Paragraph),
            "audio" | "button" | "canvas" | "iframe" | "math" | "select" | "svg" | "text" | "textarea"
            | "video" => (Inline, Gap::WordBreak),
            _ => (Inline, Gap::None),
        };
        let content = match name {
            "iframe" | "noembed" | "noframes" | "script" | "style" | "template" => Content::Hidden,
            "listing" | "plaintext" | "pre" | "textarea" | "xmp" => Content::Preformatted,
            _ => Content::Wrapped,
        };
        let ends_paragraph = name == "hr"
            || (matches!(role, Division | Block | Heading | ListItem | Definition | Table)
                && !matches!(name, "legend" | "title"));
        let is_metadata = matches!(
            name,
            "base" | "link" | "meta" | "noframes" | "noscript" | "script" | "style" | "template" | "title"
        );
        Self { role, gap, content, ends_paragraph, is_metadata }
    }
}
