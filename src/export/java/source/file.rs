//! A `SourceFile` writes the names, types, annotations and comments of one Java file, and collects
//! the imports that they need.

use std::collections::{BTreeMap, HashSet};

use serde_json::json;

use crate::export::code::{block_comment, capitalized};
use crate::export::java::class::{Class, Field};
use crate::export::java::types::JavaType;

const JACKSON_PACKAGE: &str = "com.fasterxml.jackson.annotation";

/// The indentation of a class's members.
pub(super) const INDENT: &str = "    ";

/// In the arguments of an annotation, this stands for the annotation's own name, which is known
/// only once it is imported. No string literal contains this character unescaped.
pub(super) const SELF: &str = "\0";

/// The libraries whose annotations the generated code uses.
#[derive(Clone, Copy)]
pub(in crate::export::java) struct Libraries {
    pub(in crate::export::java) lombok: bool,
    pub(in crate::export::java) jackson: bool,
}

pub(super) struct SourceFile<'c, 'a> {
    pub(super) class: &'c Class<'a>,
    pub(super) libraries: Libraries,
    /// This holds the simple name of every generated class.
    class_names: &'c HashSet<&'c str>,
    /// For each simple name that the file uses, this holds the qualified name that it means.
    imports: BTreeMap<String, String>,
}

/// The signatures of a field's two methods, such as `int getSize()` and `void setSize(int size)`.
pub(super) struct Accessors {
    pub(super) getter: String,
    pub(super) setter: String,
}

impl<'c, 'a> SourceFile<'c, 'a> {
    pub(super) fn new(
        class: &'c Class<'a>,
        libraries: Libraries,
        class_names: &'c HashSet<&'c str>,
    ) -> Self {
        let imports = BTreeMap::from([(class.name.clone(), class.qualified_name())]);
        SourceFile { class, libraries, class_names, imports }
    }

    /// Imports the class called `qualified`, and returns its simple name. If that name means
    /// another class in this file, returns the qualified name instead.
    pub(super) fn import(&mut self, qualified: &str) -> String {
        let Some((package, simple)) = qualified.rsplit_once('.') else {
            return qualified.to_owned();
        };

        // A generated class called `String` or `Builder` keeps its simple name, so the JDK's or
        // Lombok's class of that name is written in full.
        let is_from_library =
            package.starts_with("java") || package == JACKSON_PACKAGE || package == "lombok";
        if is_from_library && package != self.class.package && self.class_names.contains(simple) {
            return qualified.to_owned();
        }

        let meaning = self.imports.entry(simple.to_owned()).or_insert_with(|| qualified.to_owned());
        if meaning == qualified { simple.to_owned() } else { qualified.to_owned() }
    }

    /// Returns the `import` lines, with a blank line after them if there are any.
    pub(super) fn import_statements(&self) -> String {
        let mut lines = Vec::new();
        for qualified in self.imports.values() {
            let package = qualified.rsplit_once('.').map_or("", |(package, _)| package);
            if package != "java.lang" && package != self.class.package {
                lines.push(format!("import {qualified};\n"));
            }
        }

        lines.sort();
        if lines.is_empty() { String::new() } else { lines.concat() + "\n" }
    }

    pub(super) fn ty(&mut self, ty: &JavaType) -> String {
        match ty {
            JavaType::Class(name) => self.import(name),
            JavaType::Collection(item) => {
                let collection = self.import("java.util.Collection");
                format!("{collection}<{}>", self.ty(item))
            }
            JavaType::Map(value) => {
                let map = self.import("java.util.Map");
                let key = self.import("java.lang.String");
                format!("{map}<{key}, {}>", self.ty(value))
            }
        }
    }

    pub(super) fn field_type(&mut self, field: &Field) -> String {
        match field.ty.primitive() {
            Some(primitive) if field.is_primitive => primitive.to_owned(),
            _ => self.ty(&field.ty),
        }
    }

    pub(super) fn accessors(&mut self, field: &Field) -> Accessors {
        let ty = self.field_type(field);
        let verb = if ty == "boolean" { "is" } else { "get" };
        let property = capitalized(&field.name);
        Accessors {
            getter: format!("{ty} {verb}{property}()"),
            setter: format!("void set{property}({ty} {})", field.name),
        }
    }

    /// Returns the clause that lists the class's interfaces after `keyword`, such as
    /// ` implements A, B`. It is empty if there are none.
    pub(super) fn supertypes(&mut self, keyword: &str) -> String {
        let names: Vec<String> =
            self.class.interfaces.iter().map(|interface| self.ty(interface)).collect();
        if names.is_empty() { String::new() } else { format!(" {keyword} {}", names.join(", ")) }
    }

    /// Returns a line with the Jackson annotation `name`, or an empty string if Jackson is not
    /// used. `arguments` includes the parentheses, and may contain [`SELF`].
    pub(super) fn jackson(&mut self, indent: &str, name: &str, arguments: &str) -> String {
        if !self.libraries.jackson {
            return String::new();
        }
        let name = self.import(&format!("{JACKSON_PACKAGE}.{name}"));
        format!("{indent}@{name}{}\n", arguments.replace(SELF, &name))
    }

    /// Returns the annotation that tells Jackson the name that a member has in JSON.
    pub(super) fn json_property(&mut self, wire_name: &str) -> String {
        self.jackson(INDENT, "JsonProperty", &format!("({})", string_literal(wire_name)))
    }

    /// Returns `doc` as Javadoc, followed by `@Deprecated` if that applies.
    pub(super) fn comment(&mut self, doc: &str, is_deprecated: bool, indent: &str) -> String {
        // Javadoc is HTML, and the compiler acts on `\u` even inside a comment.
        let mut escaped = String::new();
        for letter in doc.chars() {
            if "<>&@\\".contains(letter) || !letter.is_ascii() {
                escaped += &format!("&#{};", u32::from(letter));
            } else {
                escaped.push(letter);
            }
        }

        let mut comment = block_comment(&escaped, indent);
        if is_deprecated {
            comment += &format!("{indent}@{}\n", self.import("java.lang.Deprecated"));
        }
        comment
    }
}

/// Returns `text` as a Java string literal. It is all ASCII, so that a compiler reads it rightly
/// whatever its default encoding is.
pub(super) fn string_literal(text: &str) -> String {
    let mut literal = String::new();
    for unit in json!(text).to_string().encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii() => literal.push(char::from(byte)),
            _ => literal += &format!("\\u{unit:04x}"),
        }
    }
    literal
}
