//! The target `protobuf` writes one proto3 file, with messages, enums and services.
//!
//! Protobuf knows a field on the wire by its number, and JSON Schema has no such numbers. The first
//! export hands them out and records them in a lock file, so that later exports keep them.
//!
//! `writer/` writes the file, and is the place to start. `lock/` keeps the numbers.

mod lock;
mod options;
mod writer;

use std::collections::HashMap;

use super::code::{Program, StableKey, lower_with_first_release_names};
use super::flags::{Flag, FlagValues};
use super::{
    DownloadForm, ExportContext, ExportTarget, LockFile, LockUpdate, OwnedFiles, file_stem,
};
use crate::config::{ExportConfig, OptionsType};
use crate::finding::Result;
use crate::model::Catalog;
use crate::output::{Files, pretty_json};
use lock::{Lock, Matching, ProtobufLockFile};
use options::ProtobufOptions;
use writer::Numbering;

pub(super) struct ProtobufTarget;

impl ExportTarget for ProtobufTarget {
    fn name(&self) -> &'static str {
        "protobuf"
    }

    fn title(&self) -> &str {
        "Protobuf"
    }

    fn export(&self, context: &mut ExportContext) -> Result<Files> {
        let options = ProtobufOptions::with_flags(&context.config.export, &context.flags);
        let program = context.program();
        context.findings.extend(program.merged_choice_warnings());

        let old_lock = match &context.lock {
            Some(document) => Lock::read(document)?,
            None => Lock::default(),
        };
        let mut lock = old_lock.clone();
        if lock.needs_migration() {
            migrate(&mut lock, &program, &options);
        }
        lock.follow_moves(&program.declarations);

        let numbering = Numbering::Assign(&mut lock);
        let text = writer::write(&program, &options, numbering, &mut context.findings);

        if lock.differs_from(&old_lock) {
            let has_new_entries = lock.has_new_numbers();
            context.lock_update = Some(LockUpdate { content: pretty_json(&lock), has_new_entries });
        }
        let name = file_name(program.catalog, &context.flags, &context.config.export);
        Ok(Files::from_pairs([(name, text.into_bytes())]))
    }

    fn options_type(&self) -> Option<OptionsType> {
        Some(OptionsType::of::<ProtobufOptions>())
    }

    fn flags(&self) -> &'static [Flag] {
        options::FLAGS
    }

    fn owned_files(&self) -> OwnedFiles {
        OwnedFiles::Matching(|path| !path.contains('/') && path.ends_with(".proto"))
    }

    fn download_form(&self, catalog: &Catalog, config: &ExportConfig) -> DownloadForm {
        DownloadForm::File(file_name(catalog, &FlagValues::default(), config))
    }

    fn lock_file(&self) -> Option<&dyn LockFile> {
        Some(&ProtobufLockFile)
    }
}

fn file_name(catalog: &Catalog, flags: &FlagValues, config: &ExportConfig) -> String {
    let default_name =
        catalog.conventions.code.files.map_or("schema.proto", |names| names.protobuf);
    file_stem::file_name(default_name, flags, config)
}

/// Brings a lock in format 1, which knows messages by name, to the current format.
///
/// Format 1 was written by eventbook's first release. This runs the writer over the types as that
/// release named them, each with today's key, and so learns to which key each number belongs.
fn migrate(lock: &mut Lock, program: &Program, options: &ProtobufOptions) {
    let mut current_keys = HashMap::new();
    for declaration in &program.declarations {
        let source = (declaration.schema.identity(), declaration.is_object_option);
        current_keys.entry(source).or_insert(&declaration.stable_key);
    }

    let mut former_program = lower_with_first_release_names(program.view);
    for declaration in &mut former_program.declarations {
        let source = (declaration.schema.identity(), declaration.is_object_option);
        declaration.stable_key = match current_keys.get(&source) {
            Some(&key) => key.clone(),
            None => StableKey::from_name(&declaration.name),
        };
    }

    // The first release had no `proto_json`. There are two passes, so that the messages whose
    // fields all have stored numbers claim theirs first.
    let options = ProtobufOptions { proto_json: false, ..options.clone() };
    for matching in [Matching::AllFields, Matching::BestFit] {
        let numbering = Numbering::Migrate(lock, matching);
        writer::write(&former_program, &options, numbering, &mut Vec::new());
    }
    lock.finish_migration();
}
