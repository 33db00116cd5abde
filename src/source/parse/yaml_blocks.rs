//! This file parses YAML block by block, and reuses the value of a block that it has seen before.
//!
//! The versions of an event type repeat most of their text, and copying a block's value is several
//! times as quick as parsing it again. In a project with many versions, that saves about a third of
//! the time that `eventbook check` takes.
//!
//! A block is a key with all that is indented below it. By itself, a block either means the same as
//! in its file, or does not parse, as when a quotation or an alias reaches outside it. This file
//! reports no errors: it gives up on anything unusual or wrong, and the whole text is parsed
//! instead.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::parsers::parse_yaml;
use super::visitor::{DuplicateKeys, ParseState, ValueBuilder};
use crate::source::digest::{Digest, digest_of};
use crate::source::limits::Limits;
use crate::source::memo::Memo;
use crate::source::syntax::Syntax;

/// A longer file is rarely one of many versions, so it is parsed whole.
const MAX_FILE_BYTES: usize = 64 * 1024;

/// A longer block is split into the blocks inside it, since some of those may be unchanged.
const MAX_UNSPLIT_BYTES: usize = 512;

/// The parser limits the depth of a document, which parsing by blocks must not get around. This is
/// well within that limit.
const MAX_DEPTH: usize = 64;

/// The parser also limits the length of a key, and this is well within that limit.
const MAX_KEY_BYTES: usize = 128;

const MAX_CACHED_BLOCKS: usize = 512;

/// The builder needs a type of serde error. Which one does not matter, since errors are dropped.
type IgnoredError = serde::de::value::Error;

/// The blocks that have been parsed, by a digest of their text. A block that does not parse by
/// itself has `None`.
#[derive(Debug)]
pub(crate) struct BlockCache(Memo<Digest, Option<Arc<Entry>>>);

/// The key and the value of one block.
#[derive(Debug)]
struct Entry {
    key: String,
    value: Value,
}

impl Default for BlockCache {
    fn default() -> Self {
        BlockCache(Memo::with_max_entries(MAX_CACHED_BLOCKS))
    }
}

impl BlockCache {
    /// Returns the value that the YAML parser would give for `text`, or `None` if the parser has to
    /// be asked.
    pub(super) fn parse(&self, text: &str, limits: &Limits) -> Option<Value> {
        if text.len() > MAX_FILE_BYTES || has_unusual_line_breaks(text) {
            return None;
        }

        // A merge key (`<<: {a: 1}`) counts against the limits as it is written, with its extra key
        // and level. The cached value is already merged, so its copy would count too little.
        if text.contains("<<") {
            return None;
        }

        let mapping = Mapping::split(text)?;
        if mapping.indent != 0 {
            return None;
        }

        let limits = Limits { nesting: limits.nesting.min(MAX_DEPTH), ..*limits };
        let state = ParseState::new(&limits, Syntax::Yaml, DuplicateKeys::Refuse);
        self.build_mapping(&mapping, state.root())
    }

    fn build_mapping(&self, mapping: &Mapping, builder: ValueBuilder) -> Option<Value> {
        let child_builder = builder.enter::<IgnoredError>().ok()?;

        let mut map = Map::with_capacity(mapping.blocks.len());
        for block in &mapping.blocks {
            let Entry { key, value } = self.build_entry(block, mapping.indent, child_builder)?;
            child_builder.count_text::<IgnoredError>(&key).ok()?;

            let is_duplicate = map.insert(key, value).is_some();
            if is_duplicate {
                return None;
            }
        }
        Some(Value::Object(map))
    }

    /// Returns the entry for `block`, whose key is indented by `indent`.
    fn build_entry(&self, block: &str, indent: usize, builder: ValueBuilder) -> Option<Entry> {
        if block.len() > MAX_UNSPLIT_BYTES
            && let Some((key, mapping)) = split_nested(block, indent)
        {
            let value = self.build_mapping(&mapping, builder)?;
            return Some(Entry { key: key.to_owned(), value });
        }

        let cached = self.0.get_or_insert_with(digest_of(block), || parse_block(block))?;
        let value = builder.copy::<IgnoredError>(&cached.value).ok()?;
        Some(Entry { key: cached.key.clone(), value })
    }
}

/// Parses one block by itself. The result is cached, so it depends on nothing but the text. The
/// project's limits apply when it is copied.
fn parse_block(block: &str) -> Option<Arc<Entry>> {
    // Only aliases could make a block exceed these limits.
    let max_size = 2 * block.len();
    let limits = Limits { document_nodes: max_size, document_bytes: max_size, ..Limits::default() };
    let state = ParseState::new(&limits, Syntax::Yaml, DuplicateKeys::Refuse);

    let Ok(Value::Object(map)) = parse_yaml(block, state.root()) else { return None };
    if map.len() != 1 {
        return None;
    }
    let (key, value) = map.into_iter().next()?;
    Some(Arc::new(Entry { key, value }))
}

/// Returns whether `text` has a character other than `\n` that ends a line in YAML.
fn has_unusual_line_breaks(text: &str) -> bool {
    ["\r", "\u{85}", "\u{2028}", "\u{2029}"]
        .iter()
        .any(|line_break| memchr::memmem::find(text.as_bytes(), line_break.as_bytes()).is_some())
}

/// The text of a YAML mapping, split into one block for each key.
struct Mapping<'a> {
    /// The number of spaces before each key.
    indent: usize,
    /// The first block includes any comments before its key.
    blocks: Vec<&'a str>,
}

impl<'a> Mapping<'a> {
    /// Returns `None` unless `text` looks like a mapping whose keys are plain words.
    fn split(text: &'a str) -> Option<Mapping<'a>> {
        let mut blocks = Vec::new();
        let mut block_start = 0;
        let mut first_key_indent = None;
        let mut line_end = 0;

        for line in text.split_inclusive('\n') {
            let line_start = line_end;
            line_end += line.len();

            let content = line.trim_start_matches(' ');
            let indent = line.len() - content.len();
            let is_blank_or_comment = content.is_empty() || content.starts_with(['\n', '#']);
            if is_blank_or_comment {
                continue;
            }

            // The first key sets the indentation. Only a document marker may come before it.
            let Some(key_indent) = first_key_indent else {
                if line != "---\n" {
                    split_key(content)?;
                    first_key_indent = Some(indent);
                }
                continue;
            };

            // The items of a list need no more indentation than the key that holds the list.
            let continues_block =
                indent > key_indent || (indent == key_indent && content.starts_with("- "));
            if continues_block {
                continue;
            }

            // Any other line must begin the next block.
            if indent < key_indent || split_key(content).is_none() {
                return None;
            }
            blocks.push(&text[block_start..line_start]);
            block_start = line_start;
        }

        blocks.push(&text[block_start..]);
        Some(Mapping { indent: first_key_indent?, blocks })
    }
}

/// Splits `block` into its key and its value, if that value is a mapping that begins on the next
/// line.
fn split_nested(block: &str, indent: usize) -> Option<(&str, Mapping<'_>)> {
    let (key, after_colon) = split_key(block.trim_start_matches(' '))?;
    if !after_colon.starts_with('\n') {
        return None;
    }

    let mapping = Mapping::split(after_colon)?;
    if mapping.indent > indent { Some((key, mapping)) } else { None }
}

/// Returns the key that `text` begins with, and all that follows its colon. Only a plain word
/// counts as a key.
fn split_key(text: &str) -> Option<(&str, &str)> {
    let key_length = text.bytes().take_while(|byte| is_plain_key_byte(*byte)).count();
    if key_length == 0 || key_length > MAX_KEY_BYTES {
        return None;
    }

    let (key, rest) = text.split_at(key_length);
    let after_colon = rest.strip_prefix(':')?;
    if after_colon.starts_with([' ', '\n']) { Some((key, after_colon)) } else { None }
}

fn is_plain_key_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$'
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::RngSeed;

    use super::*;

    // The values are compared as JSON text, so that the order of their keys counts too.

    fn parse_whole(text: &str, limits: &Limits) -> Option<String> {
        let state = ParseState::new(limits, Syntax::Yaml, DuplicateKeys::Refuse);
        parse_yaml(text, state.root()).ok().map(|value| value.to_string())
    }

    /// Parses `text` twice, so that the second time its blocks come from the cache.
    fn parse_in_blocks(text: &str, limits: &Limits) -> Option<String> {
        let cache = BlockCache::default();
        let first = cache.parse(text, limits).map(|value| value.to_string());
        let second = cache.parse(text, limits).map(|value| value.to_string());
        assert_eq!(first, second);
        second
    }

    fn usual_file() -> String {
        let long = "word ".repeat(120);
        format!(
            "# Licence\n---\nid: a\nfields:\n  # First\n  one:\n    text: |+\n      {long}\n\n    200: [1, 2.5]\n  two:\n  - a: ~\nlast: x"
        )
    }

    #[test]
    fn a_usual_file_is_parsed_in_blocks() {
        let expected = parse_whole(&usual_file(), &Limits::default());
        assert!(expected.is_some());
        assert_eq!(parse_in_blocks(&usual_file(), &Limits::default()), expected);
    }

    #[test]
    fn the_limits_apply_to_blocks_that_are_cached() {
        let cache = BlockCache::default();
        assert!(cache.parse(&usual_file(), &Limits::default()).is_some());

        for limits in [
            Limits { nesting: 3, ..Limits::default() },
            Limits { document_nodes: 15, ..Limits::default() },
            Limits { document_bytes: 600, ..Limits::default() },
        ] {
            assert_eq!(parse_whole(&usual_file(), &limits), None);
            assert_eq!(cache.parse(&usual_file(), &limits), None);
        }
    }

    #[test]
    fn a_merge_key_counts_as_it_is_written() {
        let limits = Limits { nesting: 2, ..Limits::default() };
        let text = "default:\n  <<: {b: 1}\n";
        assert_eq!(parse_whole(text, &limits), None);
        assert_eq!(parse_in_blocks(text, &limits), None);
    }

    fn one_of(texts: &[&str]) -> impl Strategy<Value = String> + use<> {
        select(Vec::from_iter(texts.iter().map(|text| text.to_string())))
    }

    /// Generates one line without its indentation. Most are ordinary entries of a mapping.
    fn random_line() -> impl Strategy<Value = String> {
        let key = one_of(&["a", "b", "c", "d", "e", "f", "g", "1", "null"]);
        let long = format!(" {}", "x".repeat(MAX_UNSPLIT_BYTES));
        let plain_value = one_of(&["", "", "", " 1", " text", &long, " |", " >+", " |2"]);
        let odd_value = one_of(&[
            " \"open",
            " close\"",
            " [",
            " ]",
            " &n 1",
            " *n",
            " !include x",
            " {a: 1}",
            " \u{1}",
        ]);
        let value = prop_oneof![8 => plain_value, 1 => odd_value];
        let entry = (key, value).prop_map(|(key, value)| format!("{key}:{value}"));

        let other_line = one_of(&[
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
        ]);
        prop_oneof![6 => entry, 1 => other_line]
    }

    /// Generates a text that is often valid YAML. A dice roll for each line sets the next one's
    /// indent.
    fn random_text() -> impl Strategy<Value = String> {
        prop::collection::vec((0..8usize, random_line()), 1..8).prop_map(|lines| {
            let mut text = String::new();
            let mut indent = 0usize;
            for (roll, line) in lines {
                text += &format!("{:indent$}{line}\n", "");

                let opens_block = line.ends_with([':', '|', '+']);
                if opens_block && roll > 0 {
                    indent += 2;
                } else if roll >= 5 {
                    indent = indent.saturating_sub(2);
                }
            }
            text
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 4000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn parsing_in_blocks_gives_what_the_parser_gives(text in random_text()) {
            if let Some(value) = parse_in_blocks(&text, &Limits::default()) {
                prop_assert_eq!(Some(value), parse_whole(&text, &Limits::default()));
            }
        }
    }
}
