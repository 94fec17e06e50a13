//! The entities that an XML file declares in its document type.

use hashbrown::HashMap;

#[derive(Debug, Default)]
pub(super) struct Entities {
    declared: HashMap<String, Entity>,
    /// Whether declarations may stand in another file, which is never read.
    pub(super) may_be_external: bool,
}

#[derive(Debug)]
pub(super) enum Entity {
    /// Its replacement, which may hold tags and references.
    Internal(String),
    External,
}

impl Entities {
    /// Reads what stands between `<!DOCTYPE` and its `>`.
    pub(super) fn of_doctype(doctype: &str) -> Self {
        let head = doctype.split('[').next().unwrap_or(doctype);
        let mut entities = Self { may_be_external: head.contains(['"', '\'']), ..Self::default() };
        let mut rest = &doctype[head.len()..];
        while let Some(at) = rest.find(['<', '"', '\'', '%']) {
            rest = &rest[at..];
            rest = if let Some(comment) = rest.strip_prefix("<!--") {
                comment.split_once("-->").map_or("", |(_, after)| after)
            } else if let Some(declaration) = rest.strip_prefix("<!ENTITY") {
                entities.declare(declaration);
                declaration
            } else {
                entities.may_be_external |= rest.starts_with('%');
                split_quoted(rest).map_or(&rest[1..], |(_, after)| after)
            };
        }
        entities
    }

    /// Of two declarations of one name, the first counts.
    fn declare(&mut self, declaration: &str) {
        let declaration = declaration.trim_start();
        let (name, rest) = declaration.split_at(declaration.find([' ', '\t', '\r', '\n', '<']).unwrap_or(0));
        let value = split_quoted(rest.trim_start()).map(|(value, _)| Entity::Internal(value.into()));
        self.declared.entry_ref(name).or_insert(value.unwrap_or(Entity::External));
    }

    pub(super) fn get(&self, name: &str) -> Option<&Entity> {
        self.declared.get(name)
    }
}

/// What stands in the quotes that `text` starts with, and what follows them.
fn split_quoted(text: &str) -> Option<(&str, &str)> {
    let quote = text.chars().next().filter(|&c| c == '"' || c == '\'')?;
    text[1..].split_once(quote)
}
