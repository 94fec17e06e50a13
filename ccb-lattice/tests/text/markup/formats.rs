use ccb_lattice::markup::Format::{self, Html, Json, Markdown, Subtitles, Xml};
use ccb_lattice::markup::{Builder, MarkupError, StructuredText};
use ccb_lattice::text::words;

use super::witnesses;
use crate::compose;
use crate::random::check;

fn read(format: Format, source: &str) -> StructuredText {
    StructuredText::read(&format, source).unwrap()
}

/// Each region as `name(words)`.
fn outline(format: Format, source: &str) -> String {
    let read = read(format, source);
    let regions = read.regions().map(|region| {
        let text = &read.text()[region.bytes()];
        format!("{}({})", region.name(), Vec::from_iter(words(text).map(|word| &text[word])).join(" "))
    });
    Vec::from_iter(regions).join(" ")
}

#[test]
fn the_text_is_what_a_person_would_see() {
    for (format, source, text) in [
        (Html, "<p>It was <B>un</B>law<!-- x -->ful<wbr>ly\n\n   late</p>", "It was unlawfully late"),
        (Html, "a<br>b<img alt=c>d<hr>e<br><br>f", "a\nb d\n\ne\n\nf"),
        (Html, "&quot;caf&eacute;&#x21;&notit; &é AT&T 1 < 2 &semi;", "\"café!¬it; &é AT&T 1 < 2 ;"),
        (Html, "a<script>'<p>'</script><style>b</style><template><p>c</template>d", "ad"),
        (Html, "<title>a &amp; <b></title><pre>c\r\n  d</pre>", "a & <b>\n\nc\n  d"),
        (Html, "<svg><style/><text>a</text><text><![CDATA[b]]></text></svg>", "a b"),
        (Xml, "<a>un<b>law</b>ful<c/>. <![CDATA[<i>]]>&amp;&#233;<!-- x --><?y z?></a>", "un law ful. <i>&é"),
        (Xml, "<beer><style>stout</style></beer>", "stout"),
        (Xml, "<html><style>a</style>b</html>", "b"),
        (
            Xml,
            "<!DOCTYPE a [<!-- <!ENTITY x 'no'> --><!ENTITY x 'b&y;'><!ENTITY y '<i>c</i>'>]><a>&x;</a>",
            "b c",
        ),
        (
            Xml,
            "<!DOCTYPE a SYSTEM 'a.dtd' [<!ENTITY x SYSTEM 'Cargo.toml'>]><a>M&uuml;ller&x;s</a>",
            "Müller s",
        ),
        (Markdown, "# A *b*\nc [d](e \"f\") ![g](h) `i`\nj &amp; \\*k\n\n    l", "A b\n\nc d i j & *k\n\nl"),
        (Markdown, "> <div\n> title=a>b<!--\n> c --></div>\n\nd<span>e</span>", "b\n\nde"),
        (Markdown, "- [x] a\n\n[b]: c", "a"),
        (
            Json,
            r#"{"a": ["b\nc\u00e9\ud83d\ude00", 1.5, true, null]} "d\ud83d\\ud83d" 2"#,
            "b\ncé😀\n\n1.5\n\nd\u{fffd}\\ud83d\n\n2",
        ),
        (
            Subtitles,
            "1\r\n00:00:01,000 --> 00:00:02,000\r\n{\\an8}<i>a</i>b\r\n42\r\n2\r\n0:03,0-->0:04,0\r\nc < d &amp; e",
            "ab 42 c < d & e",
        ),
        (
            Subtitles,
            "WEBVTT x\n\nNOTE y\nz\n\nid\n00:01.000 --> 00:02.000 line:0\n<v Bo>a <00:01.500>b\n\nNOTE c",
            "a b",
        ),
    ] {
        assert_eq!(read(format, source).text(), text, "{source}");
    }
}

/// The expected regions are those of the tree that the HTML standard builds.
#[test]
fn html_has_the_end_tags_that_it_implies() {
    for (source, regions) in [
        ("<p>a<p>b<div>c</div>d", "p(a) p(b) div(c)"),
        (
            "<ul><li>a<ol><li>b</ol>c<li><p>d<li>e</ul>f",
            "ul(a b c d e) li(a b c) ol(b) li(b) li(d) p(d) li(e)",
        ),
        ("<dl><dt>a<dd>b<dt>c</dl>", "dl(a b c) dt(a) dd(b) dt(c)"),
        (
            "<table><thead><tr><th>a<tbody><tr><td>b<td><table><tr><td>c</table>d<tr><td>e</table>f",
            "table(a b c d e) thead(a) tr(a) th(a) tbody(b c d e) tr(b c d) td(b) td(c d) table(c) tr(c) td(c) tr(e) td(e)",
        ),
        (
            "<select><optgroup><option>a<option>b<optgroup><option>c</select>",
            "select(a b c) optgroup(a b) option(a) option(b) optgroup(c) option(c)",
        ),
        ("<head><title>a</title><body>b</body> c", "head(a) title(a) body(b c)"),
        ("<h1>a<h2>b</h3>c", "h1(a) heading(a) h2(b) heading(b)"),
        ("<a>a <a>b</a> c", "a(a) a(b)"),
        ("<b>a <i>b</b> c</i> d", "b(a b) i(b c)"),
        ("<b>a<p>b</b> c</p>d", "b(a b) p(b c)"),
        ("<span>a<div>b</span> c</div>d", "span(a b c d) div(b c)"),
        (
            "<div><table><tr><td><b>a</div> b<td>c</table></div>d",
            "div(a b c) table(a b c) tr(a b c) td(a b) b(a b) td(c)",
        ),
    ] {
        assert_eq!(outline(Html, source), regions, "{source}");
    }
}

#[test]
fn the_other_formats_have_their_regions() {
    for (format, source, regions) in [
        (Xml, "<t:a xmlns:t='u'><B>c</B><d/></t:a><e>f</e>", "a(c) B(c) e(f)"),
        (
            Markdown,
            "a\n## b\n### c\n## d",
            "p(a) section(b c) h2(b) heading(b) section(c) h3(c) heading(c) section(d) h2(d) heading(d)",
        ),
        (
            Markdown,
            "a|b\n-|-\nc|~~d~~",
            "table(a b c d) thead(a b) tr(a b) th(a) th(b) tbody(c d) tr(c d) td(c) td(d) del(d)",
        ),
        (Markdown, "---\ntitle: a\n---\nb", "pre(title a) p(b)"),
        (
            Json,
            r#"{"a": {"b": "c", "": 1, "d": null}, "e": ["f", {"a": "g"}]}"#,
            "a(c 1) b(c) (1) e(f g) a(g)",
        ),
        (Subtitles, "1\n0:01,0 --> 0:02,0\na\n\nb\n\n2\n0:03,0 --> 0:04,0\nc\n", "cue(a b) cue(c)"),
    ] {
        assert_eq!(outline(format, source), regions, "{source}");
    }
}

#[test]
fn attributes_choose_elements() {
    for (format, source, query) in [
        (Html, "<p class=notes>a<p CLASS='big note'>b", "@p[class=note]"),
        (Html, "<p class=big>a<p class='big note'>b", r#"@p[class="big note"]"#),
        (Html, "<p>a<p hidden>b", r#"@p[hidden=""]"#),
        (Xml, "<r><w n='R'>a</w><w n='R&amp;D'>b</w></r>", r#"@w[n="R&D"]"#),
        (Xml, "<r><w>a</w><w xml:lang='de'>b</w></r>", "@w[lang=de] & @w[xml:lang=de]"),
        (Markdown, "```sh\na\n```\n```rust\nb\n```", "@code[class=language-rust]"),
        (Markdown, "[a](x) [b](y)", "@a[href=y]"),
    ] {
        assert_eq!(witnesses(query, format, source), [[1, 1]], "{source}");
    }
}

#[test]
fn malformed_input_is_refused_with_its_line() {
    for (format, source) in [
        (Xml, "<a>\n<b></a>"),
        (Xml, "<a>\n<b>\n"),
        (Xml, "<a/>\n</a>"),
        (Xml, "<a>\r\nR&D</a>"),
        (Xml, "<a>\n&nbsp;</a>"),
        (Xml, "<a>\n1 < 2 <b/></a>"),
        (Xml, "<a>\n<b c=d/></a>"),
        (Xml, "<a>\n<b c='1' c='2'/></a>"),
        (Xml, "<a/>\ntext"),
        (Json, "{}\n{\"a\": b}\n{}"),
        (Json, "[1,\n2"),
        (Json, "{}\n\"a"),
        (Subtitles, "\nno times"),
        (Subtitles, "1\n00:01,000 -> 00:02,000\na"),
    ] {
        let error = StructuredText::read(&format, source).unwrap_err();
        assert!(matches!(error, MarkupError::Malformed { line: 2, .. }), "{source}: {error}");
    }
}

#[test]
fn each_word_maps_to_its_source() {
    for (format, source, expected) in [
        (
            Html,
            "<p>caf&eacute; <b>un</b>lawful\r\n  &#233;t&eacute;<i>.</i>",
            &["caf&eacute;", "un</b>lawful", "&#233;t&eacute;"][..],
        ),
        (
            Xml,
            "\u{feff}<!DOCTYPE a [<!ENTITY x 'b cd'>]><a>é&#233; &x;<![CDATA[ d]]></a>",
            &["é&#233;", "&x;", "&x;", "d"],
        ),
        (Markdown, "> *a* `` b\n> c `` d&eacute;\n>\n> <p>e</p>", &["a", "b", "c", "d&eacute;", "e"]),
        (
            Json,
            r#"{"k\"": "a\tb\u00e9 \ud840\udc0b c", "n": 12}"#,
            &["a", r"b\u00e9", r"\ud840\udc0b", "c", "12"],
        ),
        (Subtitles, "1\n0:01,0 --> 0:02,0\n<i>a</i> caf&eacute;", &["a", "caf&eacute;"]),
    ] {
        let read = read(format, source);
        assert_eq!(Vec::from_iter(words(read.text()).map(|word| &source[read.source_bytes(word)])), expected);
    }
}

#[test]
fn any_soup_of_signs_is_read_or_refused_and_its_words_come_from_the_source() {
    fn property(picks: Vec<u16>) {
        let parts = [
            "<",
            ">",
            "</",
            "/>",
            "<p>",
            "<b>",
            "</b>",
            "<td>",
            "<title>",
            "</title>",
            "<pre>",
            "<!--",
            "-->",
            "<![CDATA[",
            "]]>",
            "&",
            "&#",
            "amp;",
            ";",
            "\"",
            "\\",
            "{",
            "}",
            "[",
            "]",
            ":",
            ",",
            "`",
            "*",
            "# ",
            "> ",
            "- ",
            "|",
            "\t",
            "\n",
            "\r\n",
            "\r",
            " ",
            "\0",
            "ж",
            "ж",
            "0:1 --> 0:2\n",
        ];
        let soup = compose(&parts, &picks[..picks.len().min(30)]);
        let sources =
            [soup.clone(), format!("<a>{soup}</a>"), format!("\"{soup}\""), format!("0:1 --> 0:2\n{soup}")];
        for (format, source) in [Html, Xml, Markdown, Json, Subtitles]
            .into_iter()
            .flat_map(|format| sources.iter().map(move |source| (format, source)))
        {
            let Ok(read) = StructuredText::read(&format, source) else { continue };
            assert!(read.regions().all(|region| read.text().get(region.bytes()).is_some()));
            for (at, letter) in read.text().match_indices('ж') {
                assert_eq!(source.get(read.source_bytes(at..at + 2)), Some(letter), "{format} {source:?}");
            }
        }
    }
    check(500, property as fn(_));
}

#[test]
fn annotations_may_overlap_and_come_in_any_order() {
    let mut builder = Builder::new();
    builder.push_text("é b c", 10..16);
    builder.add_region("x", 3..6, []).unwrap();
    builder.add_region("x", 0..4, [("k", "v")]).unwrap();
    assert_eq!(builder.add_region("x", 1..4, []), Err(MarkupError::NotInText(1..4)));
    let built = builder.finish().unwrap();
    let regions =
        built.regions().map(|region| (built.source_bytes(region.bytes()), region.attributes().collect()));
    assert_eq!(Vec::from_iter(regions), [(10..14, vec![("k", "v")]), (13..16, vec![])]);
}

#[test]
fn a_format_goes_by_its_name_or_extension() {
    assert_eq!(
        ["a.HTM", "a.jsonl.gz", "a.gz", "md"].map(Format::of_path),
        [Some(Html), Some(Json), None, None]
    );
    for format in [Html, Xml, Markdown, Json, Subtitles] {
        assert_eq!(format.to_string().parse(), Ok(format));
    }
    assert!(
        "pdf".parse::<Format>().unwrap_err().to_string().ends_with("html, xml, markdown, json, subtitles")
    );
}
