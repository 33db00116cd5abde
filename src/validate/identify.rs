//! Finds the definitions that an event may be an instance of. A definition is one version of a
//! type.
//!
//! There are three ways, from the surest to the least sure:
//!
//! 1. The event names its type and version in its *envelope*, which is the set of fields that all
//!    events of a protocol have, such as `meta.type` and `meta.version`.
//! 2. The event names its schema, in a field such as `$schema` or `dataschema`.
//! 3. The event says nothing, and the types that have the most of its fields are a guess.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};
use std::{iter, ptr};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::identification::{Identification, Recognition, with_stated_version};
use super::per_definition::PerDefinition;
use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{Catalog, Definition, Envelope, FieldPath, Type};
use crate::schema::Shape;
use crate::source::SourcePath;

/// Definitions under a name that an event may state. The versions of a type are newest first.
type DefinitionsByName<'a> = FxHashMap<&'a str, Vec<Definition<'a>>>;

/// The definitions of one catalog, indexed by what an event may say about itself.
pub(super) struct DefinitionIndex<'a> {
    catalog: &'a Catalog,
    /// These are the envelopes that have a type field, starting with the one under which the most
    /// type names are known. One of them always has the usual envelope's type field, `meta.type`,
    /// because that field may name any type.
    envelopes: Vec<EnvelopeIndex<'a>>,
    /// An identifier is what a field such as `$schema` may say.
    by_identifier: DefinitionsByName<'a>,
    /// These are the definitions of events for which no value of a type field is known. Only these
    /// are guessed from an event's fields.
    nameless: Vec<Definition<'a>>,
    field_names: PerDefinition<HashSet<String>>,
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
            by_identifier: FxHashMap::default(),
            nameless: Vec::new(),
            field_names: PerDefinition::new(catalog),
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
        let wire = &definition.data().wire;
        for identifier in &wire.identifiers {
            self.by_identifier.entry(identifier).or_default().push(definition);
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
    pub(super) fn identify<'v>(&self, event: &'v Value) -> Identification<'a, 'v> {
        match self.envelopes.iter().find_map(|index| self.by_envelope(index, event)) {
            Some(by_envelope) if by_envelope.candidates.len() == 1 => by_envelope,
            // Where the envelope leaves doubt, the name of a schema is more exact.
            Some(by_envelope) => self.by_schema_field(event).unwrap_or(by_envelope),
            None => self.by_schema_field(event).unwrap_or_else(|| self.by_fields(event)),
        }
    }

    /// Identifies `event` by the type and version fields of one envelope.
    fn by_envelope<'v>(
        &self,
        index: &EnvelopeIndex<'a>,
        event: &'v Value,
    ) -> Option<Identification<'a, 'v>> {
        let envelope = index.envelope;
        let name = index.type_field.text_in(event)?;

        // A type whose schema has no constant for the type field goes by its name in the catalog.
        let by_catalog_name;
        let named = match index.by_type_name.get(name) {
            Some(named) => named,
            None => {
                by_catalog_name = self.with_catalog_name(name, envelope);
                &by_catalog_name
            }
        };
        let ty = named.first()?.of();

        let candidates = with_stated_version(named, envelope, event);
        let mut identification =
            Identification::new(Recognition::Stated, candidates, envelope, event);

        // In some protocols a schema describes only the payload, and not the envelope around it.
        if envelope.wraps_schema
            && let Some(payload) = &envelope.payload
        {
            identification.body = payload.value_in(event)?;
            identification.body_pointer = payload.pointer();
        }

        if identification.candidates.is_empty()
            && let Some(version_field) = &envelope.version
        {
            identification.recognition = Recognition::Unknown;
            identification.type_without_version = Some(ty);
            identification.failure = Some(unknown_version(ty, version_field, event));
        }
        Some(identification)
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

    /// Identifies `event` by a top-level field such as `$schema`, `schema` or `dataschema`.
    fn by_schema_field<'v>(&self, event: &'v Value) -> Option<Identification<'a, 'v>> {
        let fields = event.as_object()?;
        let (key, candidates) = fields.iter().find_map(|(key, value)| {
            let url = value.as_str()?;
            if !key.to_lowercase().contains("schema") {
                return None;
            }
            Some((key, self.at_url(url)?))
        })?;

        let first = candidates[0];
        let mut identification =
            Identification::new(Recognition::Stated, candidates, first.envelope(), event);

        // In a CloudEvent, `dataschema` is the schema of `data` alone. The same goes for `schema`
        // in an object of only `schema` and `data`. But a schema that declares that very field
        // describes the whole event.
        let may_be_wrapper = key == "dataschema" || (key == "schema" && fields.len() == 2);
        if may_be_wrapper
            && !self.field_names(first).contains(key.as_str())
            && let Some(payload) = fields.get("data")
        {
            identification.body = payload;
            identification.body_pointer = "/data".to_owned();
        }
        Some(identification)
    }

    /// Returns the definitions that `url` names, if there are any.
    fn at_url(&self, url: &str) -> Option<Vec<Definition<'a>>> {
        // The URL may be an identifier, or may end in one after a `/` or a `:`.
        let url = url.trim_end_matches('#');
        let separators = url.match_indices(['/', ':']).map(|(offset, _)| offset);
        let suffixes = separators.flat_map(|offset| [&url[offset..], &url[offset + 1..]]);
        for identifier in iter::once(url).chain(suffixes) {
            if let Some(definitions) = self.by_identifier.get(identifier) {
                return Some(definitions.clone());
            }
        }

        // Otherwise it may be the path of a JSON or YAML file, such as `../schemas/order.json`.
        let path = SourcePath::new(url.trim_start_matches(['.', '/']));
        let has_extension = path.bare_name() != path.file_name();
        if url.contains("://") || !has_extension {
            return None;
        }
        let definitions: Vec<Definition> =
            self.catalog.definitions().filter(|one| is_whole_file_at(*one, &path)).collect();
        if definitions.is_empty() { None } else { Some(definitions) }
    }

    /// Guesses what `event` is from its top-level fields. This is the last resort, so if there is
    /// no guess, the result says why the event is unknown.
    fn by_fields<'v>(&self, event: &'v Value) -> Identification<'a, 'v> {
        let stated = self
            .envelopes
            .iter()
            .find_map(|index| Some(StatedType { index, name: index.type_field.text_in(event)? }));

        let guesses = self.best_guesses(event, stated);
        if let Some(first) = guesses.first() {
            let envelope = first.envelope();
            let of_version = with_stated_version(&guesses, envelope, event);
            let candidates = if of_version.is_empty() { guesses } else { of_version };
            return Identification::new(Recognition::Guessed, candidates, envelope, event);
        }

        let (envelope, failure) = match stated {
            Some(stated) => (stated.index.envelope, self.undefined_type(stated)),
            None => (self.envelopes[0].envelope, self.unstated_type()),
        };
        Identification {
            failure: Some(failure),
            ..Identification::new(Recognition::Unknown, Vec::new(), envelope, event)
        }
    }

    /// Returns the nameless definitions that have the most of the fields of `event`, provided that
    /// they have at least half of them.
    fn best_guesses(&self, event: &Value, stated: Option<StatedType>) -> Vec<Definition<'a>> {
        let mut guesses = self.nameless.clone();
        if let Some(stated) = stated {
            guesses.retain(|guess| self.may_hold_any_name(*guess, stated.index.type_field));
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
        self.field_names(definition).contains(type_field.first()) && !states_its_type
    }

    /// Returns the names of the top-level fields of `definition`, with those of the options of its
    /// `oneOf` or `anyOf`.
    pub(super) fn field_names(&self, definition: Definition<'a>) -> &HashSet<String> {
        self.field_names.get_or_init(definition.id, || {
            let shape = definition.shape();
            let options = shape.parts().into_iter().filter(|(role, _)| role.is_option());
            let shapes: Vec<Shape> = options.map(|(_, option)| option).chain([shape]).collect();
            shapes.iter().flat_map(Shape::fields).map(|field| field.name.to_owned()).collect()
        })
    }

    /// Returns how many of the top-level fields of `event` are fields of `definition`.
    pub(super) fn count_known_fields(&self, definition: Definition<'a>, event: &Value) -> usize {
        let Some(fields) = event.as_object() else { return 0 };
        fields.keys().filter(|key| self.field_names(definition).contains(key.as_str())).count()
    }

    /// Returns the finding for an event that states a type that the catalog does not have.
    fn undefined_type(&self, stated: StatedType) -> Finding {
        let StatedType { index, name } = stated;
        let mut known_names: BTreeSet<&str> = index.by_type_name.keys().copied().collect();
        known_names.extend(self.catalog.types().map(Type::name));

        let advice = format!("define it, or correct `{}`", index.type_field);
        Finding::new(Code::UnknownType, format!("the event type `{name}` is not defined"))
            .help(did_you_mean(name, known_names, &advice))
            .about(index.type_field.pointer())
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

/// Returns the finding for an event that states a version that its type does not have.
fn unknown_version(ty: Type, version_field: &FieldPath, event: &Value) -> Finding {
    let version = version_field.text_in(event).unwrap_or_default();
    Finding::new(Code::UnknownType, format!("`{}` has no version {version}", ty.label()))
        .help(format!("its versions are {}", ty.version_list()))
        .about(version_field.pointer())
}

/// Returns whether the schema of `definition` is a whole file, and that file's path ends in `path`,
/// or `path` ends in the file's path.
fn is_whole_file_at(definition: Definition, path: &SourcePath) -> bool {
    let mut from_the_end = definition.path().parts().rev().zip(path.parts().rev());
    definition.data().schema.pointer.is_empty() && from_the_end.all(|(one, other)| one == other)
}
