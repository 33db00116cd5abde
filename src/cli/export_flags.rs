//! The flags that override `[export]` in `site.toml`.

use crate::config::{ExportOptions, Target};
use crate::finding::{Error, Result};

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Targets")]
pub(super) struct ExportFlags {
    /// Java and Protobuf: the package
    #[arg(long, value_name = "NAME", alias = "pkg", short_alias = 'k')]
    package: Option<String>,
    /// Java: leave getters, setters and builders to Lombok
    #[arg(long)]
    lombok: bool,
    /// Java: whether to write Jackson annotations [default: if the JSON needs them]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    jackson: Option<bool>,
    /// GraphQL: write `extend type Query`, for a schema that is a part of another
    #[arg(long)]
    extend: bool,
    /// GraphQL: also write a client operation for each call
    #[arg(long, alias = "queries", short_alias = 'q')]
    operations: bool,
    /// GraphQL: write the index of operations as an ES module
    #[arg(long, short_alias = 'm')]
    esm: bool,
    /// GraphQL: like --esm, and call that module index.mjs
    #[arg(long, alias = "module", short_alias = 'M')]
    mjs: bool,
    /// Protobuf: files to import, with commas between
    #[arg(long, value_name = "NAMES", value_delimiter = ',', aliases = ["refs", "import"], short_alias = 'r')]
    imports: Vec<String>,
    /// Protobuf: write messages into which Protobuf's JSON parser reads real events
    #[arg(long)]
    proto_json: bool,
    /// GraphQL and Protobuf: the file's name, without its extension
    #[arg(long, value_name = "NAME", alias = "common", short_alias = 'c')]
    file_stem: Option<String>,
    /// Accepted for json-schema-to's sake. Descriptions always become comments
    #[arg(long, hide = true, short_alias = 'D')]
    docs: bool,
    /// Accepted for json-schema-to's sake, where it has no effect either
    #[arg(long, hide = true, short_alias = 'b')]
    bundle: bool,
}

impl ExportFlags {
    /// Refuses a flag that none of `targets` would heed.
    fn refuse_unused(&self, targets: &[Target], options: &ExportOptions) -> Result<()> {
        use Target::{Graphql, Java, Protobuf};
        let flags: [(&str, bool, &[Target]); 10] = [
            ("package", self.package.is_some(), &[Java, Protobuf]),
            ("lombok", self.lombok, &[Java]),
            ("jackson", self.jackson.is_some(), &[Java]),
            ("extend", self.extend, &[Graphql]),
            ("operations", self.operations, &[Graphql]),
            ("esm", self.esm, &[Graphql]),
            ("mjs", self.mjs, &[Graphql]),
            ("imports", !self.imports.is_empty(), &[Protobuf]),
            ("proto-json", self.proto_json, &[Protobuf]),
            ("file-stem", self.file_stem.is_some(), &[Graphql, Protobuf]),
        ];
        for (flag, is_given, heeding) in flags {
            if is_given && !heeding.iter().any(|target| targets.contains(target)) {
                let names = Vec::from_iter(heeding.iter().map(Target::name)).join(" or ");
                return Err(Error::Usage(format!(
                    "--{flag} has an effect only on {names}; add that target, or leave the flag out"
                )));
            }
        }
        if (self.esm || self.mjs) && !(self.operations || options.graphql.operations) {
            return Err(Error::Usage(
                "--esm and --mjs are about the index of operations; add --operations".to_owned(),
            ));
        }
        Ok(())
    }

    pub(super) fn apply(self, targets: &[Target], options: &mut ExportOptions) -> Result<()> {
        self.refuse_unused(targets, options)?;
        if let Some(package) = self.package {
            options.protobuf.package = Some(package.clone());
            options.java.package = package;
        }
        options.java.lombok |= self.lombok;
        options.java.jackson = self.jackson.or(options.java.jackson);
        options.graphql.extend |= self.extend;
        options.graphql.operations |= self.operations;
        options.graphql.esm |= self.esm;
        options.graphql.mjs |= self.mjs;
        options.protobuf.imports.extend(self.imports);
        options.protobuf.proto_json |= self.proto_json;
        options.file_stem = self.file_stem.or(options.file_stem.take());
        Ok(())
    }
}
