//! Resolves one reference to the location of its target.
//!
//! The part of a reference before its `#` names a *resource*, which is a document or a schema with
//! its own `$id`. `file.rs` finds that. This file then follows the part after the `#`, which is a
//! JSON pointer or the name of an anchor.

use std::sync::Arc;

use serde_json::Value;

use super::container::is_multi_format_schema;
use super::index::{Pending, Reference, Resource, Task, percent_decode};
use super::{Resolver, Unresolved};
use crate::finding::{Finding, did_you_mean};
use crate::schema::derive::Referrer;
use crate::schema::set::follow_pointer;
use crate::schema::{Identity, Location, keyword};
use crate::source::Document;

/// A value in a discriminator's `mapping` may be the bare name of a schema, or a whole reference.
/// It is tried after each of these prefixes in turn.
const MAPPING_PREFIXES: [&str; 4] = ["#/$defs/", "#/definitions/", "#/components/schemas/", ""];

impl Resolver<'_> {
    /// Resolves the reference or the discriminator of one schema, and records the result in the
    /// set.
    pub(super) fn resolve(&mut self, pending: &Pending) -> Result<(), Finding> {
        let found = match &pending.task {
            Task::Reference(reference) => self.locate_with_aliases(reference, &pending.resource),
            Task::MalformedReference => Err(Unresolved::dangling(
                "`$ref` must be text".to_owned(),
                "put quotes around it: in YAML, `#` begins a comment",
            )),
            Task::Discriminator => {
                self.resolve_mapping(pending);
                return Ok(());
            }
        };

        let document = pending.location.document;
        self.referrers.push(Referrer { document, identity: pending.schema });
        let guess_warning = self.guess_warning.take();

        match found {
            Ok(location) => {
                if let Some(warning) = guess_warning {
                    self.findings.push(self.mark_reference(pending, warning));
                }
                let target = self.add_target(location);
                self.set.references.insert(pending.schema, target);
                Ok(())
            }
            Err(Unresolved::BadReference(finding)) => Err(self.mark_reference(pending, finding)),
            Err(Unresolved::BadFile(finding)) => Err(finding),
            Err(Unresolved::Outside(finding)) => {
                self.set.outside_referrers.insert(pending.schema);
                Err(self.mark_reference(pending, finding))
            }
        }
    }

    /// Places `finding` at the value of the reference.
    fn mark_reference(&self, pending: &Pending, finding: Finding) -> Finding {
        let schema = self.set.at(&pending.location);
        let reference = keyword::reference(schema.value).unwrap_or(schema.value);
        schema.with(reference).mark(finding)
    }

    /// Resolves each value in the `mapping` of a discriminator, as if that value had a `$ref`. No
    /// validator reads a mapping, so a value that leads nowhere is not reported.
    fn resolve_mapping(&mut self, pending: &Pending) {
        let document_id = pending.location.document;
        let document = self.set.document(document_id).clone();
        let Some(schema) = follow_pointer(&document.value, &pending.location.pointer) else {
            return;
        };
        let Some(mapping) = schema["discriminator"]["mapping"].as_object() else { return };

        for value in mapping.values() {
            let Some(text) = value.as_str() else { continue };
            let found = MAPPING_PREFIXES.into_iter().find_map(|prefix| {
                let reference = Reference::new(&format!("{prefix}{text}"), &pending.resource);
                self.locate(&reference, &pending.resource).ok()
            });
            self.guess_warning = None;

            let Some(location) = found else { continue };
            let identity = Identity::of(value);
            let target = self.add_target(location);
            self.set.references.insert(identity, target);
            self.referrers.push(Referrer { document: document_id, identity });
        }
    }

    /// This is like [`locate`](Self::locate), but also knows the *aliases*: references that lead to
    /// a fixed schema from any document, as the name of an Avro type does.
    fn locate_with_aliases(
        &mut self,
        reference: &Reference,
        from: &Arc<Resource>,
    ) -> Result<Location, Unresolved> {
        let Some(alias) = self.aliases.get(reference.text.trim_end_matches('#')).cloned() else {
            return self.locate(reference, from);
        };

        // What the reference's own document has at that place comes before the alias.
        if reference.text.starts_with('#') {
            return Ok(self.locate(reference, from).unwrap_or(alias));
        }
        Ok(alias)
    }

    /// Returns the location of the schema that `reference` names, and adds the ids and references
    /// in that schema to the index.
    fn locate(
        &mut self,
        reference: &Reference,
        from: &Arc<Resource>,
    ) -> Result<Location, Unresolved> {
        let fragment = percent_decode(reference.fragment());
        let resource = if !reference.name().is_empty() {
            self.find_resource(reference, from)?
        } else if let Some(container) = self.container_with(&fragment, from.location.document) {
            self.index.roots[&container].clone()
        } else {
            from.clone()
        };
        let document = self.set.document(resource.location.document).clone();

        let Some(mut location) = self.follow_fragment(&resource, &fragment) else {
            let hint = "declare it with `$anchor`, or write a pointer such as `#/$defs/Name`";
            return Err(names_nothing(reference, &document, hint));
        };
        if self.set.is_container(location.document)
            && let Some(target) = document.value.pointer(&location.pointer)
            && is_multi_format_schema(target)
            && target["schema"].is_object()
        {
            location.pointer.push_str("/schema");
        }

        match document.value.pointer(&location.pointer) {
            Some(target @ (Value::Object(_) | Value::Bool(_))) => {
                self.index.scan(target, &mut location, resource);
                Ok(location)
            }
            Some(_) => Err(Unresolved::dangling(
                format!("`{}` leads to something that is not a schema", reference.text),
                "a schema is a mapping, `true` or `false`",
            )),
            None => {
                let hint = suggest_key(&document, &location.pointer);
                Err(names_nothing(reference, &document, hint))
            }
        }
    }

    /// Returns the location that `fragment` names in `resource`, or `None` if it is an anchor that
    /// is not declared. A pointer is not checked here.
    fn follow_fragment(&self, resource: &Resource, fragment: &str) -> Option<Location> {
        let mut location = resource.location.clone();

        // To the letter, `#/` names the key "". People write it for the root.
        if fragment == "/" && self.set.at(&location).get("").is_none() {
            return Some(location);
        }

        if fragment.is_empty() || fragment.starts_with('/') {
            location.pointer.push_str(fragment);
            return Some(location);
        }

        self.index.anchors.get(&(location, fragment.to_owned())).cloned()
    }
}

fn names_nothing(
    reference: &Reference,
    document: &Document,
    hint: impl Into<String>,
) -> Unresolved {
    let message = format!("`{}` names nothing in `{}`", reference.text, document.path());
    Unresolved::dangling(message, hint)
}

/// Returns a hint for a pointer that leads nowhere. It suggests a key that is like the last one.
fn suggest_key(document: &Document, pointer: &str) -> String {
    let (parent_pointer, missing_key) = pointer.rsplit_once('/').unwrap_or_default();
    let parent = document.value.pointer(parent_pointer).unwrap_or(&Value::Null);
    let keys = keyword::entries(parent).map(|(key, _)| key);
    did_you_mean(missing_key, keys, "check the part after `#`")
}
