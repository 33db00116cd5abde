//! Finds the definitions that an event may be an instance of. A definition is one version of a
//! type.
//!
//! There are three ways, from the surest to the least sure:
//!
//! 1. The event names its type and version in its *envelope*, which is the set of fields that all
//!    events of a protocol have, such as `meta.type` and `meta.version`.
//! 2. The event names its schema, in a field such as `$schema` or `dataschema`.
//! 3. The event says nothing, and the types that have the most of its fields are a guess.
//!
//! `claims.rs` then holds the result to what else the event says.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ptr;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::cloud_event::{has_specversion, text_attribute};
use super::faults::{hiding_error, is_hidden, perhaps_hidden};
use super::identification::{
    Identification, Recognition, Scope, has_version_field, unknown_version, with_stated_version,
};
use super::outline::{Outline, Specversion};
use super::per_definition::PerDefinition;
use super::schema_names::SchemaNames;
use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{Catalog, Definition, Envelope, FieldPath, Type};

/// Definitions under a name that an event may state. The versions of a type are newest first.
type DefinitionsByName<'a> = FxHashMap<&'a str, Vec<Definition<'a>>>;

/// The definitions of one catalog, indexed by what an event may say about itself.
pub(super) struct DefinitionIndex<'a> {
    catalog: &'a Catalog,
    /// These are the envelopes that have a type field, starting with the one under which the most
    /// type names are known. One of them always has the usual envelope's type field, `meta.type`,
    /// because that field may name any type.
    envelopes: Vec<EnvelopeIndex<'a>>,
    pub(super) schema_names: SchemaNames<'a>,
    /// These are the definitions of events for which no value of a type field is known. Only these
    /// are guessed from an event's fields.
    nameless: Vec<Definition<'a>>,
    outlines: PerDefinition<Box<Outline>>,
    names_cloud_event_types: OnceLock<bool>,
    /// This error of the project may hide a type that is missing from this index.
    hiding_error: Option<&'a Finding>,
}

/// One envelope, with the definitions that its type field can name.
struct EnvelopeIndex<'a> {
    envelope: &'a Envelope,
    type_field: &'a FieldPath,
    by_type_name: DefinitionsByName<'a>,
}

/// The name that an event has in the type field of one envelope.
#[derive(Clone, Copy)]
struct StatedType<'i, 'a> {
    index: &'i EnvelopeIndex<'a>,
    name: &'i str,
}

impl<'a> EnvelopeIndex<'a> {
    /// Creates an index without definitions. Returns `None` if `envelope` has no type field.
    fn new(envelope: &'a Envelope) -> Option<Self> {
        let type_field = envelope.type_field.as_ref()?;
        Some(EnvelopeIndex { envelope, type_field, by_type_name: FxHashMap::default() })
    }
}

impl<'a> DefinitionIndex<'a> {
    pub(super) fn new(catalog: &'a Catalog) -> Self {
        let mut index = DefinitionIndex {
            catalog,
            envelopes: Vec::new(),
            schema_names: SchemaNames::new(catalog),
            nameless: Vec::new(),
            outlines: PerDefinition::new(catalog),
            names_cloud_event_types: OnceLock::new(),
            hiding_error: hiding_error(catalog),
        };
        for definition in catalog.types().flat_map(|ty| ty.versions().rev()) {
            index.add(definition);
        }
        index.envelopes.sort_by_key(|envelope| Reverse(envelope.by_type_name.len()));

        let default = Envelope::usual().as_ref();
        if !index.envelopes.iter().any(|known| known.envelope.type_field == default.type_field) {
            index.envelopes.extend(EnvelopeIndex::new(default));
        }
        index
    }

    fn add(&mut self, definition: Definition<'a>) {
        // A version whose names cannot be read is likely to have those of its neighbours. Their
        // events must find it, to be told that it is broken.
        let mut wire = &definition.data().wire;
        if is_hidden(definition)
            && let Some(named) =
                definition.of().versions().rfind(|other| !other.data().wire.names.is_empty())
        {
            wire = &named.data().wire;
        }

        if wire.names.is_empty() && definition.of().is_event() {
            self.nameless.push(definition);
        }

        let Some(envelope) = wire.envelope.as_deref() else { return };
        let Some(index) = self.index_of_envelope(envelope) else { return };
        for name in &wire.names {
            index.by_type_name.entry(name).or_default().push(definition);
        }
    }

    /// Returns the index of `envelope`, adding it if it is new. An envelope without a type field
    /// has no index.
    fn index_of_envelope(&mut self, envelope: &'a Envelope) -> Option<&mut EnvelopeIndex<'a>> {
        match self.envelopes.iter().position(|known| ptr::eq(known.envelope, envelope)) {
            Some(position) => self.envelopes.get_mut(position),
            None => {
                self.envelopes.push(EnvelopeIndex::new(envelope)?);
                self.envelopes.last_mut()
            }
        }
    }

    /// Returns the definitions that `event` may be an instance of, or the reason why there are
    /// none.
    pub(super) fn identify(&self, event: &Value) -> Identification<'a> {
        let by_envelope = self.envelopes.iter().find_map(|index| self.by_envelope(index, event));
        let mut identification = match by_envelope {
            // Where the envelope leaves doubt, the name of a schema is more exact. But that of a
            // CloudEvent may be about the payload alone, so it only chooses among the candidates.
            Some(found) if found.candidates.len() > 1 && !self.is_cloud_event(&found, event) => {
                self.by_schema_field(event).unwrap_or(found)
            }
            Some(found) => found,
            None => self.without_known_type(event),
        };

        self.apply_schema_claims(&mut identification, event);
        identification
    }

    /// Identifies `event` by the type and version fields of one envelope.
    fn by_envelope(&self, index: &EnvelopeIndex<'a>, event: &Value) -> Option<Identification<'a>> {
        let envelope = index.envelope;
        let name = index.type_field.text_in(event)?;

        // A type whose schema has no constant for the type field goes by its name in the catalog.
        let by_catalog_name;
        let named = match index.by_type_name.get(name) {
            Some(named) => named,
            None if envelope.wraps_schema => return None,
            None => {
                by_catalog_name = self.with_catalog_name(name, envelope);
                &by_catalog_name
            }
        };
        let ty = named.first()?.of();

        let candidates = with_stated_version(named, envelope, event);
        if candidates.is_empty() {
            return Some(Identification::without_version(ty, envelope, event));
        }
        let scope = if envelope.wraps_schema { Scope::CloudEventData } else { Scope::Event };
        Some(Identification {
            scope,
            ..Identification::new(Recognition::Stated, candidates, envelope)
        })
    }

    /// Returns the versions of the types that are called `name`, and that may be sent in
    /// `envelope`.
    fn with_catalog_name(&self, name: &str, envelope: &Envelope) -> Vec<Definition<'a>> {
        let types = self.catalog.all_named(name).filter(|ty| {
            ty.latest().data().wire.envelope.as_deref() == Some(envelope)
                || envelope == Envelope::usual().as_ref()
        });
        types.flat_map(|ty| ty.versions().rev()).collect()
    }

    /// Identifies an `event` that has no known name in any type field.
    fn without_known_type(&self, event: &Value) -> Identification<'a> {
        let mut identification =
            self.by_schema_field(event).unwrap_or_else(|| self.by_fields(event));

        // `dataschema` names only the payload, so the event's `type` is still unaccounted for.
        let has_only_payload = identification.scope == Scope::CloudEventData;
        if has_only_payload
            && self.names_cloud_event_types()
            && let Some(name) = text_attribute(event, "type")
        {
            identification.findings.push(self.undefined_type(name, &FieldPath::new(&["type"])));
        }

        let is_certain = identification.recognition == Recognition::Stated && !has_only_payload;
        if !is_certain && let Some(error) = self.hiding_error {
            identification.findings = vec![perhaps_hidden(error)];
        }
        identification
    }

    /// Identifies `event` by a top-level field such as `$schema`, `schema` or `dataschema`.
    fn by_schema_field(&self, event: &Value) -> Option<Identification<'a>> {
        let mut fields: Vec<_> = event.as_object()?.iter().collect();
        fields.retain(|(key, value)| value.is_string() && key.to_lowercase().contains("schema"));
        // The schema of the whole event says more than that of its payload.
        fields.sort_by_key(|(key, _)| *key == "dataschema");

        let (key, candidates) = fields.into_iter().find_map(|(key, value)| {
            let named = self.schema_names.at_url(value.as_str()?);
            if named.is_empty() { None } else { Some((key, named.into_owned())) }
        })?;

        // In a CloudEvent, `dataschema` is the schema of `data` alone. The same goes for `schema`
        // in a self-describing event. But a schema that declares that very field describes the
        // whole event.
        let first = candidates[0];
        let scope = match key.as_str() {
            _ if self.outline(first).has_field(key) => Scope::Event,
            "dataschema" if has_specversion(event) || event.get("data").is_some() => {
                Scope::CloudEventData
            }
            "schema" if is_self_describing(event) => Scope::SelfDescribedData,
            _ => Scope::Event,
        };
        Some(Identification {
            scope,
            ..Identification::new(Recognition::Stated, candidates, first.envelope())
        })
    }

    /// Guesses what `event` is from its top-level fields. This is the last resort, so if there is
    /// no guess, the result says why the event is unknown.
    fn by_fields(&self, event: &Value) -> Identification<'a> {
        let stated = self
            .envelopes
            .iter()
            .find_map(|index| Some(StatedType { index, name: index.type_field.text_in(event)? }));

        let guesses = self.best_guesses(event, stated);
        if !guesses.is_empty() {
            return guessed(guesses, event);
        }

        if let Some(StatedType { index, name }) = stated {
            let failure = self.undefined_type(name, index.type_field);
            return Identification::unknown(failure, index.envelope);
        }
        let failure = match text_attribute(event, "type") {
            Some(name) if has_specversion(event) => self
                .undefined_type(name, &FieldPath::new(&["type"]))
                .help("list it under `eventTypes` in the schema of its payload"),
            _ => self.unstated_type(),
        };
        Identification::unknown(failure, self.envelopes[0].envelope)
    }

    /// Returns the nameless definitions that have the most of the fields of `event`, provided that
    /// they have at least half of them.
    fn best_guesses(&self, event: &Value, stated: Option<StatedType>) -> Vec<Definition<'a>> {
        let mut guesses = self.nameless.clone();
        if let Some(stated) = stated {
            guesses.retain(|guess| self.may_hold_any_name(*guess, stated.index.type_field));
        }
        // A payload may have an `id` and a `type` too, but those are not a CloudEvent's.
        if has_specversion(event) {
            guesses.retain(|guess| self.outline(*guess).has_attributes());
        }

        let known_counts = guesses.iter().map(|guess| self.count_known_fields(*guess, event));
        let most_known = known_counts.max().unwrap_or(0);
        let field_count = event.as_object().map_or(0, |fields| fields.len());
        if most_known == 0 || most_known * 2 < field_count {
            return Vec::new();
        }

        guesses.retain(|guess| self.count_known_fields(*guess, event) == most_known);
        guesses
    }

    /// Returns whether an event of `definition` may have a value in `type_field` that is not the
    /// name of any known type.
    ///
    /// The definition must have that field. A declared event with a type field in its envelope is
    /// ruled out too, because it would have its own name there.
    fn may_hold_any_name(&self, definition: Definition<'a>, type_field: &FieldPath) -> bool {
        let envelope = definition.data().wire.envelope.as_ref();
        let states_its_type = envelope.is_some_and(|envelope| envelope.type_field.is_some())
            && definition.of().is_declared_event();
        self.outline(definition).has_field(type_field.first()) && !states_its_type
    }

    /// Returns whether `event` is to be held to the specification of CloudEvents.
    pub(super) fn is_cloud_event(
        &self,
        identification: &Identification<'a>,
        event: &Value,
    ) -> bool {
        if identification.scope != Scope::Event {
            return identification.scope == Scope::CloudEventData;
        }

        let first = identification.candidates.first();
        match first.map(|definition| self.outline(*definition).specversion) {
            Some(Specversion::OfCloudEvents) => true,
            Some(Specversion::Other) => false,
            Some(Specversion::Undeclared) | None => has_specversion(event),
        }
    }

    /// Returns whether the project says of any CloudEvent what its `type` is.
    fn names_cloud_event_types(&self) -> bool {
        *self.names_cloud_event_types.get_or_init(|| {
            self.catalog.definitions().any(|definition| {
                let envelope = definition.envelope();
                !definition.data().wire.names.is_empty()
                    && envelope.type_field.as_ref().is_some_and(|path| path.is("type"))
                    && (envelope.wraps_schema || self.outline(definition).has_attributes())
            })
        })
    }

    pub(super) fn outline(&self, definition: Definition) -> &Outline {
        self.outlines.get_or_init(definition.id, || Box::new(Outline::of(definition)))
    }

    /// Returns how many of the top-level fields of `event` are fields of `definition`.
    pub(super) fn count_known_fields(&self, definition: Definition<'a>, event: &Value) -> usize {
        let Some(fields) = event.as_object() else { return 0 };
        fields.keys().filter(|key| self.outline(definition).has_field(key)).count()
    }

    /// Returns the finding for an event that states a type that the catalog does not have.
    fn undefined_type(&self, name: &str, type_field: &FieldPath) -> Finding {
        let mut known_names: BTreeSet<&str> = self.catalog.types().map(Type::name).collect();
        for index in self.envelopes.iter().filter(|index| index.type_field == type_field) {
            known_names.extend(index.by_type_name.keys());
        }
        known_names.remove(name);

        let advice = format!("define it, or correct `{type_field}`");
        Finding::new(Code::UnknownType, format!("the event type `{name}` is not defined"))
            .help(did_you_mean(name, known_names, &advice))
            .about(type_field.pointer())
    }

    /// Returns the finding for an event that does not say what it is.
    fn unstated_type(&self) -> Finding {
        let envelope_in_use = self.envelopes.iter().find(|index| !index.by_type_name.is_empty());
        let finding = match envelope_in_use {
            Some(index) => {
                let message = format!("this has no `{}` to say what it is", index.type_field);
                Finding::new(Code::UnknownType, message)
                    .help("add it, or name the type with --type")
            }
            None => {
                let message = "nothing in this says what it is, and no type has its fields";
                Finding::new(Code::UnknownType, message).help(
                    "name the type with --type, or its field with `[envelope] type` in site.toml",
                )
            }
        };
        finding.about("")
    }
}

/// Identifies `event` as those of `guesses` that have the version that it states.
fn guessed<'a>(guesses: Vec<Definition<'a>>, event: &Value) -> Identification<'a> {
    let first = guesses[0];
    let envelope = first.envelope();

    let of_version = with_stated_version(&guesses, envelope, event);
    if !of_version.is_empty() {
        return Identification::new(Recognition::Guessed, of_version, envelope);
    }

    let mut identification = Identification::new(Recognition::Guessed, guesses, envelope);
    if has_version_field(first) {
        identification.findings.push(unknown_version(first.of(), envelope, event));
    }
    identification
}

/// Returns whether `event` is only the name of a `schema`, and `data` that should fit it.
pub(super) fn is_self_describing(event: &Value) -> bool {
    event.as_object().is_some_and(|fields| {
        fields.len() == 2 && fields.contains_key("schema") && fields.contains_key("data")
    })
}
