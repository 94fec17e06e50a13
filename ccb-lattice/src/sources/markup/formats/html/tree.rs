//! Which elements are open: the part of HTML's tree construction that implies end tags.
//!
//! It builds no tree, so it moves no text, and each tag takes constant time however deep the elements nest.

use std::ops::Range;

use super::elements::{Content, Element, Role};
use crate::sources::markup::builder::{Gap, NameId};
use crate::sources::markup::formats::push_wrapped;
use crate::sources::markup::{Builder, OpenRegion};

/// The most formatting elements that go on after their parent has ended. The search for an end tag is linear in them.
const MAX_DANGLING: usize = 16;

/// A place in the stack of open elements, from 1. The document itself is at 0.
type Depth = usize;

pub(in crate::sources::markup::formats) struct OpenElements<'a> {
    out: &'a mut Builder,
    stack: Vec<OpenElement>,
    /// What is known of each tag name, by its `NameId`.
    names: Vec<Option<KnownName>>,
    paragraph: NameId,
    /// Formatting elements whose parent has ended, as in `<p><b>one<p>two</b>`.
    dangling: Vec<Dangling>,
    /// The open sections from the outermost on. `None` if headings make no sections.
    sections: Option<Vec<Section>>,
}

#[derive(Clone, Copy)]
struct KnownName {
    element: Element,
    /// The depth of the innermost open element with this name, or 0 if none is open.
    depth: Depth,
}

struct OpenElement {
    name: NameId,
    element: Element,
    /// The depth of the next element outward that has the same name. These links make a stack for each name, so no tag
    /// has to search the open elements.
    namesake: Depth,
    /// `None` if it is hidden, or if its end tag came while a block inside it was open.
    region: Option<OpenRegion>,
    heading: Option<OpenRegion>,
    context: Context,
}

/// What an element and those around it mean for its content. Each depth is that of the innermost such element.
#[derive(Clone, Copy, Default)]
struct Context {
    /// No tag ends an element outside this cell, table or embedded object.
    scope: Depth,
    /// No inline end tag ends an element outside this block.
    block: Depth,
    /// No new list item ends an item outside this block.
    list: Depth,
    heading: Depth,
    is_hidden: bool,
    is_preformatted: bool,
    is_foreign: bool,
}

struct Dangling {
    name: NameId,
    region: OpenRegion,
    scope: Depth,
}

struct Section {
    /// The digit of its heading's name.
    rank: u8,
    region: OpenRegion,
}

impl<'a> OpenElements<'a> {
    pub(in crate::sources::markup::formats) fn new(out: &'a mut Builder, has_sections: bool) -> Self {
        let (paragraph, sections) = (out.name_id("p"), has_sections.then(Vec::new));
        Self { out, stack: Vec::new(), names: Vec::new(), paragraph, dangling: Vec::new(), sections }
    }

    fn context(&self) -> Context {
        self.stack.last().map_or_else(Context::default, |innermost| innermost.context)
    }

    fn innermost_role(&self) -> Option<Role> {
        self.stack.last().map(|innermost| innermost.element.role)
    }

    /// Whether the place at hand is inside SVG or MathML, whose tags are read as XML's are.
    pub(super) fn is_foreign(&self) -> bool {
        self.context().is_foreign
    }

    fn look_up(&mut self, name: &str) -> (NameId, KnownName) {
        let id = self.out.name_id(name);
        if self.names.len() <= id.0 {
            self.names.resize(id.0 + 1, None);
        }
        (id, *self.names[id.0].get_or_insert_with(|| KnownName { element: Element::named(name), depth: 0 }))
    }

    /// The depth of the innermost open element with one of these `names`, or 0 if none is open.
    fn depth_of(&mut self, names: &[&str]) -> Depth {
        names.iter().map(|name| self.look_up(name).1.depth).max().unwrap_or(0)
    }

    pub(in crate::sources::markup::formats) fn text(&mut self, text: &str, source: Range<usize>) {
        if self.innermost_role() == Some(Role::Head) && !text.trim_ascii().is_empty() {
            self.end_from(self.stack.len());
        }
        match self.context() {
            Context { is_hidden: true, .. } => {}
            Context { is_preformatted: true, .. } => self.out.push_text(text, source),
            _ => push_wrapped(self.out, text, source, Gap::Space),
        }
    }

    /// Takes a start tag that stands at the byte `at` of the source.
    pub(in crate::sources::markup::formats) fn start<'b>(
        &mut self,
        name: &str,
        at: usize,
        attributes: impl IntoIterator<Item = (&'b str, &'b str)>,
    ) {
        let (id, KnownName { element, depth }) = self.look_up(name);
        if element.role == Role::Root && depth > 0 {
            return;
        }
        self.imply_end_tags(name, element);
        let mut context = self.context();
        if !context.is_hidden {
            self.out.separate(element.gap);
        }
        if element.role == Role::Void {
            return;
        }
        context.enter(name, element, self.stack.len() + 1);
        let is_heading = element.role == Role::Heading && !context.is_hidden;
        if is_heading {
            self.start_section(name.as_bytes()[1], at);
        }
        let region = (!context.is_hidden).then(|| self.out.open_named(id, at, with_each_class(attributes)));
        let heading = is_heading.then(|| self.out.open("heading", at, []));
        let namesake = self.set_depth(id, self.stack.len() + 1);
        self.stack.push(OpenElement { name: id, element, namesake, region, heading, context });
    }

    /// Returns the depth that the name had.
    fn set_depth(&mut self, name: NameId, depth: Depth) -> Depth {
        self.names[name.0].as_mut().map_or(0, |known| std::mem::replace(&mut known.depth, depth))
    }

    fn start_section(&mut self, rank: u8, at: usize) {
        let Some(sections) = &mut self.sections else { return };
        while let Some(ended) = sections.pop_if(|section| section.rank >= rank) {
            self.out.close(ended.region);
        }
        sections.push(Section { rank, region: self.out.open("section", at, []) });
    }

    /// Ends the elements that cannot hold this one.
    fn imply_end_tags(&mut self, name: &str, element: Element) {
        let Context { scope, list, .. } = self.context();
        match element.role {
            _ if self.innermost_role() == Some(Role::Head) && !element.is_metadata => {
                self.end_from(self.stack.len());
            }
            Role::ListItem => self.end_inside(&["li"], list),
            Role::Definition => self.end_inside(&["dd", "dt"], list),
            Role::Cell | Role::Row | Role::TableSection => {
                let table = self.depth_of(&["table", "template"]);
                self.end_inside(&["td", "th"], table);
                self.end_inside(&["caption", "colgroup"], table);
                if element.role != Role::Cell {
                    self.end_inside(&["tr"], table);
                }
                if element.role == Role::TableSection {
                    self.end_inside(&["tbody", "tfoot", "thead"], table);
                }
            }
            Role::Option => {
                self.end_inside(&["option"], scope);
                self.end_inside(&[name], scope);
            }
            Role::RubyText if self.innermost_role() == Some(Role::RubyText) => {
                self.end_from(self.stack.len())
            }
            _ if matches!(name, "a" | "button" | "nobr") => self.end(name),
            _ => {}
        }
        if element.ends_paragraph
            && let Some(Some(KnownName { depth, .. })) = self.names.get(self.paragraph.0)
            && *depth > self.context().scope
        {
            self.end_from(*depth);
        }
        if element.role == Role::Heading && self.innermost_role() == Some(Role::Heading) {
            self.end_from(self.stack.len());
        }
    }

    /// Takes an end tag.
    pub(in crate::sources::markup::formats) fn end(&mut self, name: &str) {
        let (id, KnownName { element, depth }) = self.look_up(name);
        let context = self.context();
        // The tag ends the element at `depth`, unless that lies outside the element at `barrier`.
        let (depth, barrier) = match element.role {
            Role::Root => return,
            Role::Formatting => return self.end_formatting(id, depth),
            Role::Inline | Role::RubyText => (depth, context.block),
            // Any heading's end tag ends any heading.
            Role::Heading => (context.heading, context.scope),
            // An element that is innermost ends whatever is around it, which saves looking.
            _ if depth == self.stack.len() => (depth, 0),
            Role::ListItem => (depth, self.depth_of(&["ol", "ul"]).max(context.scope)),
            Role::Table | Role::TableSection | Role::Row | Role::Cell => {
                (depth, self.depth_of(&["table", "template"]))
            }
            Role::Embedded => (depth, 0),
            _ => (depth, context.scope),
        };
        if depth >= barrier.max(1) {
            self.end_from(depth);
        } else if matches!(name, "br" | "p") && !context.is_hidden {
            // A browser makes an empty element of these two.
            self.out.separate(element.gap);
        }
    }

    fn end_formatting(&mut self, name: NameId, depth: Depth) {
        let Context { scope, block, .. } = self.context();
        let is_it = |dangling: &Dangling| dangling.name == name && dangling.scope == scope;
        let region = match self.dangling.iter().rposition(is_it) {
            Some(index) if depth <= scope => Some(self.dangling.remove(index).region),
            _ if depth > scope => self.stack[depth - 1].region.take(),
            _ => None,
        };
        region.into_iter().for_each(|region| self.out.close(region));
        if depth > block {
            self.end_from(depth);
        }
    }

    /// Ends the innermost element with one of these `names`, unless it lies outside the element at `barrier`.
    fn end_inside(&mut self, names: &[&str], barrier: Depth) {
        let depth = self.depth_of(names);
        if depth >= barrier.max(1) {
            self.end_from(depth);
        }
    }

    /// Ends the element at `depth`, and all inside it.
    fn end_from(&mut self, depth: Depth) {
        while self.stack.len() >= depth
            && let Some(OpenElement { name, element, namesake, region, heading, context }) = self.stack.pop()
        {
            self.set_depth(name, namesake);
            let goes_on = element.role == Role::Formatting && self.dangling.len() < MAX_DANGLING;
            match region {
                Some(region) if goes_on => {
                    self.dangling.push(Dangling { name, region, scope: context.scope })
                }
                Some(region) => self.out.close(region),
                None => {}
            }
            heading.into_iter().for_each(|heading| self.out.close(heading));
            while let Some(ended) = self.dangling.pop_if(|dangling| dangling.scope > self.stack.len()) {
                self.out.close(ended.region);
            }
            if !context.is_hidden {
                self.out.separate(element.gap);
            }
        }
    }

    #[inline]
    pub(in crate::sources::markup::formats) fn should_stop(&mut self) -> bool {
        self.out.should_stop()
    }

    /// Ends all that is still open.
    pub(in crate::sources::markup::formats) fn finish(mut self) {
        self.end_from(1);
        let sections = self.sections.into_iter().flatten().map(|section| section.region);
        let dangling = self.dangling.into_iter().map(|dangling| dangling.region);
        sections.chain(dangling).for_each(|region| self.out.close(region));
    }
}

impl Context {
    /// Becomes the context inside `element`, which is at `depth`.
    fn enter(&mut self, name: &str, element: Element, depth: Depth) {
        use Role::*;
        if matches!(element.role, Table | Cell | Embedded) {
            self.scope = depth;
        }
        if !matches!(element.role, Inline | Formatting | Option | RubyText) {
            self.block = depth;
            self.list = if element.role == Division { self.list } else { depth };
        }
        if element.role == Heading {
            self.heading = depth;
        }
        self.is_hidden |= element.content == Content::Hidden;
        self.is_preformatted |= element.content == Content::Preformatted;
        self.is_foreign |= matches!(name, "math" | "svg");
    }
}

/// The `attributes`, with one more for each class of an element that has several.
fn with_each_class<'a>(
    attributes: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> impl Iterator<Item = (&'a str, &'a str)> {
    attributes.into_iter().flat_map(|(name, value)| {
        let classes = if name == "class" { value } else { "" }.split_ascii_whitespace();
        let values = std::iter::once(value).chain(classes.filter(move |&class| class != value));
        values.map(move |value| (name, value))
    })
}
