//! `--markup` and `--per`, and the notes that go with them.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::Path;

use ccb_lattice::markup::Format;
use ccb_lattice::query::{Plan, Query, RegionName, Term};
use ccb_lattice::text::Unit;
use clap::builder::{PossibleValue, PossibleValuesParser, StringValueParser, TypedValueParser};

/// So many names are remembered beside those that were asked for, and so many are shown.
const MAX_KEPT_NAMES: usize = 1000;
const MAX_SHOWN_NAMES: usize = 50;

/// What `--markup` asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Markup {
    None,
    ByExtension,
    Always(Format),
}

impl Markup {
    pub(super) fn parser() -> impl TypedValueParser<Value = Self> {
        let names = ["auto", "html", "xml", "markdown", "json", "subtitles", "none"].map(PossibleValue::new);
        let extensions = ["md", "jsonl", "srt", "vtt"].map(|name| PossibleValue::new(name).hide(true));
        PossibleValuesParser::new(names.into_iter().chain(extensions)).try_map(|name| match &*name {
            "auto" => Ok(Self::ByExtension),
            "none" => Ok(Self::None),
            format => format.parse().map(Self::Always),
        })
    }

    pub(super) fn format(self, path: &Path) -> Option<Format> {
        match self {
            Self::None => None,
            Self::ByExtension => Format::of_path(path),
            Self::Always(format) => Some(format),
        }
    }
}

/// What `--per` asks for.
#[derive(Clone, Debug)]
pub(super) enum Per {
    Unit(Unit),
    Region(RegionName),
}

/// Takes `@name` beside the three units, which alone can be listed and completed.
#[derive(Clone, Copy, Debug)]
pub(super) struct PerParser;

const UNITS: [&str; 3] = ["file", "paragraph", "line"];

impl TypedValueParser for PerParser {
    type Value = Per;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Per, clap::Error> {
        if value.as_encoded_bytes().starts_with(b"@") {
            let region = |text: String| region_name(&text).ok_or("write @name or @name[attribute=value]");
            return StringValueParser::new().try_map(region).parse_ref(command, arg, value).map(Per::Region);
        }
        Ok(Per::Unit(match &*PossibleValuesParser::new(UNITS).parse_ref(command, arg, value)? {
            "paragraph" => Unit::Paragraph,
            "line" => Unit::Line,
            _ => Unit::File,
        }))
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(UNITS.into_iter().map(PossibleValue::new)))
    }
}

/// The region that `text` is as a query, if it is no more than that.
fn region_name(text: &str) -> Option<RegionName> {
    let query = Query::parse(text).ok()?;
    regions_of(&Plan::new(&query).ok()?)
        .map(RegionName::from_canonical)
        .find(|name| query == name.clone().into())
}

fn regions_of(plan: &Plan) -> impl Iterator<Item = &str> {
    plan.terms().iter().filter_map(|term| if let Term::Region(name) = term { Some(&**name) } else { None })
}

/// Which regions the inputs had.
#[derive(Clone, Debug)]
pub(super) struct RegionCensus {
    /// The regions that were asked for, and have not been seen.
    missing: BTreeSet<String>,
    seen: BTreeSet<String>,
}

impl RegionCensus {
    pub(super) fn new(plan: &Plan, per: Option<&RegionName>) -> Self {
        let asked = regions_of(plan).map(String::from).chain(per.map(RegionName::to_string));
        Self { missing: asked.collect(), seen: BTreeSet::new() }
    }

    pub(super) fn add<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        for name in names {
            self.missing.remove(name);
            if !self.missing.is_empty() && self.seen.len() < MAX_KEPT_NAMES && !self.seen.contains(name) {
                self.seen.insert(name.into());
            }
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.missing.retain(|name| other.missing.contains(name));
        self.seen.extend(other.seen);
    }

    pub(super) fn note(&self) -> Option<String> {
        let list = |names: &BTreeSet<String>, separator: &str| {
            let written = |name: &String| Query::from(RegionName::from_canonical(name)).to_string();
            let more = (names.len() > MAX_SHOWN_NAMES).then(|| "…".to_owned());
            Vec::from_iter(names.iter().take(MAX_SHOWN_NAMES).map(written).chain(more)).join(separator)
        };
        (!self.missing.is_empty() && !self.seen.is_empty()).then(|| {
            format!(
                "no document has {}; the regions seen are {}",
                list(&self.missing, " or "),
                list(&self.seen, ", ")
            )
        })
    }
}
