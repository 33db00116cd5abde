//! Which types are parts of others.

use std::collections::HashMap;

use crate::model::TypeData;
use crate::read::json_schema::is_list_of_types;
use crate::schema::{Location, Schema, SchemaSet, keyword};

/// For each type, whether another refers to it. To be in a list of types is not to be a part.
pub(super) fn types(schemas: &SchemaSet, types: &[TypeData]) -> Vec<bool> {
    let mut owners = HashMap::new();
    for (index, ty) in types.iter().enumerate() {
        owners.extend(ty.definitions.iter().map(|one| (schemas.at(&one.schema).identity(), index)));
    }
    let own = |schema: Schema| owners.get(&schema.identity()).copied();
    let owner =
        |schema: Schema| own(schema).or_else(|| own(schemas.at(&Location::root(schema.document))));
    let mut referred = vec![false; types.len()];
    let mut waiting: Vec<_> = schemas.outermost().into_iter().map(|root| (root, None)).collect();
    while let Some((schema, outer)) = waiting.pop() {
        let within = own(schema).or(outer);
        // `#/definitions/x` in a type's own file is a part of that type, whatever else is there.
        let target = schema.target().and_then(|target| {
            if target.document == schema.document { own(target) } else { owner(target) }
        });
        if let Some(target) = target.filter(|target| Some(*target) != within) {
            referred[target] = true;
        }
        let is_list = own(schema).is_some()
            && is_list_of_types(schema.value)
            && std::ptr::eq(schema.value, &schema.source().value);
        let inner = keyword::subschemas(schema.value)
            .filter(|(keyword, ..)| !is_list || keyword::DEFINITIONS.contains(keyword));
        waiting.extend(inner.map(|(.., inner)| (schema.with(inner), within)));
    }
    referred
}
