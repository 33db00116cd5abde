//! This file finds the byte offset of every key and value in a JSON or YAML text.
//!
//! The parsers that build values keep no positions, so this is a second pass over the text. It is
//! only made when a position is needed, and it assumes that the text has been parsed without
//! errors.

use std::collections::{BTreeMap, HashMap};

use libyaml_safer::EventData;

use super::yaml_events::{key_in_events, yaml_events};
use crate::source::pointer::Step;
use crate::source::syntax::Syntax;

/// A tree that has the same shape as a parsed document, and holds offsets instead of values.
#[derive(Debug, Default)]
pub(crate) struct Spans {
    nodes: Vec<Node>,
    root: Option<NodeId>,
    /// Each key that occurs in an object for the second time or later.
    pub(crate) duplicate_keys: Vec<Key>,
}

/// An index into `Spans::nodes`. A YAML alias has the id of the node that it stands for.
type NodeId = usize;

#[derive(Debug)]
struct Node {
    offset: usize,
    kind: NodeKind,
}

#[derive(Debug)]
enum NodeKind {
    Scalar,
    Array(Vec<NodeId>),
    Object(BTreeMap<String, NodeRef>),
}

/// A node as it is reached from its parent.
#[derive(Clone, Copy, Debug)]
pub(super) struct NodeRef {
    id: NodeId,
    /// The offset of the key that holds the node, if the parent is an object.
    key_offset: Option<usize>,
}

/// One occurrence of a key in the text.
#[derive(Debug)]
pub(crate) struct Key {
    pub(crate) name: String,
    pub(crate) offset: usize,
}

/// This says whether a value's own position is wanted, or that of the key that holds it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Value,
    Key,
}

impl Spans {
    pub(crate) fn of(text: &str, syntax: Syntax) -> Spans {
        let mut builder = Builder::default();
        match syntax {
            Syntax::Yaml => builder.read_yaml(text),
            Syntax::Json | Syntax::Json5 => builder.read_json(text),
        }
        builder.spans
    }

    /// Returns the offset of the value that `steps` lead to, or of its key.
    ///
    /// If the text has no such value, this returns the offset of the nearest value around it. If
    /// the value has no key, this returns the offset of the value.
    pub(crate) fn find(&self, steps: &[Step], target: Target) -> usize {
        let Some(mut node) = self.root() else { return 0 };
        for step in steps {
            match self.child(node, *step) {
                Some(child) => node = child,
                None => return self.offset(node),
            }
        }

        match node.key_offset {
            Some(key_offset) if target == Target::Key => key_offset,
            _ => self.offset(node),
        }
    }

    pub(super) fn root(&self) -> Option<NodeRef> {
        Some(NodeRef { id: self.root?, key_offset: None })
    }

    pub(super) fn child(&self, parent: NodeRef, step: Step) -> Option<NodeRef> {
        match (&self.nodes[parent.id].kind, step) {
            (NodeKind::Array(items), Step::Index(index)) => {
                Some(NodeRef { id: *items.get(index)?, key_offset: None })
            }
            (NodeKind::Object(entries), Step::Key(key)) => {
                entries.get(key).or_else(|| entries.get(&key_in_events(key))).copied()
            }
            _ => None,
        }
    }

    pub(super) fn offset(&self, node: NodeRef) -> usize {
        self.nodes[node.id].offset
    }
}

/// This builds the tree from the nodes of a text, in the order in which they are written.
#[derive(Default)]
struct Builder {
    spans: Spans,
    /// The arrays and objects that have begun and not yet ended, outermost first.
    open: Vec<OpenNode>,
}

struct OpenNode {
    id: NodeId,
    /// In an object, this is the key whose value comes next.
    pending_key: Option<Key>,
}

/// A YAML node that has been given a name.
struct Anchor {
    id: NodeId,
    /// The text of a scalar, which is needed if an alias to it is used as a key.
    text: String,
}

impl Builder {
    fn read_yaml(&mut self, text: &str) {
        let mut anchors = HashMap::<String, Anchor>::new();

        for event in yaml_events(text) {
            let offset = event.start_mark.index as usize;
            let (anchor_name, anchor) = match event.data {
                EventData::SequenceStart { anchor, .. } => {
                    (anchor, Anchor { id: self.begin_array(offset), text: String::new() })
                }
                EventData::MappingStart { anchor, .. } => {
                    (anchor, Anchor { id: self.begin_object(offset), text: String::new() })
                }
                EventData::Scalar { anchor, value, .. } => {
                    (anchor, Anchor { id: self.add_scalar(offset, || value.clone()), text: value })
                }
                EventData::Alias { anchor: name } => {
                    if let Some(anchor) = anchors.get(&name) {
                        self.attach(anchor.id, || anchor.text.clone());
                    }
                    continue;
                }
                EventData::SequenceEnd | EventData::MappingEnd => {
                    if let Some(ended) = self.open.pop() {
                        self.apply_merge_key(ended.id);
                    }
                    continue;
                }
                _ => continue,
            };

            if let Some(name) = anchor_name {
                anchors.insert(name, anchor);
            }
        }
    }

    /// Reads JSON or JSON5. The text is known to be valid, so it is enough to find its tokens.
    fn read_json(&mut self, text: &str) {
        let mut offset = 0;
        while let Some(first) = text[offset..].chars().next() {
            let token = next_json_token(&text[offset..], first);
            match first {
                '{' => {
                    self.begin_object(offset);
                }
                '[' => {
                    self.begin_array(offset);
                }
                '}' | ']' => {
                    self.open.pop();
                }
                _ if is_json_separator(first) => {}
                _ => {
                    self.add_scalar(offset, || unquote_json_key(token));
                }
            }
            offset += token.len();
        }
    }

    fn begin_array(&mut self, offset: usize) -> NodeId {
        self.begin(Node { offset, kind: NodeKind::Array(Vec::new()) })
    }

    fn begin_object(&mut self, offset: usize) -> NodeId {
        self.begin(Node { offset, kind: NodeKind::Object(BTreeMap::new()) })
    }

    fn begin(&mut self, node: Node) -> NodeId {
        let id = self.add(node, String::new);
        self.open.push(OpenNode { id, pending_key: None });
        id
    }

    fn add_scalar(&mut self, offset: usize, key_name: impl FnOnce() -> String) -> NodeId {
        self.add(Node { offset, kind: NodeKind::Scalar }, key_name)
    }

    fn add(&mut self, node: Node, key_name: impl FnOnce() -> String) -> NodeId {
        let id = self.spans.nodes.len();
        self.spans.nodes.push(node);
        self.attach(id, key_name);
        id
    }

    /// Puts a node in the array or object that is open.
    ///
    /// In an object, keys and values take turns. `key_name` is called if this node is a key.
    fn attach(&mut self, id: NodeId, key_name: impl FnOnce() -> String) {
        let Spans { nodes, root, duplicate_keys } = &mut self.spans;

        let Some(parent) = self.open.last_mut() else {
            // In YAML, an empty document may come before the real one. It looks like a scalar.
            if root.is_none_or(|root| matches!(nodes[root].kind, NodeKind::Scalar)) {
                *root = Some(id);
            }
            return;
        };

        let offset = nodes[id].offset;
        match &mut nodes[parent.id].kind {
            NodeKind::Array(items) => items.push(id),
            NodeKind::Object(entries) => {
                let Some(key) = parent.pending_key.take() else {
                    parent.pending_key = Some(Key { name: key_name(), offset });
                    return;
                };

                let value = NodeRef { id, key_offset: Some(key.offset) };
                if entries.insert(key.name.clone(), value).is_some() {
                    duplicate_keys.push(key);
                }
            }
            NodeKind::Scalar => unreachable!("only arrays and objects are opened"),
        }
    }

    /// If a node is a YAML mapping with the merge key `<<`, this adds the entries that the key
    /// brings.
    fn apply_merge_key(&mut self, id: NodeId) {
        let nodes = &mut self.spans.nodes;
        let NodeKind::Object(own_entries) = &nodes[id].kind else { return };
        let Some(merge_value) = own_entries.get("<<") else { return };

        // The value is one mapping, or a list of them.
        let sources = match &nodes[merge_value.id].kind {
            NodeKind::Array(items) => items.as_slice(),
            _ => &[merge_value.id],
        };

        let mut merged = own_entries.clone();
        for &source in sources {
            let NodeKind::Object(entries) = &nodes[source].kind else { continue };
            for (key, value) in entries {
                merged.entry(key.clone()).or_insert(*value);
            }
        }
        nodes[id].kind = NodeKind::Object(merged);
    }
}

/// Returns the token that `rest` begins with: a comment, a string, a bare word or number, or a
/// single separator. `first` is the first character of `rest`.
fn next_json_token(rest: &str, first: char) -> &str {
    let length = match first {
        '/' if rest.starts_with("//") => comment_length(rest, "\n"),
        '/' if rest.starts_with("/*") => comment_length(rest, "*/"),
        '"' | '\'' => string_length(rest, first),
        _ if is_json_separator(first) => first.len_utf8(),
        _ => rest.find(is_json_separator).unwrap_or(rest.len()),
    };
    &rest[..length]
}

/// Returns whether `character` is punctuation or white space, or begins a comment.
fn is_json_separator(character: char) -> bool {
    character.is_whitespace() || ",:{}[]/\u{FEFF}".contains(character)
}

/// Returns the length of the comment that `rest` begins with, including its `terminator`.
fn comment_length(rest: &str, terminator: &str) -> usize {
    const OPENER_LENGTH: usize = 2;
    match rest[OPENER_LENGTH..].find(terminator) {
        Some(body_length) => OPENER_LENGTH + body_length + terminator.len(),
        None => rest.len(),
    }
}

/// Returns the length of the string that `rest` begins with, including both its quotes.
fn string_length(rest: &str, quote: char) -> usize {
    let mut is_escaped = false;
    for (offset, character) in rest.char_indices().skip(1) {
        if character == quote && !is_escaped {
            return offset + 1;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    rest.len()
}

/// Returns the name that a key stands for. In JSON5, a key need not be quoted.
fn unquote_json_key(token: &str) -> String {
    if token.starts_with(['"', '\'']) {
        json5::from_str(token).unwrap_or_default()
    } else {
        token.to_owned()
    }
}
