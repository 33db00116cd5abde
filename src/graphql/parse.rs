//! Texts to one GraphQL schema, with every fault placed.

use apollo_compiler::ast::{Definition, Document as Ast, Type};
use apollo_compiler::diagnostic::ToCliReport;
use apollo_compiler::parser::{Parser, SourceMap, SourceSpan};
use apollo_compiler::schema::{ExtendedType, Schema};
use apollo_compiler::validation::DiagnosticList;

use super::introspection;
use crate::finding::{Code, Finding, did_you_mean};
use crate::source::{Document, Limits, SourcePath, Text};

/// Each of `texts` is SDL, or JSON from an introspection query. The source files of the result
/// are named by their indices in `texts`.
pub(crate) fn parse(texts: &[Text], limits: &Limits, findings: &mut Vec<Finding>) -> Schema {
    let placer = Placer { texts };
    let mut builder = Schema::builder().adopt_orphan_extensions().ignore_builtin_redefinitions();
    let before = findings.len();
    for (index, text) in texts.iter().enumerate() {
        let sdl = match is_json(text).then(|| {
            Document::parse_json(text.clone(), limits).and_then(|d| introspection::to_sdl(&d))
        }) {
            Some(Ok(sdl)) => sdl,
            Some(Err(finding)) => {
                findings.push(finding);
                continue;
            }
            None => text.content.clone(),
        };
        if sdl.lines().all(|line| line.trim().is_empty() || line.trim().starts_with('#')) {
            continue;
        }
        let mut parser =
            Parser::new().recursion_limit(limits.nesting).token_limit(limits.document_nodes);
        let mut ast: Ast = parser.parse_ast(sdl, index.to_string()).unwrap_or_else(|faulty| {
            // After the first, a parser's errors are mostly its own confusion.
            findings.extend(placer.diagnostics(&faulty.errors, Code::Syntax).into_iter().take(1));
            faulty.partial
        });
        // Operations often lie beside the schema that they are for.
        ast.definitions.retain(|one| {
            !matches!(one, Definition::OperationDefinition(_) | Definition::FragmentDefinition(_))
        });
        builder = builder.add_ast(&ast);
    }
    let is_parsed = findings.len() == before;
    let schema = builder.build().unwrap_or_else(|faulty| {
        findings.extend(placer.diagnostics(&faulty.errors, Code::InvalidDefinition));
        faulty.partial
    });
    if is_parsed {
        findings.extend(placer.undefined_types(&schema));
    }
    schema
}

pub(crate) fn is_sdl_file(path: &SourcePath) -> bool {
    ["graphql", "graphqls", "gql"].contains(&&*path.extension())
}

fn is_json(text: &Text) -> bool {
    text.path.extension() == "json"
        || text
            .content
            .trim_start()
            .strip_prefix('{')
            .is_some_and(|rest| rest.trim_start().starts_with('"'))
}

struct Placer<'a> {
    texts: &'a [Text],
}

impl Placer<'_> {
    fn place(&self, span: Option<SourceSpan>, sources: &SourceMap, finding: Finding) -> Finding {
        let index =
            span.and_then(|span| sources.get(&span.file_id())?.path().to_str()?.parse().ok());
        let text = &self.texts[index.filter(|index| *index < self.texts.len()).unwrap_or(0)];
        // For introspection, the span is in the SDL that was made from it.
        match span {
            Some(span) if !is_json(text) => text.mark(span.offset(), span.node_len(), finding),
            _ => text.mark(0, 1, finding),
        }
    }

    fn diagnostics(&self, list: &DiagnosticList, code: Code) -> Vec<Finding> {
        let each = list.iter().map(|diagnostic| {
            let message = diagnostic.error.to_string();
            let finding = match message.contains("limit reached") {
                true => Finding::new(Code::Limit, message)
                    .help("simplify it, or raise the `[limits]` in site.toml"),
                false => {
                    Finding::new(code, message).help("correct the GraphQL here, or just before")
                }
            };
            self.place(ToCliReport::location(diagnostic.error), diagnostic.sources, finding)
        });
        each.collect()
    }

    fn undefined_types(&self, schema: &Schema) -> Vec<Finding> {
        let mut names = Vec::new();
        for ty in schema.types.values() {
            let (fields, interfaces) = match ty {
                ExtendedType::Object(object) => (&object.fields, &object.implements_interfaces),
                ExtendedType::Interface(interface) => {
                    (&interface.fields, &interface.implements_interfaces)
                }
                ExtendedType::Union(union) => {
                    names.extend(union.members.iter().map(|member| &member.name));
                    continue;
                }
                ExtendedType::InputObject(input) => {
                    names.extend(input.fields.values().map(|field| field.ty.inner_named_type()));
                    continue;
                }
                ExtendedType::Scalar(_) | ExtendedType::Enum(_) => continue,
            };
            let types = fields
                .values()
                .flat_map(|f| f.arguments.iter().map(|argument| &*argument.ty).chain([&f.ty]));
            names.extend(
                types.map(Type::inner_named_type).chain(interfaces.iter().map(|one| &one.name)),
            );
        }
        names.extend(schema.schema_definition.iter_root_operations().map(|(_, root)| &root.name));
        let faults =
            names.into_iter().filter(|name| !schema.types.contains_key(*name)).map(|name| {
                let hint = did_you_mean(
                    name,
                    schema.types.keys().map(|known| known.as_str()),
                    "define it, or declare it a `scalar`",
                );
                let finding =
                    Finding::new(Code::DanglingRef, format!("the type `{name}` is not defined"))
                        .help(hint);
                self.place(name.location(), &schema.sources, finding)
            });
        faults.collect()
    }
}
