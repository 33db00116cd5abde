//! Parses SDL files and introspection results into one GraphQL schema, and reports what is wrong
//! with them.

use apollo_compiler::Name;
use apollo_compiler::ast::{Definition, Document as Ast, FieldDefinition};
use apollo_compiler::parser::Parser;
use apollo_compiler::schema::{ExtendedType, Schema};

use super::diagnostics::{findings_from, mark};
use super::introspection::{self, is_json};
use crate::finding::{Code, Finding, did_you_mean};
use crate::source::{Document, Limits, SourcePath, Text};

/// The file extensions of GraphQL's schema definition language.
pub(crate) const SDL_EXTENSIONS: [&str; 3] = ["graphql", "graphqls", "gql"];

/// Returns whether `path` has one of [`SDL_EXTENSIONS`].
pub(crate) fn is_sdl_file(path: &SourcePath) -> bool {
    SDL_EXTENSIONS.contains(&&*path.extension())
}

/// Returns the one schema that all of `texts` make together, and adds its faults to `findings`. If
/// there are any, the schema is as much as could be read.
///
/// Each text is SDL, or the JSON result of an introspection query. In the schema's source map, the
/// path of each file is its index in `texts`.
pub(crate) fn parse(texts: &[Text], limits: &Limits, findings: &mut Vec<Finding>) -> Schema {
    let earlier_findings = findings.len();
    let mut builder = Schema::builder().adopt_orphan_extensions().ignore_builtin_redefinitions();
    for index in 0..texts.len() {
        if let Some(ast) = parse_file(texts, index, limits, findings) {
            builder = builder.add_ast(&ast);
        }
    }
    let all_files_parsed = findings.len() == earlier_findings;

    let schema = match builder.build() {
        Ok(schema) => schema,
        Err(failure) => {
            findings.extend(findings_from(&failure.errors, Code::InvalidDefinition, texts, limits));
            failure.partial
        }
    };

    // After a syntax error, a type may seem undefined only because its definition was not reached.
    if all_files_parsed {
        findings.extend(undefined_types(&schema, texts));
    }
    schema
}

/// Returns the type definitions in the text at `index`. Returns `None` if the text has only
/// comments, or is JSON that cannot be read as an introspection result.
fn parse_file(
    texts: &[Text],
    index: usize,
    limits: &Limits,
    findings: &mut Vec<Finding>,
) -> Option<Ast> {
    let sdl = match as_sdl(&texts[index], limits) {
        Ok(sdl) => sdl,
        Err(finding) => {
            findings.push(finding);
            return None;
        }
    };
    // The parser takes a file without definitions for a syntax error.
    if has_only_comments(&sdl) {
        return None;
    }

    let mut parser =
        Parser::new().recursion_limit(limits.nesting).token_limit(limits.document_nodes);
    let mut ast = match parser.parse_ast(sdl, index.to_string()) {
        Ok(ast) => ast,
        Err(failure) => {
            // A parser's later errors mostly follow from its first, so only that one is reported.
            findings.extend(findings_from(&failure.errors, Code::Syntax, texts, limits).take(1));
            failure.partial
        }
    };

    // A client's queries often lie beside the schema that they are for.
    ast.definitions.retain(|definition| {
        !matches!(
            definition,
            Definition::OperationDefinition(_) | Definition::FragmentDefinition(_)
        )
    });
    Some(ast)
}

/// Returns the content of `text` as SDL, converting it if it is an introspection result.
fn as_sdl(text: &Text, limits: &Limits) -> Result<String, Finding> {
    if !is_json(text) {
        return Ok(text.content.clone());
    }
    let document = Document::parse_json(text.clone(), limits)?;
    introspection::to_sdl(&document)
}

fn has_only_comments(sdl: &str) -> bool {
    sdl.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with('#'))
}

/// Returns a finding for each use of a type that `schema` does not define.
fn undefined_types(schema: &Schema, texts: &[Text]) -> Vec<Finding> {
    let used_by_types = schema.types.values().flat_map(type_names_used_by);
    let roots = schema.schema_definition.iter_root_operations().map(|(_, root)| &root.name);

    let mut findings = Vec::new();
    for name in used_by_types.chain(roots) {
        if schema.types.contains_key(name) {
            continue;
        }

        let defined = schema.types.keys().map(Name::as_str);
        let finding = Finding::new(Code::DanglingRef, format!("the type `{name}` is not defined"))
            .help(did_you_mean(name, defined, "define it, or declare it a `scalar`"));
        findings.push(mark(finding, name.location(), &schema.sources, texts));
    }
    findings
}

/// Returns each mention of a type in the definition of `ty`.
fn type_names_used_by(ty: &ExtendedType) -> Vec<&Name> {
    let (fields, interfaces) = match ty {
        ExtendedType::Object(object) => (&object.fields, &object.implements_interfaces),
        ExtendedType::Interface(interface) => (&interface.fields, &interface.implements_interfaces),
        ExtendedType::Union(union) => {
            return union.members.iter().map(|member| &member.name).collect();
        }
        ExtendedType::InputObject(input) => {
            return input.fields.values().map(|field| field.ty.inner_named_type()).collect();
        }
        ExtendedType::Scalar(_) | ExtendedType::Enum(_) => return Vec::new(),
    };

    let in_fields = fields.values().flat_map(|field| type_names_in_field(field));
    in_fields.chain(interfaces.iter().map(|interface| &interface.name)).collect()
}

/// Returns the types of the arguments of `field`, and then the type of its result.
fn type_names_in_field(field: &FieldDefinition) -> impl Iterator<Item = &Name> {
    let arguments = field.arguments.iter().map(|argument| argument.ty.inner_named_type());
    arguments.chain([field.ty.inner_named_type()])
}
