//! The events and the shared types that messages and their schemas turn out to be.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::cluster::{Candidate, clusters};
use super::extract::Extracted;
use super::services::Homes;
use crate::model::{
    DefinitionId, Direction, Kind, Reading, ServiceData, TypeData, TypeId, short_service_names,
};
use crate::read::avro;
use crate::schema::{Location, SchemaSet, Shape, keyword};
use crate::source::pointer_keys;

/// A title that is longer than this is a sentence, and no heading.
const LONGEST_TITLE: usize = 60;

/// The short names of the services that send a message, and of those that receive it.
#[derive(Clone, Default)]
struct Users {
    senders: BTreeSet<String>,
    receivers: BTreeSet<String>,
}

/// Adds the events, and returns the definition that each message is.
pub(super) fn events(
    messages: &[Extracted],
    services: &[ServiceData],
    homes: &Homes,
    reading: &mut Reading,
) -> Vec<DefinitionId> {
    let users = users(messages.len(), services);
    let mut definitions = attach_to_files(messages, reading);
    let own: Vec<_> = (0..messages.len()).filter(|&index| definitions[index].is_none()).collect();
    let candidate = |&index: &usize| {
        let Extracted { message, key, origin, original } = &messages[index];
        Candidate {
            name: message.name.clone(),
            key: key.clone(),
            home: homes.of(origin.path()),
            schemas: [message.schema.clone()].into_iter().chain(message.headers.clone()).collect(),
            remark: format!("{:?} {}", message.unread, original.is_some()),
            is_preferred: !users[index].senders.is_empty(),
        }
    };
    let candidates: Vec<_> = own.iter().map(candidate).collect();
    for cluster in clusters(&candidates, &reading.schemas) {
        let (mut ty, mut all_users) = (cluster.to_type(Kind::Plain, &candidates), Users::default());
        for (version, equals) in cluster.versions.iter().enumerate() {
            let first = &messages[own[equals[0]]];
            describe(&mut ty, version, first);
            if first.original.is_some() {
                ty.definitions[version].original.clone_from(&first.original);
                ty.conventions = avro::conventions();
            }
            for index in equals.iter().map(|&equal| own[equal]) {
                definitions[index] =
                    Some(DefinitionId { of: TypeId(reading.types.len()), version });
                all_users.senders.extend(users[index].senders.iter().cloned());
                all_users.receivers.extend(users[index].receivers.iter().cloned());
            }
        }
        if services.len() > 1 {
            ty.group =
                Some(group(all_users, candidates[cluster.versions[0][0]].home.service.clone()));
        }
        reading.types.push(ty);
    }
    definitions.into_iter().flatten().collect()
}

fn users(count: usize, services: &[ServiceData]) -> Vec<Users> {
    let names: Vec<_> = services.iter().map(|service| service.name.as_str()).collect();
    let mut users = vec![Users::default(); count];
    for (service, name) in services.iter().zip(short_service_names(&names)) {
        for action in service.versions.iter().flat_map(|version| &version.actions) {
            for message in &action.messages {
                let own = &mut users[message.0];
                let names = if action.direction == Direction::Send {
                    &mut own.senders
                } else {
                    &mut own.receivers
                };
                names.insert(name.clone());
            }
        }
    }
    users
}

/// An event belongs to its only sender, or else to its only receiver, or else to the document that has it.
fn group(Users { senders, receivers }: Users, home: Option<String>) -> String {
    let mut users = if senders.is_empty() { receivers } else { senders };
    match users.len() {
        0 => home.unwrap_or("Other".to_owned()),
        1 => users.pop_first().unwrap_or_default(),
        _ => "Several services".to_owned(),
    }
}

fn describe(ty: &mut TypeData, version: usize, extracted: &Extracted) {
    let message = &extracted.message;
    ty.is_event = true;
    if ty.kind == Kind::Plain {
        let title = message
            .title
            .as_ref()
            .filter(|title| title.len() <= LONGEST_TITLE && !title.contains('\n'));
        ty.title = Some(title.unwrap_or(&message.name).clone());
    }
    ty.other_names.push(message.name.clone());
    ty.definitions[version].message.get_or_insert_with(|| Box::new(message.clone()));
}

/// A message whose payload is a type of the project is that type, unless other messages have it too.
fn attach_to_files(messages: &[Extracted], reading: &mut Reading) -> Vec<Option<DefinitionId>> {
    let Reading { schemas, types, .. } = reading;
    let mut by_schema = HashMap::new();
    for (index, ty) in
        types.iter().enumerate().filter(|(_, ty)| matches!(ty.kind, Kind::Event | Kind::Plain))
    {
        for (version, definition) in ty.definitions.iter().enumerate() {
            by_schema.insert(
                schemas.at(&definition.schema).identity(),
                DefinitionId { of: TypeId(index), version },
            );
        }
    }
    let mut by_type = BTreeMap::<TypeId, Vec<(usize, DefinitionId)>>::new();
    for (index, extracted) in messages.iter().enumerate() {
        let schema = schemas.at(&extracted.message.schema);
        let mut keys = schema.value.as_object().into_iter().flat_map(|all| all.keys());
        let is_bare = keys.all(|key| key == "$ref" || key == "type" || !keyword::is_rule(key));
        if is_bare
            && let Some(id) = schema.target().and_then(|target| by_schema.get(&target.identity()))
        {
            by_type.entry(id.of).or_default().push((index, *id));
        }
    }
    let mut attached = vec![None; messages.len()];
    for (id, users) in by_type {
        let ty = &mut types[id.0];
        let name = |index: usize| &messages[index].message.name;
        if ty.kind == Kind::Event || users.iter().all(|(index, _)| name(*index) == name(users[0].0))
        {
            for (index, definition) in users {
                describe(ty, definition.version, &messages[index]);
                attached[index] = Some(definition);
            }
        }
    }
    attached
}

/// Adds a shared type for each named schema in a document that is more than a plain value.
pub(super) fn parts(homes: &Homes, reading: &mut Reading) {
    let schemas = &reading.schemas;
    let candidate = |location: &Location| {
        let name = name_of(location, schemas)?;
        if !has_parts(&Shape::of(schemas.at(location))) {
            return None;
        }
        let home = homes.of(schemas.document(location.document).path());
        Some(Candidate {
            key: name.clone(),
            name,
            home,
            schemas: vec![location.clone()],
            remark: String::new(),
            is_preferred: false,
        })
    };
    let candidates: Vec<_> = schemas.contained().filter_map(candidate).collect();
    for cluster in clusters(&candidates, schemas) {
        reading.types.push(cluster.to_type(Kind::Shared, &candidates));
    }
}

fn name_of(location: &Location, schemas: &SchemaSet) -> Option<String> {
    let keys: Vec<_> = pointer_keys(&location.pointer).collect();
    match &keys.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => Some(schemas.document(location.document).path().name().to_owned()),
        [name]
        | ["schemas" | "definitions" | "$defs", name]
        | ["components", "schemas", name]
        | ["components", "schemas", name, "schema"] => Some((*name).to_owned()),
        _ => None,
    }
}

fn has_parts(shape: &Shape) -> bool {
    let is_alias = shape.members().next().is_some_and(|own| own.target().is_some());
    !is_alias
        && (!shape.fields().is_empty()
            || !shape.choices().is_empty()
            || shape.values().is_some_and(|all| all.len() > 1))
}
