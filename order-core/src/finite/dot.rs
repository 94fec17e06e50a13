use alloc::string::ToString;
use core::fmt::{self, Display, Write};

use super::FinitePoset;

impl<T> FinitePoset<T> {
    /// The Hasse diagram in Graphviz's DOT language, with greater elements higher up.
    ///
    /// Labels are escaped, and need not be distinct.
    ///
    /// ```
    /// use order_core::FinitePoset;
    ///
    /// let poset = FinitePoset::from_edges([("egg", "hen")])?;
    /// let dot = poset.dot(|name| name).to_string();
    /// assert!(dot.contains("0 [label=\"egg\"];") && dot.contains("0 -> 1;"));
    /// # Ok::<(), order_core::finite::BuildError<&str>>(())
    /// ```
    #[doc(alias = "graphviz", alias = "hasse")]
    pub fn dot<'a, L: Display>(&'a self, label: impl Fn(&'a T) -> L) -> impl Display {
        fmt::from_fn(move |f| {
            f.write_str("digraph {\n  rankdir=BT;\n  node [shape=plaintext];\n  edge [arrowhead=none];\n")?;
            for (index, element) in self.as_slice().iter().enumerate() {
                write!(f, "  {index} [label=\"")?;
                label(element).to_string().chars().try_for_each(|character| match character {
                    '"' | '\\' => write!(f, "\\{character}"),
                    '\n' => f.write_str("\\n"),
                    // Graphviz reads HTML entities in labels.
                    '&' => f.write_str("&amp;"),
                    _ if character.is_control() => f.write_char(char::REPLACEMENT_CHARACTER),
                    _ => f.write_char(character),
                })?;
                f.write_str("\"];\n")?;
            }
            self.cover_indices().try_for_each(|(lower, upper)| writeln!(f, "  {lower} -> {upper};"))?;
            f.write_str("}\n")
        })
    }
}
