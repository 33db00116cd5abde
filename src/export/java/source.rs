//! Writes one Java source file.

use std::collections::{BTreeMap, HashSet};

use serde_json::{Value, json};

use super::classes::Field;
use super::{Class, Form, JavaType};
use crate::export::code::{GENERATED, block_comment, capitalized};

const JACKSON: &str = "com.fasterxml.jackson.annotation";

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) lombok: bool,
    pub(super) jackson: bool,
}

/// `generated` has the simple name of every generated class.
pub(super) fn write(class: &Class, style: Style, generated: &HashSet<&str>) -> String {
    let mut file = File {
        class,
        style,
        generated,
        imports: BTreeMap::from([(class.name.clone(), class.whole_name())]),
    };
    let head = file.comment(&class.doc, class.deprecated, "");
    let body = match &class.form {
        Form::Class { fields, others, is_open } => file.class(
            fields,
            others.clone().or_else(|| (*is_open && style.jackson).then(JavaType::object)),
        ),
        Form::Interface { fields, classes, tag } => file.interface(fields, classes, *tag),
        Form::Enum(constants) => file.enumeration(constants),
    };
    let is_visible = |name: &&String| {
        ["java.lang", &class.package]
            .contains(&name.rsplit_once('.').map_or("", |(package, _)| package))
    };
    let mut imports: Vec<_> = file
        .imports
        .values()
        .filter(|name| !is_visible(name))
        .map(|name| format!("import {name};\n"))
        .collect();
    imports.sort();
    let gap = if imports.is_empty() { "" } else { "\n" };
    format!("// {GENERATED}\npackage {};\n\n{}{gap}{head}{body}", class.package, imports.concat())
}

/// A Java string literal. The source is ASCII, so that any compiler's default encoding reads it.
fn string(text: &str) -> String {
    let quoted = json!(text).to_string();
    quoted
        .encode_utf16()
        .map(|unit| {
            char::from_u32(unit.into())
                .filter(char::is_ascii)
                .map_or_else(|| format!("\\u{unit:04x}"), String::from)
        })
        .collect()
}

struct File<'c, 'a> {
    class: &'c Class<'a>,
    style: Style,
    generated: &'c HashSet<&'c str>,
    /// Whole names by simple name.
    imports: BTreeMap<String, String>,
}

impl File<'_, '_> {
    /// The simple name of a class if that is free to mean it here, and else its whole name.
    fn name(&mut self, whole: &str) -> String {
        let Some((package, simple)) = whole.rsplit_once('.') else { return whole.to_owned() };
        let is_shadowed = package != self.class.package
            && self.generated.contains(simple)
            && (package.starts_with("java") || package == JACKSON || package == "lombok");
        let is_free = !is_shadowed
            && self.imports.entry(simple.to_owned()).or_insert_with(|| whole.to_owned()) == whole;
        if is_free { simple } else { whole }.to_owned()
    }

    fn ty(&mut self, ty: &JavaType) -> String {
        match ty {
            JavaType::Class(name) => self.name(name),
            JavaType::Collection(item) => {
                format!("{}<{}>", self.name("java.util.Collection"), self.ty(item))
            }
            JavaType::Map(value) => format!(
                "{}<{}, {}>",
                self.name("java.util.Map"),
                self.name("java.lang.String"),
                self.ty(value)
            ),
        }
    }

    fn field_type(&mut self, field: &Field) -> String {
        match field.ty.primitive() {
            Some(primitive) if field.is_primitive => primitive.to_owned(),
            _ => self.ty(&field.ty),
        }
    }

    /// A line with a Jackson annotation, or nothing without Jackson. In `arguments`, a zero byte
    /// stands for the name of the annotation; no string literal has one.
    fn jackson(&mut self, indent: &str, name: &str, arguments: &str) -> String {
        if !self.style.jackson {
            return String::new();
        }
        let name = self.name(&format!("{JACKSON}.{name}"));
        format!("{indent}@{name}{}\n", arguments.replace('\0', &name))
    }

    fn comment(&mut self, doc: &str, is_deprecated: bool, indent: &str) -> String {
        // Javadoc is HTML, and the compiler acts on `\u` even inside a comment.
        let letters = doc.chars().map(|letter| match letter {
            _ if "<>&@\\".contains(letter) || !letter.is_ascii() => {
                format!("&#{};", u32::from(letter))
            }
            _ => letter.to_string(),
        });
        let mark =
            is_deprecated.then(|| format!("{indent}@{}\n", self.name("java.lang.Deprecated")));
        block_comment(&letters.collect::<String>(), indent) + &mark.unwrap_or_default()
    }

    fn supertypes(&mut self, keyword: &str) -> String {
        let names: Vec<_> =
            self.class.interfaces.iter().map(|interface| self.ty(interface)).collect();
        if names.is_empty() { String::new() } else { format!(" {keyword} {}", names.join(", ")) }
    }

    /// The heads of a field's getter and setter.
    fn accessors(&mut self, field: &Field) -> (String, String) {
        let (ty, name) = (self.field_type(field), &field.name);
        let capital = capitalized(name);
        (
            format!("{ty} {}{capital}()", if ty == "boolean" { "is" } else { "get" }),
            format!("void set{capital}({ty} {name})"),
        )
    }

    fn constant(&mut self, field: &Field, value: &Value) -> String {
        let class = self.ty(&field.ty);
        match (value, field.ty.primitive(), field.ty.to_string().as_str()) {
            (_, Some("long"), _) => format!("{value}L"),
            (_, Some("float"), _) => format!("{value}f"),
            (_, Some("double"), _) => format!("{value}d"),
            (Value::String(text), _, "java.util.UUID") => {
                format!("{class}.fromString({})", string(text))
            }
            (Value::String(text), _, "java.net.URI") => format!("{class}.create({})", string(text)),
            (Value::String(text), _, whole) if whole.starts_with("java.time.") => {
                format!("{class}.parse({})", string(text))
            }
            (Value::String(text), ..) => string(text),
            _ => value.to_string(),
        }
    }

    fn class(&mut self, fields: &[Field], others: Option<JavaType>) -> String {
        /// A constructor can have no more parameters than this.
        const MOST_FOR_BUILDER: usize = 126;
        let mut text = self.jackson("", "JsonInclude", "(\0.Include.NON_NULL)");
        text += &self.jackson(
            "",
            "JsonAutoDetect",
            "(fieldVisibility = \0.Visibility.ANY, getterVisibility = \0.Visibility.NONE,\n    isGetterVisibility = \0.Visibility.NONE, setterVisibility = \0.Visibility.NONE)",
        );
        let count = fields.iter().filter(|field| field.constant.is_none()).count()
            + usize::from(others.is_some());
        let annotations =
            ["Getter", "Setter", "NoArgsConstructor", "AllArgsConstructor", "Builder"];
        let wanted = match count {
            _ if !self.style.lombok => 0,
            1..=MOST_FOR_BUILDER => 5,
            _ => 3,
        };
        for name in &annotations[..wanted] {
            text += &format!("@{}\n", self.name(&format!("lombok.{name}")));
        }
        text += &format!("public class {}{} {{\n", self.class.name, self.supertypes("implements"));
        let mut methods = String::new();
        for field in fields {
            let (ty, name, (getter, setter)) =
                (self.field_type(field), &field.name, self.accessors(field));
            let renamed =
                self.jackson("    ", "JsonProperty", &format!("({})", string(field.wire_name)));
            text += &self.comment(&field.doc, field.deprecated, "    ");
            if let Some(value) = field.constant {
                text += &format!(
                    "    private static final {ty} {name} = {};\n",
                    self.constant(field, value)
                );
                methods +=
                    &format!("\n{renamed}    public {getter} {{\n        return {name};\n    }}\n");
                continue;
            }
            text += if field.name == field.wire_name { "" } else { &renamed };
            if field.required && !field.is_primitive {
                text += &self.jackson("    ", "JsonInclude", "(\0.Include.ALWAYS)");
            }
            text += &format!("    private {ty} {name};\n");
            // Lombok names the accessors of a boolean `isOpen` otherwise than an interface does.
            if !self.style.lombok || ty == "boolean" && name.starts_with("is") {
                methods += &format!("\n    public {getter} {{\n        return {name};\n    }}\n");
                methods +=
                    &format!("\n    public {setter} {{\n        this.{name} = {name};\n    }}\n");
            }
        }
        if let Some(value) = others {
            let (field, accessors) = self.others(&value);
            text += &field;
            methods += &accessors;
        }
        text + &methods + "}\n"
    }

    /// The map of fields that have no name of their own, and its methods.
    fn others(&mut self, value: &JavaType) -> (String, String) {
        let (map, key, value) = (
            self.ty(&JavaType::Map(Box::new(value.clone()))),
            self.name("java.lang.String"),
            self.ty(value),
        );
        let mut field = self.jackson("    ", "JsonIgnore", "");
        if self.style.lombok {
            field += &format!("    @{}.Default\n", self.name("lombok.Builder"));
        }
        field += &format!(
            "    private {map} additionalProperties = new {}<>();\n",
            self.name("java.util.LinkedHashMap")
        );
        let (getter, setter) =
            (self.jackson("    ", "JsonAnyGetter", ""), self.jackson("    ", "JsonAnySetter", ""));
        let methods = format!(
            "\n{getter}    public {map} getAdditionalProperties() {{\n        return additionalProperties;\n    }}\n\
             \n{setter}    public void putAdditionalProperty({key} name, {value} value) {{\n        additionalProperties.put(name, value);\n    }}\n"
        );
        (field, methods)
    }

    fn interface(
        &mut self,
        fields: &[Field],
        classes: &[(JavaType, Option<&str>)],
        tag: Option<&str>,
    ) -> String {
        let how = tag.map_or_else(
            || "(use = \0.Id.DEDUCTION)".to_owned(),
            |tag| format!("(use = \0.Id.NAME, include = \0.As.EXISTING_PROPERTY, property = {}, visible = true)", string(tag)),
        );
        let mut text = self.jackson("", "JsonTypeInfo", &how);
        if self.style.jackson {
            let entries = classes.iter().map(|(class, value)| {
                let name =
                    value.map(|value| format!(", name = {}", string(value))).unwrap_or_default();
                format!("    @\0.Type(value = {}.class{name}),\n", self.ty(class))
            });
            let entries: String = entries.collect();
            text += &self.jackson("", "JsonSubTypes", &format!("({{\n{entries}}})"));
        }
        text += &format!("public interface {}{} {{\n", self.class.name, self.supertypes("extends"));
        let methods = fields.iter().map(|field| {
            let (getter, setter) = self.accessors(field);
            let setter =
                if field.constant.is_some() { String::new() } else { format!("\n    {setter};\n") };
            format!("{}    {getter};\n{setter}", self.comment(&field.doc, field.deprecated, "    "))
        });
        text + &methods.collect::<Vec<_>>().join("\n") + "}\n"
    }

    fn enumeration(&mut self, constants: &[(String, &str, String)]) -> String {
        // Jackson takes an empty name in an annotation for no name at all.
        let has_empty = constants.iter().any(|(_, value, _)| value.is_empty());
        let values: Vec<_> = constants.iter().map(|(_, value, _)| string(value)).collect();
        let annotation =
            if has_empty { self.jackson("    ", "JsonValue", "") } else { String::new() };
        let method = if annotation.is_empty() {
            annotation
        } else {
            format!(
                "    ;\n\n{annotation}    public java.lang.String wireValue() {{\n        return new java.lang.String[] {{{}}}[ordinal()];\n    }}\n",
                values.join(", ")
            )
        };
        let constants = constants.iter().map(|(name, value, doc)| {
            let renamed = (name != value && !has_empty)
                .then(|| self.jackson("    ", "JsonProperty", &format!("({})", string(value))));
            format!(
                "{}{}    {name},\n",
                self.comment(doc, false, "    "),
                renamed.unwrap_or_default()
            )
        });
        let constants: String = constants.collect();
        format!("public enum {} {{\n{constants}{method}}}\n", self.class.name)
    }
}
