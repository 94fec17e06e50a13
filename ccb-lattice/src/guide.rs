//! The manual, a page for each topic. Start at [`search`], or at [`language`] to write queries.

/// A page of the folder `docs`. Its links name files, and the definitions here come first and so replace them.
macro_rules! page {
    ($name:ident $(, $feature:literal)?) => {
        $(#[cfg(any(not(doctest), feature = $feature))])?
        #[doc = "[cursors]: crate::guide::cursors"]
        #[doc = "[elasticsearch]: crate::guide::elasticsearch"]
        #[doc = "[formats]: crate::guide::formats"]
        #[doc = "[language]: crate::guide::language"]
        #[doc = "[limits]: crate::guide::limits"]
        #[doc = "[markup]: crate::guide::markup"]
        #[doc = "[operators]: crate::guide::operators"]
        #[doc = "[passages]: crate::guide::passages"]
        #[doc = "[ranking]: crate::guide::ranking"]
        #[doc = "[search]: crate::guide::search"]
        #[doc = "[search_box]: crate::guide::search_box"]
        #[doc = "[tantivy]: crate::guide::tantivy"]
        #[doc = "[text]: crate::guide::text"]
        #[doc = ""]
        #[doc = include_str!(concat!("../docs/", stringify!($name), ".md"))]
        pub mod $name {}
    };
}

page!(cursors);
page!(elasticsearch, "elasticsearch");
page!(formats);
page!(language);
page!(limits);
page!(markup, "markup");
page!(operators);
page!(passages, "languages");
page!(ranking);
page!(search);
page!(search_box, "with-tantivy-0_27");
page!(tantivy, "with-tantivy-0_27");
page!(text, "text");
