//! Reads what a Java source file declares: its package, its imports, and its classes with their
//! fields. The parsing is done by tree-sitter, and the node kinds here are those of its Java
//! grammar.

use tree_sitter::{Node, Parser};

use crate::export::java::JavaType;

/// Type arguments and array dimensions are followed to this depth, which bounds the recursion.
const MAX_TYPE_DEPTH: usize = 64;

/// The declarations of one source file.
#[derive(Default)]
pub(super) struct CompilationUnit {
    pub(super) package: String,
    /// These are qualified names, some of which end in `.*`.
    pub(super) imports: Vec<String>,
    /// Nested declarations are in this list too.
    declarations: Vec<Declaration>,
}

/// A class, a record, an interface or an enum.
pub(super) struct Declaration {
    name: String,
    pub(super) kind: DeclarationKind,
    /// This is the byte offset of its name.
    pub(super) offset: usize,
    is_nested: bool,
    pub(super) members: Vec<Member>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum DeclarationKind {
    Class,
    Record,
    Interface,
    Enum,
}

/// A field of a class, a component of a record, or a constant of an enum.
pub(super) struct Member {
    pub(super) name: String,
    /// The class names in this type are as the source has them, and are not yet resolved against
    /// the imports. A constant of an enum has no type.
    pub(super) ty: Option<JavaType>,
    /// This is the byte offset of its name.
    pub(super) offset: usize,
}

/// The first place at which a text is not Java.
#[derive(Clone, Copy)]
pub(super) struct SyntaxError {
    pub(super) offset: usize,
}

impl CompilationUnit {
    /// Returns the declaration with the simple name `name`. One at the top level is preferred.
    pub(super) fn find(&self, name: &str) -> Option<&Declaration> {
        let with_name = self.declarations.iter().filter(|declaration| declaration.name == name);
        with_name.min_by_key(|declaration| declaration.is_nested)
    }
}

impl Declaration {
    pub(super) fn member(&self, name: &str) -> Option<&Member> {
        self.members.iter().find(|member| member.name == name)
    }
}

impl DeclarationKind {
    /// Returns what `node` declares, if it declares a type.
    fn of(node: Node) -> Option<Self> {
        match node.kind() {
            "class_declaration" => Some(DeclarationKind::Class),
            "record_declaration" => Some(DeclarationKind::Record),
            "interface_declaration" => Some(DeclarationKind::Interface),
            "enum_declaration" => Some(DeclarationKind::Enum),
            _ => None,
        }
    }

    pub(super) fn keyword(self) -> &'static str {
        match self {
            DeclarationKind::Class => "class",
            DeclarationKind::Record => "record",
            DeclarationKind::Interface => "interface",
            DeclarationKind::Enum => "enum",
        }
    }
}

/// A node that has yet to be read.
struct PendingNode<'t> {
    node: Node<'t>,
    /// This is true inside another declaration.
    is_nested: bool,
}

/// Parses the text of one Java file.
pub(super) fn parse(text: &str) -> Result<CompilationUnit, SyntaxError> {
    let mut parser = Parser::new();
    parser
        .set_language(&tree_sitter_java::LANGUAGE.into())
        .expect("the grammar is built for this parser");
    let tree = parser.parse(text, None).ok_or(SyntaxError { offset: 0 })?;

    let root = tree.root_node();
    if root.has_error() {
        return Err(first_error(root));
    }

    // Classes may nest to any depth, so they are walked with a stack and not by recursion.
    let mut unit = CompilationUnit::default();
    let mut stack: Vec<PendingNode> =
        children(root).map(|node| PendingNode { node, is_nested: false }).collect();
    while let Some(PendingNode { node, is_nested }) = stack.pop() {
        if node.kind() == "package_declaration" {
            unit.package = qualified_name(node, text).unwrap_or_default();
        } else if node.kind() == "import_declaration" {
            unit.imports.extend(imported_name(node, text));
        } else if let Some(kind) = DeclarationKind::of(node) {
            let contents = contents(node);
            let name = node.child_by_field_name("name").unwrap_or(node);
            unit.declarations.push(Declaration {
                name: compact_text(name, text),
                kind,
                offset: name.start_byte(),
                is_nested,
                members: members(kind, &contents, text),
            });
            stack.extend(contents.into_iter().map(|node| PendingNode { node, is_nested: true }));
        }
    }
    Ok(unit)
}

/// Descends to the innermost of the first nodes that have an error in them.
fn first_error(root: Node) -> SyntaxError {
    let mut node = root;
    while let Some(child) = children(node).find(Node::has_error) {
        node = child;
    }
    SyntaxError { offset: node.start_byte() }
}

/// Returns the name in a `package` or an `import` declaration, without any `.*`.
fn qualified_name(declaration: Node, text: &str) -> Option<String> {
    let name = children(declaration).find(|child| child.kind().ends_with("identifier"))?;
    Some(compact_text(name, text))
}

fn imported_name(import: Node, text: &str) -> Option<String> {
    let mut name = qualified_name(import, text)?;
    if text[import.byte_range()].contains('*') {
        name += ".*";
    }
    Some(name)
}

/// Returns the nodes directly inside a declaration: the components of a record, and all that is in
/// the body.
fn contents(declaration: Node<'_>) -> Vec<Node<'_>> {
    let mut contents = Vec::new();
    for part in ["parameters", "body"] {
        for node in declaration.child_by_field_name(part).into_iter().flat_map(children) {
            // The grammar wraps all that follows the constants of an enum in one more node.
            if node.kind() == "enum_body_declarations" {
                contents.extend(children(node));
            } else {
                contents.push(node);
            }
        }
    }
    contents
}

/// Returns the members among the `contents` of a declaration. Of an enum, only the constants count.
fn members(kind: DeclarationKind, contents: &[Node], text: &str) -> Vec<Member> {
    let mut members = Vec::new();
    for &node in contents {
        match node.kind() {
            "enum_constant" => members.extend(member(node, node, text)),
            _ if kind == DeclarationKind::Enum => {}
            "formal_parameter" => members.extend(member(node, node, text)),
            "field_declaration" => {
                // One declaration may have several fields, as in `int x, y;`.
                let declarators =
                    children(node).filter(|child| child.kind() == "variable_declarator");
                members.extend(declarators.filter_map(|declarator| member(node, declarator, text)));
            }
            _ => {}
        }
    }
    members
}

/// Reads one member. `declaration` has its type, and `declarator` has its name and any brackets
/// after the name. The two are different nodes only for a field.
fn member(declaration: Node, declarator: Node, text: &str) -> Option<Member> {
    let name = declarator.child_by_field_name("name")?;
    let ty = declaration
        .child_by_field_name("type")
        .map(|ty| with_dimensions(read_type(ty, text, 0), declarator, text));
    Some(Member { name: compact_text(name, text), ty, offset: name.start_byte() })
}

/// Reads a type, without its annotations. `depth` is the number of types around it.
fn read_type(node: Node, text: &str, depth: usize) -> JavaType {
    let parts: Vec<Node> = children(node).filter(is_part_of_type).collect();

    match node.kind() {
        "array_type" => with_dimensions(read_part(parts.first(), text, depth), node, text),
        // Of several type arguments only the last is kept, which for a map is the type of its
        // values.
        "annotated_type" | "wildcard" | "type_arguments" => read_part(parts.last(), text, depth),
        "generic_type" => {
            let base = read_part(parts.first(), text, depth);
            let JavaType::Class(name) = &base else { return base };
            match name.strip_prefix("java.util.").unwrap_or(name) {
                "List" | "Set" | "Collection" => {
                    JavaType::Collection(Box::new(read_part(parts.last(), text, depth)))
                }
                "Map" => JavaType::Map(Box::new(read_part(parts.last(), text, depth))),
                _ => base,
            }
        }
        _ => JavaType::Class(compact_text(node, text)),
    }
}

/// Reads a part of the type at `depth`. The result is `Object` if the part is missing, as in
/// `List<?>`, or is too deep.
fn read_part(part: Option<&Node>, text: &str, depth: usize) -> JavaType {
    match part {
        Some(node) if depth < MAX_TYPE_DEPTH => read_type(*node, text, depth + 1),
        _ => JavaType::object(),
    }
}

/// Returns false for punctuation, annotations and comments.
fn is_part_of_type(node: &Node) -> bool {
    node.is_named() && !node.kind().ends_with("annotation") && !node.is_extra()
}

/// Wraps `ty` once for each `[]` that `node` has. An array is a collection like any other, except
/// that `byte[]` is one value.
fn with_dimensions(mut ty: JavaType, node: Node, text: &str) -> JavaType {
    let Some(brackets) = node.child_by_field_name("dimensions") else { return ty };
    let dimensions = text[brackets.byte_range()].matches('[').count();

    for _ in 0..dimensions.min(MAX_TYPE_DEPTH) {
        ty = match ty {
            JavaType::Class(name) if name == "byte" => JavaType::Class("byte[]".to_owned()),
            element => JavaType::Collection(Box::new(element)),
        };
    }
    ty
}

fn children(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    // The children are collected so that the iterator does not borrow the cursor.
    let children: Vec<Node> = node.children(&mut node.walk()).collect();
    children.into_iter()
}

/// Returns the source of `node` without white space, since Java allows `java . util . List`.
fn compact_text(node: Node, text: &str) -> String {
    text[node.byte_range()].split_whitespace().collect()
}
