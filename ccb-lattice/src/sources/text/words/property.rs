//! Unicode's properties, from the tables that the regexes use anyway.

use std::sync::OnceLock;

use regex_syntax::hir::{Class, ClassUnicode, HirKind};

/// A set of characters, which is read from the tables when it is first asked.
pub(in crate::sources::text) struct Property {
    class: &'static str,
    members: OnceLock<ClassUnicode>,
}

impl Property {
    /// `class` is a regex class of several characters.
    pub(in crate::sources::text) const fn new(class: &'static str) -> Self {
        Self { class, members: OnceLock::new() }
    }

    pub(in crate::sources::text) fn has(&self, c: char) -> bool {
        let members =
            self.members.get_or_init(|| match regex_syntax::parse(self.class).map(|tree| tree.into_kind()) {
                Ok(HirKind::Class(Class::Unicode(members))) => members,
                _ => unreachable!("{} is a class", self.class),
            });
        let ranges = members.ranges();
        ranges.get(ranges.partition_point(|range| range.end() < c)).is_some_and(|range| range.start() <= c)
    }
}
