//! A snippet as HTML.

use super::{PieceKind, Snippet};

impl Snippet {
    /// The snippet as HTML, with its highlights in `<b>`.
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
