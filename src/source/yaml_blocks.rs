//! YAML, read block by block. The versions of a type repeat most of their text, and copying a block's value is
//! several times as quick as parsing it again.
//!
//! A block is a key with all that is indented below it. It means the same by itself as in its file, or else it does not
//! parse by itself, as when a quotation or an alias reaches outside it. Whatever is unusual or wrong is left to the
//! parser of whole files.

use std::sync::Arc;

use serde::de::value::Error;
use serde_json::{Map, Value};

use super::parse::parse_yaml;
use super::visitor::{Node, State};
use super::{Digest, Limits, Memo, Syntax, digest_of};

/// A longer file is rarely one of many versions.
const LONGEST_FILE: usize = 64 * 1024;

/// A longer block is cut into those inside it.
const LONGEST_UNCUT: usize = 512;

/// Well within what the parser allows.
const DEEPEST: usize = 64;
const LONGEST_KEY: usize = 128;

/// What the parser would give for `text`, or None if it must be asked.
pub(super) fn parse(text: &str, limits: &Limits) -> Option<Value> {
    // What a merge key brings in counts against the limits as it is written, which a copy cannot know.
    if text.len() > LONGEST_FILE || has_other_line_breaks(text) || text.contains("<<") {
        return None;
    }
    let limits = Limits { nesting: limits.nesting.min(DEEPEST), ..*limits };
    let blocks = split(text).filter(|blocks| blocks.indent == 0)?;
    mapping(&blocks, State::new(&limits, Syntax::Yaml, false).root())
}

fn has_other_line_breaks(text: &str) -> bool {
    let has = |mark: &str| memchr::memmem::find(text.as_bytes(), mark.as_bytes()).is_some();
    ["\r", "\u{85}", "\u{2028}", "\u{2029}"].into_iter().any(has)
}

/// The entries of one mapping. The first has the comments that come before it.
struct Blocks<'t> {
    indent: usize,
    texts: Vec<&'t str>,
}

/// None unless `text` looks like a mapping whose keys are plain words.
fn split(text: &str) -> Option<Blocks<'_>> {
    let (mut starts, mut indent, mut at) = (vec![0], None, 0);
    for line in text.split_inclusive('\n') {
        let content = line.trim_start_matches(' ');
        let own_indent = line.len() - content.len();
        match indent {
            _ if content.is_empty() || content.starts_with(['#', '\n']) => {}
            None if line == "---\n" => {}
            None => indent = Some(key_of(content).map(|_| own_indent)?),
            Some(indent) if own_indent > indent => {}
            // The items of a list need no more indentation than its key.
            Some(indent) if own_indent == indent && content.starts_with("- ") => {}
            Some(indent) if own_indent == indent && key_of(content).is_some() => starts.push(at),
            Some(_) => return None,
        }
        at += line.len();
    }
    starts.push(text.len());
    let texts = starts.windows(2).map(|ends| &text[ends[0]..ends[1]]).collect();
    Some(Blocks { indent: indent?, texts })
}

/// The key that `content` begins with, and what follows its colon.
fn key_of(content: &str) -> Option<(&str, &str)> {
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"_$".contains(byte);
    let (key, rest) = content.split_at(content.bytes().take_while(is_in_word).count());
    let rest = rest.strip_prefix(':').filter(|rest| rest.starts_with([' ', '\n']))?;
    (1..=LONGEST_KEY).contains(&key.len()).then_some((key, rest))
}

fn mapping(blocks: &Blocks, node: Node) -> Option<Value> {
    let inner = node.inner::<Error>().ok()?;
    let mut map = Map::with_capacity(blocks.texts.len());
    for block in &blocks.texts {
        let (key, value) = entry(block, blocks.indent, inner)?;
        inner.count::<Error>(&key).ok()?;
        if map.insert(key, value).is_some() {
            return None;
        }
    }
    Some(Value::Object(map))
}

/// The key of `block` and the blocks below it, if its value is a mapping that begins on the next line.
fn cut(block: &str, indent: usize) -> Option<(&str, Blocks<'_>)> {
    let content = block.trim_start_matches(' ');
    let (key, rest) = key_of(content).filter(|(_, rest)| rest.starts_with('\n'))?;
    Some((key, split(rest).filter(|inside| inside.indent > indent)?))
}

fn entry(block: &str, indent: usize, node: Node) -> Option<(String, Value)> {
    if block.len() > LONGEST_UNCUT
        && let Some((key, inside)) = cut(block, indent)
    {
        return Some((key.to_owned(), mapping(&inside, node)?));
    }
    static PARSED: Memo<Digest, Option<Arc<(String, Value)>>> = Memo::with_max_entries(512);
    let (key, value) =
        &*PARSED.get_or_insert_with(digest_of(block), || parse_entry(block).map(Arc::new))?;
    Some((key.clone(), node.copy::<Error>(value).ok()?))
}

fn parse_entry(block: &str) -> Option<(String, Value)> {
    // Only aliases could exceed these limits.
    let most = 2 * block.len();
    let limits = Limits { document_nodes: most, document_bytes: most, ..Limits::default() };
    match parse_yaml(block, State::new(&limits, Syntax::Yaml, false).root()).ok()? {
        Value::Object(map) if map.len() == 1 => map.into_iter().next(),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn whole(text: &str, limits: &Limits) -> Option<String> {
        let state = State::new(limits, Syntax::Yaml, false);
        parse_yaml(text, state.root()).ok().map(|value| value.to_string())
    }

    fn in_blocks(text: &str, limits: &Limits) -> Option<String> {
        parse(text, limits).map(|value| value.to_string())
    }

    #[test]
    fn a_usual_file_is_read_in_blocks() {
        let long = "word ".repeat(120);
        let text = format!(
            "# Licence\n---\nid: a\nfields:\n  # First\n  one:\n    text: |+\n      {long}\n\n    200: [1, 2.5]\n  two:\n  - a: ~\nlast: x"
        );
        assert!(whole(&text, &Limits::default()).is_some());
        assert_eq!(in_blocks(&text, &Limits::default()), whole(&text, &Limits::default()));
        for limits in [
            Limits { nesting: 3, ..Limits::default() },
            Limits { document_nodes: 15, ..Limits::default() },
            Limits { document_bytes: 600, ..Limits::default() },
        ] {
            assert_eq!([in_blocks(&text, &limits), whole(&text, &limits)], [None, None]);
        }
    }

    #[test]
    fn a_merge_key_counts_as_it_is_written() {
        let limits = Limits { nesting: 2, ..Limits::default() };
        let text = "default:\n  <<: {b: 1}\n";
        assert_eq!([in_blocks(text, &limits), whole(text, &limits)], [None, None]);
    }

    fn lines() -> impl Strategy<Value = String> {
        let key = prop::sample::select(vec!["a", "b", "c", "d", "e", "f", "g", "1", "null"]);
        let long = "x".repeat(LONGEST_UNCUT);
        let plain = ["", "", "", " 1", " text", &format!(" {long}"), " |", " >+", " |2"];
        let odd =
            [" \"open", " close\"", " [", " ]", " &n 1", " *n", " !include x", " {a: 1}", " \u{1}"];
        let others = [
            "",
            "# note",
            "- 1",
            "- a:",
            "---",
            "...",
            "words",
            "<<: {a: 1}",
            "\"a\": 1",
            "\ta: 1",
            "%YAML 1.1",
        ];
        let one_of = |texts: &[&str]| {
            prop::sample::select(Vec::from_iter(texts.iter().map(|text| text.to_string())))
        };
        let entry = (key, prop_oneof![8 => one_of(&plain), 1 => one_of(&odd)]);
        let content = prop_oneof![6 => entry.prop_map(|(key, value)| format!("{key}:{value}")), 1 => one_of(&others)];
        prop::collection::vec((0..8usize, content), 1..8).prop_map(|lines| {
            let (mut text, mut indent) = (String::new(), 0usize);
            for (outwards, content) in lines {
                text += &format!("{:indent$}{content}\n", "");
                let opens = content.ends_with([':', '|', '+']);
                indent = if opens && outwards > 0 {
                    indent + 2
                } else {
                    indent.saturating_sub(outwards / 5 * 2)
                };
            }
            text
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
        })]

        #[test]
        fn what_is_read_in_blocks_is_what_the_parser_reads(text in lines()) {
            if let Some(value) = in_blocks(&text, &Limits::default()) {
                prop_assert_eq!(Some(value), whole(&text, &Limits::default()));
            }
        }
    }
}
