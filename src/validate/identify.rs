//! Which definitions an event may be an instance of.

use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{Catalog, Definition, Envelope, Type};
use crate::schema::Shape;
use crate::source::SourcePath;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Recognition {
    /// The event says what it is.
    Stated,
    /// It does not, and these have the most of its fields.
    Guessed,
    Unknown,
}

pub(crate) struct Identity<'a, 'v> {
    pub(crate) recognition: Recognition,
    /// Newest first.
    pub(crate) candidates: Vec<Definition<'a>>,
    /// What their schemas describe: the event, or only its payload.
    pub(crate) body: &'v Value,
    /// The JSON pointer to the body.
    pub(super) body_at: String,
    pub(super) envelope: &'a Envelope,
    /// Its type, if it is only its version that is not known.
    pub(super) ty: Option<Type<'a>>,
    /// Why there are no candidates.
    pub(super) fault: Option<Finding>,
}

type ByName<'a> = FxHashMap<&'a str, Vec<Definition<'a>>>;

pub(super) struct Index<'a> {
    catalog: &'a Catalog,
    /// Each envelope that has a type field. The usual one is always there, since it takes any name.
    envelopes: Vec<(&'a Envelope, ByName<'a>)>,
    identifiers: ByName<'a>,
    /// The events that have no name on the wire.
    nameless: Vec<Definition<'a>>,
    /// The top-level fields of each version of each type.
    fields: Vec<Vec<OnceLock<HashSet<String>>>>,
}

impl<'a> Index<'a> {
    pub(super) fn new(catalog: &'a Catalog) -> Self {
        let mut envelopes = Vec::<(&Envelope, ByName)>::new();
        let (mut identifiers, mut nameless) = (ByName::default(), Vec::new());
        for definition in catalog.types().flat_map(|ty| ty.versions().rev()) {
            let wire = &definition.data().wire;
            wire.identifiers
                .iter()
                .for_each(|id| identifiers.entry(id).or_default().push(definition));
            if wire.names.is_empty() && definition.of().is_event() {
                nameless.push(definition);
            }
            let Some(envelope) =
                wire.envelope.as_ref().filter(|one| one.type_field.is_some()).map(Arc::as_ref)
            else {
                continue;
            };
            if !envelopes.iter().any(|(known, _)| std::ptr::eq(*known, envelope)) {
                envelopes.push((envelope, ByName::default()));
            }
            for (_, by_name) in
                envelopes.iter_mut().filter(|(known, _)| std::ptr::eq(*known, envelope))
            {
                wire.names
                    .iter()
                    .for_each(|name| by_name.entry(name).or_default().push(definition));
            }
        }
        envelopes.sort_by_key(|(_, by_name)| std::cmp::Reverse(by_name.len()));
        if !envelopes.iter().any(|(known, _)| known.type_field == Envelope::usual().type_field) {
            envelopes.push((Envelope::usual(), ByName::default()));
        }
        let fields =
            catalog.types().map(|ty| ty.versions().map(|_| OnceLock::new()).collect()).collect();
        Index { catalog, envelopes, identifiers, nameless, fields }
    }

    pub(super) fn identify<'v>(&self, event: &'v Value) -> Identity<'a, 'v> {
        let by_envelope = self
            .envelopes
            .iter()
            .find_map(|(envelope, by_name)| self.by_envelope(envelope, by_name, event));
        match by_envelope {
            Some(identity) if identity.candidates.len() == 1 => identity,
            Some(identity) => self.by_identifier(event).unwrap_or(identity),
            None => self.by_identifier(event).unwrap_or_else(|| self.by_fields(event)),
        }
    }

    fn by_envelope<'v>(
        &self,
        envelope: &'a Envelope,
        by_name: &ByName<'a>,
        event: &'v Value,
    ) -> Option<Identity<'a, 'v>> {
        let name = envelope.type_field.as_ref()?.text_in(event)?;
        let by_own_name: Vec<_>;
        let named = match by_name.get(name) {
            Some(named) => named,
            // A type that has no constant for the field goes by its own name.
            None => {
                let is_bound = |ty: &Type| {
                    ty.latest().data().wire.envelope.as_deref() == Some(envelope)
                        || envelope == Envelope::usual().as_ref()
                };
                let types = self.catalog.all_named(name).filter(is_bound);
                by_own_name = types.flat_map(|ty| ty.versions().rev()).collect();
                &by_own_name
            }
        };
        let ty = named.first()?.of();
        let mut identity = Identity::new(Recognition::Stated, envelope, event);
        if envelope.is_around
            && let Some(payload) = envelope.payload.as_ref()
        {
            (identity.body, identity.body_at) = (payload.value_in(event)?, payload.pointer());
        }
        identity.candidates = of_stated_version(named, envelope, event);
        if let (Some(path), []) = (&envelope.version, &identity.candidates[..]) {
            let version = path.text_in(event).unwrap_or_default();
            let finding = Finding::new(
                Code::UnknownType,
                format!("`{}` has no version {version}", ty.label()),
            );
            identity.fault = Some(
                finding
                    .help(format!("its versions are {}", ty.version_list()))
                    .about(path.pointer()),
            );
            (identity.recognition, identity.ty) = (Recognition::Unknown, Some(ty));
        }
        Some(identity)
    }

    /// By a field such as `$schema`, `schema` or `dataschema`.
    fn by_identifier<'v>(&self, event: &'v Value) -> Option<Identity<'a, 'v>> {
        let keys = event.as_object()?;
        let (key, candidates) = keys.iter().find_map(|(key, held)| {
            let url = held.as_str()?;
            if !key.to_lowercase().contains("schema") {
                return None;
            }
            Some((key, self.at_url(url)?))
        })?;
        let mut identity = Identity::new(Recognition::Stated, candidates[0].envelope(), event);
        let is_wrapper = (key == "dataschema" || key == "schema" && keys.len() == 2)
            && !self.fields(candidates[0]).contains(key.as_str());
        if is_wrapper && let Some(payload) = keys.get("data") {
            (identity.body, identity.body_at) = (payload, "/data".to_owned());
        }
        Some(Identity { candidates, ..identity })
    }

    /// The definitions with this identifier, or with one that it ends in, or else in this file.
    fn at_url(&self, url: &str) -> Option<Vec<Definition<'a>>> {
        let url = url.trim_end_matches('#');
        let ends = url.match_indices(['/', ':']).flat_map(|(at, _)| [&url[at..], &url[at + 1..]]);
        if let Some(found) =
            std::iter::once(url).chain(ends).find_map(|end| self.identifiers.get(end))
        {
            return Some(found.clone());
        }
        let path = SourcePath::new(url.trim_start_matches(['.', '/']));
        if url.contains("://") || path.bare_name() == path.file_name() {
            return None;
        }
        let is_there = |one: &Definition| {
            one.data().schema.pointer.is_empty()
                && one.path().parts().rev().zip(path.parts().rev()).all(|(a, b)| a == b)
        };
        Some(self.catalog.definitions().filter(is_there).collect::<Vec<_>>())
            .filter(|found| !found.is_empty())
    }

    /// Among the events that have no name on the wire, those that know the most of its fields.
    fn by_fields<'v>(&self, event: &'v Value) -> Identity<'a, 'v> {
        let type_fields = self.envelopes.iter().filter_map(|(envelope, by_name)| {
            Some((*envelope, envelope.type_field.as_ref()?, by_name))
        });
        let stated = type_fields.clone().find_map(|(envelope, path, by_name)| {
            Some((envelope, path, by_name, path.text_in(event)?))
        });
        let may_have_name =
            |one: &&Definition<'a>| {
                stated.is_none_or(|(_, path, ..)| {
                    self.fields(**one).contains(path.first())
                        && one.data().wire.envelope.as_ref().is_none_or(|own| {
                            own.type_field.is_none() || !one.of().is_filed_as_event()
                        })
                })
            };
        let open: Vec<_> = self.nameless.iter().filter(may_have_name).copied().collect();
        let most = open.iter().map(|one| self.known_fields(*one, event)).max().unwrap_or(0);
        let is_recognisable =
            most > 0 && most * 2 >= event.as_object().map_or(0, |keys| keys.len());
        let best: Vec<_> = open
            .into_iter()
            .filter(|one| is_recognisable && self.known_fields(*one, event) == most)
            .collect();
        if let Some(first) = best.first() {
            let of_version = of_stated_version(&best, first.envelope(), event);
            let identity = Identity::new(Recognition::Guessed, first.envelope(), event);
            return Identity {
                candidates: if of_version.is_empty() { best } else { of_version },
                ..identity
            };
        }
        let fault = match (stated, type_fields.clone().find(|(.., by_name)| !by_name.is_empty())) {
            (Some((_, path, by_name, name)), _) => {
                let known = by_name.keys().copied().chain(self.catalog.types().map(Type::name));
                let hint = did_you_mean(
                    name,
                    known.collect::<std::collections::BTreeSet<_>>(),
                    &format!("define it, or correct `{path}`"),
                );
                Finding::new(Code::UnknownType, format!("the event type `{name}` is not defined"))
                    .help(hint)
                    .about(path.pointer())
            }
            (None, Some((_, path, _))) => {
                Finding::new(Code::UnknownType, format!("this has no `{path}` to say what it is"))
                    .help("add it, or name the type with --type")
                    .about("")
            }
            (None, None) => Finding::new(
                Code::UnknownType,
                "nothing in this says what it is, and no type has its fields",
            )
            .help("name the type with --type, or its field with `[envelope] type` in site.toml")
            .about(""),
        };
        let envelope = stated.map_or(self.envelopes[0].0, |(envelope, ..)| envelope);
        Identity { fault: Some(fault), ..Identity::new(Recognition::Unknown, envelope, event) }
    }

    pub(super) fn fields(&self, definition: Definition<'a>) -> &HashSet<String> {
        self.fields[definition.id.of.0][definition.id.version].get_or_init(|| {
            let shape = definition.shape();
            let options = shape
                .parts()
                .into_iter()
                .filter(|(role, _)| role.is_option())
                .map(|(_, option)| option);
            let shapes: Vec<Shape> = options.chain([shape]).collect();
            shapes.iter().flat_map(Shape::fields).map(|field| field.name.to_owned()).collect()
        })
    }

    /// How many of the keys of `event` are fields of `definition`.
    pub(super) fn known_fields(&self, definition: Definition<'a>, event: &Value) -> usize {
        let keys = event.as_object().into_iter().flat_map(|keys| keys.keys());
        keys.filter(|key| self.fields(definition).contains(key.as_str())).count()
    }
}

/// Those of `candidates` that have the version that `event` states. Where it states none, the latest
/// schema of a declared event says whether it should, and any version of another type may do.
pub(super) fn of_stated_version<'a>(
    candidates: &[Definition<'a>],
    envelope: &Envelope,
    event: &Value,
) -> Vec<Definition<'a>> {
    let matching = |test: &dyn Fn(Definition) -> bool| {
        candidates.iter().copied().filter(|one| test(*one)).collect::<Vec<_>>()
    };
    let Some(version) = envelope.version.as_ref().and_then(|path| path.text_in(event)) else {
        let newest = |one: Definition| {
            candidates.iter().all(|other| other.id.of != one.id.of || other.id <= one.id)
        };
        return matching(&|one| !one.of().is_filed_as_event() || newest(one));
    };
    let exact = matching(&|one| {
        one.data().wire.version.as_deref().unwrap_or(one.version().as_str()) == version
    });
    if !exact.is_empty() {
        return exact;
    }
    matching(&|one| one.version().is(version) || !one.version().is_numbered())
}

impl<'a, 'v> Identity<'a, 'v> {
    pub(super) fn new(recognition: Recognition, envelope: &'a Envelope, event: &'v Value) -> Self {
        Identity {
            recognition,
            candidates: Vec::new(),
            body: event,
            body_at: String::new(),
            envelope,
            ty: None,
            fault: None,
        }
    }
}
