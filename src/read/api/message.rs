//! Messages as they are written, with their traits applied.

use serde_json::Value;

use super::follow::Lost;
use super::{Reader, Spec};
use crate::model::{DEPRECATION, MessageId};
use crate::read::asyncapi::{MESSAGE_KEYS, is_message};
use crate::source::{Part, PartId};

/// What a message takes from the document that first uses it.
pub(super) struct Context {
    pub(super) spec: Spec,
    pub(super) content_type: Option<String>,
}

pub(super) struct Written {
    pub(super) name: String,
    /// Its key, or the operation that has it.
    pub(super) key: String,
    pub(super) origin: Part,
    pub(super) spec: Spec,
    pub(super) title: Option<String>,
    /// Its summary and its description.
    pub(super) words: Vec<Part>,
    /// `deprecated`, and what else is said of that.
    pub(super) deprecation: Vec<Part>,
    pub(super) payload: Option<Part>,
    pub(super) format: Option<Part>,
    /// The schemas to merge, the weakest first.
    pub(super) headers: Vec<Part>,
    /// OpenAPI has a parameter for each header.
    pub(super) header_parameters: Vec<Part>,
    pub(super) content_type: Option<String>,
    pub(super) correlation_id: Option<String>,
    pub(super) tags: Vec<String>,
    pub(super) bindings: Option<Value>,
    pub(super) examples: Vec<Example>,
}

pub(super) struct Example {
    pub(super) title: Option<String>,
    pub(super) payload: Part,
}

impl Written {
    pub(super) fn new(name: String, origin: Part, spec: Spec) -> Written {
        let (title, words, deprecation, payload, format, headers, header_parameters) =
            Default::default();
        let (content_type, correlation_id, tags, bindings, examples) = Default::default();
        Written {
            key: name.clone(),
            name,
            origin,
            spec,
            title,
            words,
            deprecation,
            payload,
            format,
            headers,
            header_parameters,
            content_type,
            correlation_id,
            tags,
            bindings,
            examples,
        }
    }
}

/// Whether a message's key says only where it is, as those do that converters from version 2 write.
pub(super) fn names_nothing(key: &str) -> bool {
    let key = key.trim_end_matches(|letter: char| letter == '.' || letter.is_ascii_digit());
    ["message", "subscribe.message", "publish.message"].contains(&key)
}

impl Reader<'_, '_> {
    /// A file that has one message, or a mapping of them.
    pub(super) fn message_file(&mut self, root: &Part) {
        let all = if is_message(root.value()) {
            vec![(root.path().bare_name().to_owned(), root.clone())]
        } else {
            root.entries()
        };
        for (key, message) in all {
            self.messages(&message, &key, &Context { spec: Spec::AsyncApi3, content_type: None });
        }
    }

    /// The message that `written` stands for, or in version 2, each one of its `oneOf`. `hint` is what to
    /// call one that has no name.
    pub(super) fn messages(
        &mut self,
        written: &Part,
        hint: &str,
        context: &Context,
    ) -> Vec<MessageId> {
        let (mut found, mut waiting, mut seen) =
            (Vec::new(), vec![(written.clone(), hint.to_owned())], Vec::new());
        while let Some((written, hint)) = waiting.pop() {
            let message = match self.try_follow(&written) {
                Ok(message) if written.value().is_null() || self.node(&message).is_mapping() => {
                    message
                }
                Ok(_) => continue,
                Err(lost) => {
                    found.extend(self.outside_message(lost, &written, context));
                    continue;
                }
            };
            if message.get("oneOf").is_none() {
                found.push(self.message(&message, &hint, context));
            } else if !seen.contains(&message.id()) {
                seen.push(message.id());
                let options = self.list(&message, "oneOf").into_iter().enumerate().rev();
                waiting.extend(
                    options.map(|(index, option)| (option, format!("{hint}.{}", index + 1))),
                );
            }
        }
        if self.spend(found.len(), written) { found } else { Vec::new() }
    }

    /// All that is known of a message at a URL is its name.
    fn outside_message(
        &mut self,
        lost: Lost,
        written: &Part,
        context: &Context,
    ) -> Option<MessageId> {
        self.note(lost.finding);
        let reference = lost.outside?;
        let url = reference.text()?;
        let known = self.known.get(&PartId::of_url(&url)).copied();
        Some(known.unwrap_or_else(|| {
            let name =
                crate::source::SourcePath::new(&url.replace('#', "/")).bare_name().to_owned();
            let holder = Part {
                pointer: reference.pointer.trim_end_matches("/$ref").to_owned(),
                ..reference
            };
            self.known.insert(PartId::of_url(&url), MessageId(self.written.len()));
            self.written.push(Written {
                payload: Some(holder),
                ..Written::new(name, written.clone(), context.spec)
            });
            MessageId(self.written.len() - 1)
        }))
    }

    fn message(&mut self, message: &Part, hint: &str, context: &Context) -> MessageId {
        if let Some(known) = self.known.get(&message.id()) {
            return *known;
        }
        self.node(message).allow_keys(&MESSAGE_KEYS);
        let layers = self.layers(message, context.spec);
        let title = self.layered_text(&layers, "title");
        let is_inline = |key: &String| names_nothing(key) || key.parse::<usize>().is_ok();
        let own_key = match message.key() {
            None => Some(message.path().bare_name().to_owned()),
            key => key.filter(|key| !is_inline(key)),
        };
        let name = self.layered_text(&layers, "name").or(own_key.clone());
        let name = name.or_else(|| self.layered_text(&layers, "messageId")).or(title.clone());
        let hint = if hint.starts_with("/.") || hint == "/" {
            &hint.replacen('/', "message", 1)
        } else {
            hint
        };
        let mut written =
            Written::new(name.unwrap_or(hint.to_owned()), message.clone(), context.spec);
        (written.key, written.title) = (own_key.unwrap_or(hint.to_owned()), title);
        written.words = ["summary", "description"]
            .into_iter()
            .filter_map(|key| self.layered_prose(&layers, key))
            .collect();
        written.deprecation = ["deprecated", DEPRECATION]
            .into_iter()
            .filter_map(|key| layers.all(key).pop())
            .collect();
        written.payload = message.get("payload");
        written.format = layers.all("schemaFormat").pop();
        written.headers = layers.all("headers");
        written.content_type =
            self.layered_text(&layers, "contentType").or(context.content_type.clone());
        let correlation = layers.all("correlationId").pop().and_then(|held| self.follow(&held));
        written.correlation_id = correlation.and_then(|held| held.text_at("location"));
        written.tags = layers.with("tags").map(|layer| self.tags(layer)).unwrap_or_default();
        written.bindings = self.bindings(&layers.0);
        for example in
            layers.with("examples").map(|layer| self.list(layer, "examples")).unwrap_or_default()
        {
            written.examples.extend(self.example(&example));
        }
        self.known.insert(message.id(), MessageId(self.written.len()));
        self.written.push(written);
        MessageId(self.written.len() - 1)
    }

    fn example(&mut self, written: &Part) -> Option<Example> {
        let example = self.follow(written)?;
        let is_described =
            ["payload", "headers", "summary"].into_iter().any(|key| example.get(key).is_some());
        // Version 2.0 left the form of an example open, and people wrote the payload itself.
        if !is_described {
            return Some(Example { title: None, payload: example });
        }
        let payload = example.get("payload")?;
        let payload = self.try_follow(&payload).unwrap_or(payload);
        Some(Example { title: example.text_at("summary").or(example.text_at("name")), payload })
    }
}
