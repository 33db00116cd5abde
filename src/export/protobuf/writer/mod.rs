//! This module writes the text of a `.proto` file.
//!
//! Start with [`write`]. `declarations.rs` decides which message or enum each *declaration* (a
//! record, an enum, a union or an alias of the language-neutral `Program`) becomes, and `types.rs`
//! decides the type of each field. `message.rs`, `enumeration.rs` and `service.rs` write the three
//! kinds of block, with the helpers in `syntax.rs`.

mod declarations;
mod enumeration;
mod merged;
mod message;
mod service;
mod syntax;
mod types;

use std::collections::{BTreeSet, HashMap};

use serde_json::json;

use super::lock::{Assignment, Entry, Lock, Matching};
use super::options::ProtobufOptions;
use crate::export::code::{NameScope, Program, StableKey, Usage, identifier};
use crate::finding::Finding;
use crate::model::Catalog;
use crate::source::GENERATED;

/// What the writer does with the lock, which records field numbers between exports, when it reaches
/// a message or an enum.
pub(super) enum Numbering<'l> {
    /// It takes the numbers from the lock, which hands out new ones as needed.
    Assign(&'l mut Lock),
    /// It only tells a lock in the old format 1 about the fields, so that the lock can convert
    /// itself. Every number in the text is then 0, and the text is thrown away.
    Migrate(&'l mut Lock, Matching),
}

/// Returns the `.proto` file for `program`, and adds what Protobuf cannot express to `warnings`.
pub(super) fn write<'w>(
    program: &'w Program,
    options: &ProtobufOptions,
    numbering: Numbering<'w>,
    warnings: &'w mut Vec<Finding>,
) -> String {
    let mut writer = Writer::new(program, options, numbering, warnings);
    for calls in program.calls.chunk_by(|first, second| first.owner.id == second.owner.id) {
        writer.add_service(calls);
    }
    for index in 0..program.declarations.len() {
        writer.add_declaration(index);
    }
    writer.finish()
}

struct Writer<'w, 'a> {
    program: &'w Program<'a>,
    /// This is the option `proto_json`.
    matches_json: bool,
    package: String,
    numbering: Numbering<'w>,
    warnings: &'w mut Vec<Finding>,
    imports: BTreeSet<String>,
    /// Messages, enums, enum values and services all share this scope.
    scope: NameScope,
    /// This holds the Protobuf name of each declaration, at the declaration's index.
    declaration_names: Vec<String>,
    /// This holds the key by which the lock knows each message and enum, by name.
    stable_keys: HashMap<String, StableKey>,
    /// This holds the name of each message that was made only to hold one value.
    wrappers: HashMap<types::WrapperKey, String>,
    /// This holds the name of each message that stands for no value, by the name that it wanted.
    empty_messages: HashMap<String, String>,
    /// These are the services, messages and enums that have been written so far.
    blocks: Vec<String>,
}

impl<'w, 'a> Writer<'w, 'a> {
    fn new(
        program: &'w Program<'a>,
        options: &ProtobufOptions,
        numbering: Numbering<'w>,
        warnings: &'w mut Vec<Finding>,
    ) -> Self {
        // The declarations take their names before any message that the writer makes up.
        let mut scope = NameScope::case_sensitive();
        let mut declaration_names = Vec::new();
        let mut stable_keys = HashMap::new();
        for declaration in &program.declarations {
            let name = scope.claim(&declaration.name);
            stable_keys.insert(name.clone(), declaration.stable_key.clone());
            declaration_names.push(name);
        }

        Writer {
            program,
            matches_json: options.proto_json,
            package: package(program.catalog, options),
            numbering,
            warnings,
            imports: requested_imports(program.catalog, options),
            scope,
            declaration_names,
            stable_keys,
            wrappers: HashMap::new(),
            empty_messages: HashMap::new(),
            blocks: Vec::new(),
        }
    }

    fn finish(self) -> String {
        let mut text =
            format!("// {GENERATED}\nsyntax = \"proto3\";\n\npackage {};\n\n", self.package);
        for import in &self.imports {
            text += &format!("import {};\n", json!(import));
        }
        if !self.imports.is_empty() {
            text.push('\n');
        }
        text + &self.blocks.join("\n")
    }

    /// Returns the numbers for the `entries` of the message or enum `name`. `name_from_key` is as
    /// for [`Lock::assign`].
    fn number_entries(
        &mut self,
        name: &str,
        entries: &[Entry],
        name_from_key: &dyn Fn(&str) -> String,
    ) -> Assignment {
        let key = self.stable_keys.get(name).cloned().unwrap_or_else(|| StableKey::from_name(name));
        match &mut self.numbering {
            Numbering::Assign(lock) => lock.assign(name, &key, entries, name_from_key),
            Numbering::Migrate(lock, matching) => {
                lock.migrate(name, &key, entries, *matching);
                Assignment { numbers: vec![0; entries.len()], ..Assignment::default() }
            }
        }
    }

    fn warn(&mut self, usage: Usage, construct: &str, instead: &str) {
        self.warnings.push(usage.cannot_express("Protobuf", construct, instead));
    }
}

/// Returns the package that the options give, or else the first that a service's definition gives.
fn package(catalog: &Catalog, options: &ProtobufOptions) -> String {
    let declared = catalog.types().find_map(|ty| ty.latest().data().remote.package.as_deref());
    let package = options.package.as_deref().or(declared).unwrap_or("API");

    let parts: Vec<String> = package.split('.').map(identifier).collect();
    parts.join(".")
}

/// Returns the files that the options and the services' definitions ask to import.
fn requested_imports(catalog: &Catalog, options: &ProtobufOptions) -> BTreeSet<String> {
    let declared = catalog.types().flat_map(|ty| &ty.latest().data().remote.imports);
    let names = options.imports.iter().chain(declared);
    names.map(|name| format!("{}.proto", name.trim_end_matches(".proto"))).collect()
}
