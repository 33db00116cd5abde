//! This file writes a Protobuf enum, with a legal name and a number for each value. The numbers
//! come from the lock file, which keeps them between exports.

use heck::ToShoutySnakeCase;
use serde_json::json;

use super::Writer;
use super::syntax::{comment, member_scope, reserved_statements};
use crate::export::code::{EnumValue, identifier};
use crate::export::protobuf::lock::Entry;

impl Writer<'_, '_> {
    pub(super) fn add_enum(&mut self, name: &str, doc: &str, values: &[EnumValue]) {
        // Values are in the same scope as their enum, so each has the enum's name in front.
        let prefix = name.to_shouty_snake_case();
        let suffixes = member_scope()
            .reserving("UNSPECIFIED")
            .claim_all(values.iter().map(|value| value.value), legal_suffix);
        let zero_name = self.scope.claim(&format!("{prefix}_UNSPECIFIED"));
        let names: Vec<String> =
            suffixes.iter().map(|suffix| self.scope.claim(&format!("{prefix}_{suffix}"))).collect();

        let mut entries = Vec::new();
        for (value, name) in values.iter().zip(&names) {
            let key = value.value.to_owned();
            entries.push(Entry { format_1_key: key.clone(), key, name });
        }
        let assignment = self
            .number_entries(name, &entries, &|value| format!("{prefix}_{}", legal_suffix(value)));

        // In proto3, a missing value reads as 0, so that number must not mean a real one.
        let mut body = reserved_statements(&assignment);
        body += &format!("  {zero_name} = 0;\n");
        for (index, EnumValue { value, doc }) in values.iter().enumerate() {
            body += &comment(doc, "  ");
            body += &format!("  {} = {};", names[index], assignment.numbers[index]);
            if suffixes[index] != *value {
                body += &format!(" // {}", json!(value));
            }
            body.push('\n');
        }

        self.blocks.push(format!("{}enum {name} {{\n{body}}}\n", comment(doc, "")));
    }
}

/// Returns `IN_TRANSIT` for `in-transit`.
fn legal_suffix(value: &str) -> String {
    identifier(value).to_shouty_snake_case()
}
