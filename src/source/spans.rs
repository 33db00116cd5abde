//! Where each key and value of a file stands, from one pass over its text.
//!
//! The parsers that give values keep no positions. This pass is made only when one is asked for,
//! and only over text that has been parsed.

use std::collections::{BTreeMap, HashMap};

use libyaml_safer::EventData;

use super::yaml_events::{as_read, yaml_events};
use super::{Step, Syntax};

#[derive(Debug, Default)]
pub(super) struct Spans {
    nodes: Vec<Node>,
    root: Option<usize>,
    /// Each key that its mapping already had, with its offset.
    pub(super) repeats: Vec<(usize, String)>,
}

#[derive(Debug)]
struct Node {
    offset: usize,
    inside: Inside,
}

#[derive(Debug)]
enum Inside {
    Nothing,
    Items(Vec<usize>),
    Entries(BTreeMap<String, Place>),
}

/// A value, and the offset of the key that holds it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    node: usize,
    key: Option<usize>,
}

impl Spans {
    pub(super) fn of(text: &str, syntax: Syntax) -> Spans {
        let mut builder = Builder::default();
        match syntax {
            Syntax::Yaml => builder.read_yaml(text),
            Syntax::Json | Syntax::Json5 => builder.read_json(text),
        }
        builder.spans
    }

    pub(super) fn root(&self) -> Option<Place> {
        self.root.map(|node| Place { node, key: None })
    }

    pub(super) fn step(&self, from: Place, step: Step) -> Option<Place> {
        match (&self.nodes[from.node].inside, step) {
            (Inside::Items(items), Step::Index(index)) => {
                Some(Place { node: *items.get(index)?, key: None })
            }
            (Inside::Entries(entries), Step::Key(key)) => {
                entries.get(key).or_else(|| entries.get(&as_read(key))).copied()
            }
            _ => None,
        }
    }

    pub(super) fn offset(&self, place: Place) -> usize {
        self.nodes[place.node].offset
    }

    /// The offset of the value at `steps`, or of its key if `key`. What the text lacks is placed at
    /// what is around it.
    pub(super) fn find(&self, steps: &[Step], key: bool) -> usize {
        let Some(mut place) = self.root() else { return 0 };
        for step in steps {
            match self.step(place, *step) {
                Some(inner) => place = inner,
                None => return self.offset(place),
            }
        }
        match place.key {
            Some(offset) if key => offset,
            _ => self.offset(place),
        }
    }
}

#[derive(Default)]
struct Builder {
    spans: Spans,
    /// The lists and mappings that have begun, each with the key that waits for its value.
    open: Vec<(usize, Option<(String, usize)>)>,
    merges_keys: bool,
}

impl Builder {
    fn node(&mut self, offset: usize, inside: Inside) -> usize {
        self.spans.nodes.push(Node { offset, inside });
        self.spans.nodes.len() - 1
    }

    /// Puts `node` in what is open. If that is a mapping, it may be a key, which `text` then spells.
    fn attach(&mut self, node: usize, text: impl FnOnce() -> String) {
        let Spans { nodes, root, repeats } = &mut self.spans;
        let Some((outer, waiting)) = self.open.last_mut() else {
            // An empty document may come before the real one.
            if root.is_none_or(|root| matches!(nodes[root].inside, Inside::Nothing)) {
                *root = Some(node);
            }
            return;
        };
        let offset = nodes[node].offset;
        match (&mut nodes[*outer].inside, waiting.take()) {
            (Inside::Items(items), _) => items.push(node),
            (Inside::Entries(entries), Some((key, at))) => {
                if entries.insert(key.clone(), Place { node, key: Some(at) }).is_some() {
                    repeats.push((at, key));
                }
            }
            _ => *waiting = Some((text(), offset)),
        }
    }

    fn begin(&mut self, offset: usize, inside: Inside) -> usize {
        let node = self.node(offset, inside);
        self.attach(node, String::new);
        self.open.push((node, None));
        node
    }

    fn end(&mut self) {
        if let Some((node, _)) = self.open.pop()
            && self.merges_keys
        {
            self.merge(node);
        }
    }

    /// Gives a mapping the entries that its `<<` key brings.
    fn merge(&mut self, node: usize) {
        let nodes = &mut self.spans.nodes;
        let Inside::Entries(own) = &nodes[node].inside else { return };
        let Some(source) = own.get("<<") else { return };
        let sources = match &nodes[source.node].inside {
            Inside::Items(items) => items.clone(),
            _ => vec![source.node],
        };
        let mut all = own.clone();
        for source in sources {
            if let Inside::Entries(entries) = &nodes[source].inside {
                for (key, place) in entries {
                    all.entry(key.clone()).or_insert(*place);
                }
            }
        }
        nodes[node].inside = Inside::Entries(all);
    }

    fn read_yaml(&mut self, text: &str) {
        self.merges_keys = true;
        let mut anchors = HashMap::<String, (usize, String)>::new();
        for event in yaml_events(text) {
            let offset = event.start_mark.index as usize;
            let (anchor, node, text) = match event.data {
                EventData::SequenceStart { anchor, .. } => {
                    (anchor, self.begin(offset, Inside::Items(Vec::new())), String::new())
                }
                EventData::MappingStart { anchor, .. } => {
                    (anchor, self.begin(offset, Inside::Entries(BTreeMap::new())), String::new())
                }
                EventData::Scalar { anchor, value, .. } => {
                    let node = self.node(offset, Inside::Nothing);
                    self.attach(node, || value.clone());
                    (anchor, node, value)
                }
                EventData::Alias { anchor } => {
                    if let Some((node, text)) = anchors.get(&anchor) {
                        self.attach(*node, || text.clone());
                    }
                    continue;
                }
                EventData::SequenceEnd | EventData::MappingEnd => {
                    self.end();
                    continue;
                }
                _ => continue,
            };
            anchors.extend(anchor.map(|anchor| (anchor, (node, text))));
        }
    }

    fn read_json(&mut self, text: &str) {
        let mut offset = 0;
        while let Some(first) = text[offset..].chars().next() {
            let rest = &text[offset..];
            let through =
                |end: &str| rest[2..].find(end).map_or(rest.len(), |at| at + 2 + end.len());
            let mut length = first.len_utf8();
            match first {
                '{' => drop(self.begin(offset, Inside::Entries(BTreeMap::new()))),
                '[' => drop(self.begin(offset, Inside::Items(Vec::new()))),
                '}' | ']' => self.end(),
                '/' if rest.starts_with("//") => length = through("\n"),
                '/' if rest.starts_with("/*") => length = through("*/"),
                _ if is_separator(first) => {}
                _ => {
                    length = scalar_length(rest, first);
                    let node = self.node(offset, Inside::Nothing);
                    self.attach(node, || key_text(&rest[..length]));
                }
            }
            offset += length;
        }
    }
}

fn is_separator(letter: char) -> bool {
    letter.is_whitespace() || ",:{}[]/\u{FEFF}".contains(letter)
}

fn scalar_length(rest: &str, first: char) -> usize {
    if !['"', '\''].contains(&first) {
        return rest.find(is_separator).unwrap_or(rest.len());
    }
    let mut is_escaped = false;
    let is_end = |letter: char| {
        let ends = letter == first && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        ends
    };
    rest[1..].find(is_end).map_or(rest.len(), |at| at + 2)
}

fn key_text(written: &str) -> String {
    match written.starts_with(['"', '\'']) {
        true => json5::from_str(written).unwrap_or_default(),
        false => written.to_owned(),
    }
}
