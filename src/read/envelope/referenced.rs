//! Finds the types that other types refer to. Such a type is probably a part of an event, and not
//! an event itself.

use std::collections::HashMap;

use crate::model::TypeData;
use crate::read::json_schema::is_list_of_types;
use crate::schema::keyword::Subschema;
use crate::schema::{Identity, Location, Schema, SchemaSet, keyword};

/// Returns, for each of `types`, whether a reference from outside it leads to it.
///
/// The references of a type's file that is only a `oneOf` or an `anyOf` of `$ref`s do not count.
/// Such a file lists types, which are not parts of it.
pub(super) fn referenced_types(schemas: &SchemaSet, types: &[TypeData]) -> Vec<bool> {
    let index = TypeIndex::new(schemas, types);
    let mut is_referenced = vec![false; types.len()];

    // Each schema to visit comes with the type that it is written inside, if there is one.
    let mut pending: Vec<_> = schemas.outermost().into_iter().map(|root| (root, None)).collect();
    while let Some((schema, enclosing_type)) = pending.pop() {
        let defined_type = index.defined_by(schema);
        let current_type = defined_type.or(enclosing_type);

        if let Some(target) = index.referenced_by(schema)
            && Some(target) != current_type
        {
            is_referenced[target] = true;
        }

        let is_whole_file = std::ptr::eq(schema.value, &schema.source().value);
        let is_list = defined_type.is_some() && is_whole_file && is_list_of_types(schema.value);
        for Subschema { keyword, value, .. } in keyword::subschemas(schema.value) {
            if !is_list || keyword::DEFINITIONS.contains(&keyword) {
                pending.push((schema.with(value), current_type));
            }
        }
    }
    is_referenced
}

/// This finds the index of a type from the schema of any of its versions.
struct TypeIndex<'a> {
    schemas: &'a SchemaSet,
    by_schema: HashMap<Identity, usize>,
}

impl<'a> TypeIndex<'a> {
    fn new(schemas: &'a SchemaSet, types: &[TypeData]) -> Self {
        let mut by_schema = HashMap::new();
        for (index, ty) in types.iter().enumerate() {
            for definition in &ty.definitions {
                by_schema.insert(schemas.at(&definition.schema).identity(), index);
            }
        }
        TypeIndex { schemas, by_schema }
    }

    /// Returns the type that `schema` is a version of.
    fn defined_by(&self, schema: Schema) -> Option<usize> {
        self.by_schema.get(&schema.identity()).copied()
    }

    /// Returns the type that the reference in `schema` leads to, or leads into from another file.
    fn referenced_by(&self, schema: Schema) -> Option<usize> {
        let target = schema.target()?;
        if let Some(index) = self.defined_by(target) {
            return Some(index);
        }

        // A reference such as `#/definitions/x` does not refer to the type at the top of its own
        // file.
        if target.document == schema.document {
            return None;
        }
        self.defined_by(self.schemas.at(&Location::root(target.document)))
    }
}
