//! Which kind of relation each reference is.

use std::collections::{BTreeSet, HashMap};

use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{Reading, Relation, RelationKind, TypeData, TypeId};
use crate::schema::{Identity, Schema, SchemaSet};
use crate::source::SourcePath;

/// The model has the first `count` types.
pub(in crate::read) fn declare(reading: &mut Reading, count: usize, findings: &mut Vec<Finding>) {
    let (schemas, types) = (&reading.schemas, &reading.types[..count]);
    let ids = || (0..types.len()).map(TypeId);
    let mut finder = Finder {
        schemas,
        types,
        by_schema: HashMap::new(),
        by_path: HashMap::new(),
        warned: BTreeSet::new(),
        identifies: HashMap::new(),
        findings,
    };
    finder.by_schema = ids().map(|id| (finder.schema(id).identity(), id)).collect();
    finder.by_path = ids().rev().map(|id| (own_path(finder.schema(id)), id)).collect();
    let declared: Vec<_> = ids().map(|id| finder.relations(id)).collect();
    reading.identifies = finder.identifies;
    for (ty, relations) in reading.types.iter_mut().zip(declared) {
        ty.definitions[0].relations = Some(relations);
    }
}

fn own_path(schema: Schema) -> SourcePath {
    SourcePath::new(schema.source().value["$id"].as_str().unwrap_or_default())
}

struct Finder<'a> {
    schemas: &'a SchemaSet,
    types: &'a [TypeData],
    by_schema: HashMap<Identity, TypeId>,
    /// By the path from the top of the model, which is each file's `$id`.
    by_path: HashMap<SourcePath, TypeId>,
    warned: BTreeSet<(TypeId, TypeId)>,
    identifies: HashMap<Identity, Vec<TypeId>>,
    findings: &'a mut Vec<Finding>,
}

impl<'a> Finder<'a> {
    fn schema(&self, id: TypeId) -> Schema<'a> {
        self.schemas.at(&self.types[id.0].definitions[0].schema)
    }

    /// The type of the file that `id` is in.
    fn file(&self, id: TypeId) -> TypeId {
        self.types[id.0].parent.unwrap_or(id)
    }

    /// The type that `schema` is, or that it refers to.
    fn named(&self, schema: Schema) -> Option<TypeId> {
        self.by_schema.get(&schema.target().unwrap_or(schema).identity()).copied()
    }

    fn relations(&mut self, from: TypeId) -> Vec<(TypeId, Relation)> {
        let schema = self.schema(from);
        let whole = Relation {
            kind: RelationKind::IsImplementedBy,
            label: String::new(),
            required: true,
            multiple: false,
        };
        let members = schema.list("oneOf").filter_map(|member| self.named(member));
        let mut found: Vec<_> = members.map(|member| (member, whole.clone())).collect();
        for (name, field) in schema.entries("properties") {
            let required = schema.list("required").any(|listed| listed.value == name);
            self.value(
                from,
                field,
                Relation { label: name.to_owned(), required, ..whole.clone() },
                &mut found,
            );
        }
        if let Some(others) = schema.get("additionalProperties") {
            self.value(
                from,
                others,
                Relation { required: false, multiple: true, ..whole },
                &mut found,
            );
        }
        found
    }

    /// Looks through arrays and maps to what they hold.
    fn value(
        &mut self,
        from: TypeId,
        mut schema: Schema<'a>,
        mut relation: Relation,
        found: &mut Vec<(TypeId, Relation)>,
    ) {
        let mut seen = BTreeSet::new();
        while seen.insert(schema.identity()) {
            if let Some(paths) = schema.get("x-references") {
                let listed = schema
                    .list("x-references")
                    .chain(Some(paths).filter(|one| !one.value.is_array()));
                let targets: Vec<_> = listed.filter_map(|path| self.identified(path)).collect();
                found.extend(targets.iter().map(|to| {
                    (*to, Relation { kind: RelationKind::References, ..relation.clone() })
                }));
                self.identifies.insert(schema.identity(), targets);
                return;
            }
            if let Some(to) = self.named(schema) {
                return found
                    .push((to, Relation { kind: self.kind(from, to, schema), ..relation }));
            }
            let inner = schema.get("items").or(schema.get("additionalProperties"));
            relation.multiple |= inner.is_some();
            schema = inner.or(schema.target()).unwrap_or(schema);
        }
    }

    fn identified(&mut self, path: Schema<'a>) -> Option<TypeId> {
        let written = path.value.as_str().unwrap_or_default();
        // As in a URL, `..` at the top stays at the top.
        let wanted = SourcePath::new(
            own_path(path).parent().join(written).as_str().trim_start_matches("../"),
        );
        let found = match written.strip_prefix('#') {
            Some(pointer) => path
                .source()
                .value
                .pointer(pointer)
                .and_then(|value| self.by_schema.get(&Identity::of(value))),
            None => self.by_path.get(&wanted),
        };
        if found.is_none() {
            let known: BTreeSet<_> = self.by_path.keys().map(|known| known.as_str()).collect();
            let hint =
                did_you_mean(wanted.as_str(), known, "give the path of a schema, from this file");
            let finding = Finding::new(
                Code::UnknownTarget,
                format!("`x-references` names {}, which is not a schema", path.value),
            );
            self.findings.push(path.mark(finding.help(hint)));
        }
        found.copied()
    }

    fn kind(&mut self, from: TypeId, to: TypeId, referrer: Schema) -> RelationKind {
        let asked = referrer.value.get("x-reference-type");
        if let Some(kind) = RelationKind::DECLARABLE
            .into_iter()
            .find(|kind| asked.is_some_and(|name| name == kind.name()))
        {
            return kind;
        }
        let category = |id| self.types[self.file(id).0].category.as_deref().unwrap_or("Other");
        match (category(from), category(to)) {
            _ if self.schema(to).get("enum").is_some() => RelationKind::Enum,
            _ if self.file(from) == self.file(to) => RelationKind::Contains,
            ("Other", _) | (_, "Other") => RelationKind::References,
            (source, target @ ("Aggregate" | "ReferenceData"))
            | (source @ ("ValueObject" | "ReferenceData"), target @ "Entity") => {
                let message = format!(
                    "the {target} `{}` is embedded in this {source}",
                    self.types[to.0].name
                );
                let hint = "refer to it by its id with `x-references`, or say what is meant with `x-reference-type`";
                if self.warned.insert((self.file(from), to)) {
                    let finding = Finding::new(Code::EmbeddedType, message).help(hint);
                    self.findings.push(referrer.get("$ref").unwrap_or(referrer).mark(finding));
                }
                RelationKind::References
            }
            _ => RelationKind::Contains,
        }
    }
}
