//! Works out the UML relations between the types of a domain model, which its diagrams show.
//!
//! A type is implemented by the options of its `oneOf`. A field with `x-references` holds the id of
//! the types that it names, and so references them. Any other field that holds a type has the kind
//! of relation in its `x-reference-type`, or else one that follows from the categories of the two
//! types, such as `Aggregate` and `Entity`.

use std::collections::{BTreeSet, HashMap};

use crate::finding::{Code, Finding, did_you_mean};
use crate::model::{Reading, Relation, RelationKind, TypeData, TypeId};
use crate::schema::{Identity, Schema, SchemaSet};
use crate::source::SourcePath;

/// Gives their relations to the first `type_count` types of `reading`, which are the model's.
pub(super) fn add_relations(reading: &mut Reading, type_count: usize, findings: &mut Vec<Finding>) {
    let mut finder = RelationFinder::new(&reading.schemas, &reading.types[..type_count], findings);
    let relations: Vec<_> =
        (0..type_count).map(|index| finder.relations_of(TypeId(index))).collect();

    reading.identifies = finder.identifies;
    for (ty, relations) in reading.types.iter_mut().zip(relations) {
        ty.definitions[0].relations = Some(relations);
    }
}

/// This is a field of the type `source`.
#[derive(Clone, Copy)]
struct Field<'a> {
    source: TypeId,
    /// The name is empty for `additionalProperties`.
    name: &'a str,
    schema: Schema<'a>,
    required: bool,
    multiple: bool,
}

impl Field<'_> {
    fn relation(&self, kind: RelationKind) -> Relation {
        let label = self.name.to_owned();
        Relation { kind, label, required: self.required, multiple: self.multiple }
    }
}

struct RelationFinder<'a> {
    schemas: &'a SchemaSet,
    types: &'a [TypeData],
    by_schema: HashMap<Identity, TypeId>,
    /// This finds the type of a file by its path from the top of the model.
    by_path: HashMap<SourcePath, TypeId>,
    /// These are the warnings that `report_embedding` has given, each as the type of the embedding
    /// file and the embedded type.
    reported_embeddings: BTreeSet<(TypeId, TypeId)>,
    /// This maps each schema that has `x-references` to the types that it names.
    identifies: HashMap<Identity, Vec<TypeId>>,
    findings: &'a mut Vec<Finding>,
}

impl<'a> RelationFinder<'a> {
    fn new(schemas: &'a SchemaSet, types: &'a [TypeData], findings: &'a mut Vec<Finding>) -> Self {
        let mut by_schema = HashMap::new();
        let mut by_path = HashMap::new();
        for (index, ty) in types.iter().enumerate() {
            let schema = schemas.at(&ty.definitions[0].schema);
            by_schema.insert(schema.identity(), TypeId(index));
            // The type of a file comes before the types that are nested in it.
            by_path.entry(path_in_model(schema)).or_insert(TypeId(index));
        }

        RelationFinder {
            schemas,
            types,
            by_schema,
            by_path,
            reported_embeddings: BTreeSet::new(),
            identifies: HashMap::new(),
            findings,
        }
    }

    /// Returns each relation that starts at `source`, paired with the type that it leads to.
    fn relations_of(&mut self, source: TypeId) -> Vec<(TypeId, Relation)> {
        let schema = self.schema_of(source);
        let mut relations = Vec::new();

        for target in schema.list("oneOf").filter_map(|option| self.type_of(option)) {
            let relation = Relation {
                kind: RelationKind::IsImplementedBy,
                label: String::new(),
                required: true,
                multiple: false,
            };
            relations.push((target, relation));
        }

        for (name, property) in schema.entries("properties") {
            let required = schema.list("required").any(|listed| listed.value == name);
            let field = Field { source, name, schema: property, required, multiple: false };
            relations.extend(self.relations_of_field(field));
        }

        if let Some(values) = schema.get("additionalProperties") {
            let field = Field { source, name: "", schema: values, required: false, multiple: true };
            relations.extend(self.relations_of_field(field));
        }
        relations
    }

    /// Returns the relations of one field. It looks through arrays, maps and references, until it
    /// comes to `x-references` or to a type.
    fn relations_of_field(&mut self, mut field: Field<'a>) -> Vec<(TypeId, Relation)> {
        let mut schema = field.schema;

        // References may lead in a circle.
        let mut visited = BTreeSet::new();
        while visited.insert(schema.identity()) {
            if let Some(targets) = self.identified_types(schema) {
                let relation = field.relation(RelationKind::References);
                return targets.into_iter().map(|target| (target, relation.clone())).collect();
            }
            if let Some(target) = self.type_of(schema) {
                let kind = self.relation_kind(field.source, target, schema);
                return vec![(target, field.relation(kind))];
            }

            if let Some(element) = schema.get("items").or(schema.get("additionalProperties")) {
                field.multiple = true;
                schema = element;
            } else if let Some(target) = schema.target() {
                schema = target;
            } else {
                break;
            }
        }
        Vec::new()
    }

    /// Returns and records the types that `schema` is an id of, if it has `x-references`. That key
    /// has one path, or a list of them.
    fn identified_types(&mut self, schema: Schema<'a>) -> Option<Vec<TypeId>> {
        let references = schema.get("x-references")?;
        let paths = if references.value.is_array() {
            schema.list("x-references").collect()
        } else {
            vec![references]
        };

        let targets: Vec<_> = paths.into_iter().filter_map(|path| self.type_at(path)).collect();
        self.identifies.insert(schema.identity(), targets.clone());
        Some(targets)
    }

    /// Returns the type that one entry of `x-references` names, and reports it if there is none.
    fn type_at(&mut self, entry: Schema<'a>) -> Option<TypeId> {
        let written = entry.value.as_str().unwrap_or_default();

        // As in a URL, `..` at the top stays at the top.
        let joined = path_in_model(entry).parent().join(written);
        let path = SourcePath::new(joined.as_str().trim_start_matches("../"));

        let found = match written.strip_prefix('#') {
            Some(pointer) => {
                let target = entry.source().value.pointer(pointer);
                target.and_then(|target| self.by_schema.get(&Identity::of(target)))
            }
            None => self.by_path.get(&path),
        };
        if let Some(&id) = found {
            return Some(id);
        }

        let message = format!("`x-references` names {}, which is not a schema", entry.value);
        let known: BTreeSet<_> = self.by_path.keys().map(SourcePath::as_str).collect();
        let hint = did_you_mean(path.as_str(), known, "give the path of a schema, from this file");
        self.findings.push(entry.mark(Finding::new(Code::UnknownTarget, message).help(hint)));
        None
    }

    /// Returns the kind of relation that `source` has to `target`. `referrer` is the schema in a
    /// field of `source` that refers to `target`, or that defines it inline.
    fn relation_kind(&mut self, source: TypeId, target: TypeId, referrer: Schema) -> RelationKind {
        if let Some(kind) = declared_kind(referrer) {
            return kind;
        }
        if self.schema_of(target).get("enum").is_some() {
            return RelationKind::Enum;
        }
        if self.file_type(source) == self.file_type(target) {
            return RelationKind::Contains;
        }

        match (self.category(source), self.category(target)) {
            ("Other", _) | (_, "Other") => RelationKind::References,
            // These targets have an identity of their own, so the source cannot contain them.
            (_, "Aggregate" | "ReferenceData") | ("ValueObject" | "ReferenceData", "Entity") => {
                self.report_embedding(source, target, referrer);
                RelationKind::References
            }
            _ => RelationKind::Contains,
        }
    }

    /// Warns that `source` holds all of `target` where it should hold its id. A file is warned only
    /// once about each target.
    fn report_embedding(&mut self, source: TypeId, target: TypeId, referrer: Schema) {
        let is_first = self.reported_embeddings.insert((self.file_type(source), target));
        if !is_first {
            return;
        }

        let message = format!(
            "the {} `{}` is embedded in this {}",
            self.category(target),
            self.types[target.0].name,
            self.category(source)
        );
        let hint = "refer to it by its id with `x-references`, or say what is meant with \
                    `x-reference-type`";
        let finding = Finding::new(Code::EmbeddedType, message).help(hint);
        self.findings.push(referrer.get("$ref").unwrap_or(referrer).mark(finding));
    }

    fn schema_of(&self, id: TypeId) -> Schema<'a> {
        self.schemas.at(&self.types[id.0].definitions[0].schema)
    }

    /// Returns the type that `schema` refers to, or that it is if it has no reference.
    fn type_of(&self, schema: Schema) -> Option<TypeId> {
        let target = schema.target().unwrap_or(schema);
        self.by_schema.get(&target.identity()).copied()
    }

    /// Returns the type of the file that `id` is written in. That is `id` unless it is nested.
    fn file_type(&self, id: TypeId) -> TypeId {
        self.types[id.0].parent.unwrap_or(id)
    }

    /// Returns the `x-schema-type` of the file that `id` is written in.
    fn category(&self, id: TypeId) -> &'a str {
        self.types[self.file_type(id).0].category.as_deref().unwrap_or("Other")
    }
}

/// Returns the kind of relation that `referrer` asks for with `x-reference-type`.
fn declared_kind(referrer: Schema) -> Option<RelationKind> {
    let name = referrer.value.get("x-reference-type")?;
    RelationKind::DECLARABLE.into_iter().find(|kind| name == kind.name())
}

/// Returns the path of the file of `schema` from the top of the model, which is that file's `$id`.
fn path_in_model(schema: Schema) -> SourcePath {
    SourcePath::new(schema.source().value["$id"].as_str().unwrap_or_default())
}
