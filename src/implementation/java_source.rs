//! What a Java source file declares, by way of a real parser.

use tree_sitter::{Node, Parser};

use crate::export::java::JavaType;

/// A class, record, interface or enum.
pub(super) struct Declared {
    pub(super) name: String,
    /// `class`, `record`, `interface` or `enum`.
    pub(super) kind: &'static str,
    pub(super) offset: usize,
    pub(super) is_nested: bool,
    /// Its fields, components or constants.
    pub(super) members: Vec<Member>,
}

pub(super) struct Member {
    pub(super) name: String,
    /// With names as they are written. None for a constant of an enum.
    pub(super) ty: Option<JavaType>,
    pub(super) offset: usize,
}

#[derive(Default)]
pub(super) struct Source {
    pub(super) package: String,
    /// Whole names, some of which end in `.*`.
    pub(super) imports: Vec<String>,
    pub(super) declared: Vec<Declared>,
}

/// The offset of the first fault, if the text is not Java.
pub(super) fn parse(text: &str) -> Result<Source, usize> {
    let mut parser = Parser::new();
    parser
        .set_language(&tree_sitter_java::LANGUAGE.into())
        .expect("the grammar is built for this parser");
    let tree = parser.parse(text, None).ok_or(0usize)?;
    let mut node = tree.root_node();
    if node.has_error() {
        while let Some(inner) = children(node).find(Node::has_error) {
            node = inner;
        }
        return Err(node.start_byte());
    }
    let mut source = Source::default();
    let mut waiting: Vec<_> = children(node).map(|child| (child, false)).collect();
    while let Some((node, is_nested)) = waiting.pop() {
        let name = || {
            children(node)
                .find(|child| child.kind().ends_with("identifier"))
                .map(|name| words(name, text))
        };
        match node.kind() {
            "package_declaration" => source.package = name().unwrap_or_default(),
            "import_declaration" => source.imports.extend(
                name().map(|name| name + if words(node, text).contains('*') { ".*" } else { "" }),
            ),
            _ => {
                let kinds = ["class", "record", "interface", "enum"].into_iter();
                let Some(kind) = kinds
                    .into_iter()
                    .find(|kind| node.kind().strip_suffix("_declaration") == Some(kind))
                else {
                    continue;
                };
                let parts = ["parameters", "body"]
                    .into_iter()
                    .filter_map(|part| node.child_by_field_name(part))
                    .flat_map(children);
                let inside: Vec<_> = parts
                    .flat_map(|part| {
                        if part.kind() == "enum_body_declarations" {
                            children(part).collect()
                        } else {
                            vec![part]
                        }
                    })
                    .collect();
                let members = inside
                    .iter()
                    .filter(|part| kind != "enum" || part.kind() == "enum_constant")
                    .flat_map(|part| members(*part, text));
                let own = node.child_by_field_name("name").unwrap_or(node);
                source.declared.push(Declared {
                    name: words(own, text),
                    kind,
                    offset: own.start_byte(),
                    is_nested,
                    members: members.collect(),
                });
                waiting.extend(inside.into_iter().map(|part| (part, true)));
            }
        }
    }
    Ok(source)
}

fn children(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.children(&mut node.walk()).collect::<Vec<_>>().into_iter()
}

fn words(node: Node, text: &str) -> String {
    text[node.byte_range()].split_whitespace().collect()
}

fn members(node: Node, text: &str) -> Vec<Member> {
    let declarators = match node.kind() {
        "field_declaration" => {
            children(node).filter(|child| child.kind() == "variable_declarator").collect()
        }
        "formal_parameter" | "enum_constant" => vec![node],
        _ => Vec::new(),
    };
    let each = declarators.into_iter().filter_map(|declarator| {
        let name = declarator.child_by_field_name("name")?;
        let ty = node
            .child_by_field_name("type")
            .map(|ty| with_dimensions(written(ty, text, 0), declarator, text));
        Some(Member { name: words(name, text), ty, offset: name.start_byte() })
    });
    each.collect()
}

/// An array is a collection like any other, except that bytes are one value.
fn with_dimensions(item: JavaType, holder: Node, text: &str) -> JavaType {
    let depth = holder
        .child_by_field_name("dimensions")
        .map_or(0, |brackets| words(brackets, text).matches('[').count());
    (0..depth.min(DEEPEST)).fold(item, |item, _| match item {
        JavaType::Class(name) if name == "byte" => JavaType::Class("byte[]".to_owned()),
        item => JavaType::Collection(Box::new(item)),
    })
}

const DEEPEST: usize = 64;

fn written(node: Node, text: &str, depth: usize) -> JavaType {
    let parts: Vec<_> = children(node)
        .filter(|part| part.is_named() && !part.kind().ends_with("annotation") && !part.is_extra())
        .collect();
    let inner = |node: Option<&Node>| match node {
        Some(node) if depth < DEEPEST => written(*node, text, depth + 1),
        _ => JavaType::object(),
    };
    match node.kind() {
        "array_type" => with_dimensions(inner(parts.first()), node, text),
        "annotated_type" | "wildcard" | "type_arguments" => inner(parts.last()),
        "generic_type" => match inner(parts.first()) {
            JavaType::Class(name) => match name.strip_prefix("java.util.").unwrap_or(&name) {
                "List" | "Set" | "Collection" => {
                    JavaType::Collection(Box::new(inner(parts.last())))
                }
                "Map" => JavaType::Map(Box::new(inner(parts.last()))),
                _ => JavaType::Class(name),
            },
            other => other,
        },
        _ => JavaType::Class(words(node, text)),
    }
}
