//! This file writes a Java class: its annotations, its fields, and their getters and setters.

use serde_json::Value;

use super::file::{Accessors, INDENT, SELF, SourceFile, string_literal};
use crate::export::java::class::Field;
use crate::export::java::types::JavaType;

/// Lombok's builder needs a constructor with a parameter for each field. The JVM allows 255 slots
/// for parameters, and a `long` or a `double` takes two.
const MAX_BUILDER_FIELDS: usize = 126;

/// The body of a class while it is being written. All fields come before all methods.
#[derive(Default)]
struct ClassBody {
    fields: String,
    methods: String,
}

impl ClassBody {
    /// Adds a public method that has one statement. `annotations` are whole lines.
    fn add_method(&mut self, annotations: &str, signature: &str, statement: &str) {
        self.methods +=
            &format!("\n{annotations}    public {signature} {{\n        {statement};\n    }}\n");
    }
}

impl SourceFile<'_, '_> {
    /// Returns the declaration of a class. With an `additional_type`, the class also has a map for
    /// the fields that its schema does not name.
    pub(super) fn class(&mut self, fields: &[Field], additional_type: Option<&JavaType>) -> String {
        let variable_fields = fields.iter().filter(|field| field.constant.is_none()).count();
        let mut code = self.jackson_class_annotations();
        code += &self.lombok_annotations(variable_fields + usize::from(additional_type.is_some()));
        code += &format!("public class {}{} {{\n", self.class.name, self.supertypes("implements"));

        let mut body = ClassBody::default();
        for field in fields {
            self.add_field(field, &mut body);
        }
        if let Some(value_type) = additional_type {
            self.add_additional_properties(value_type, &mut body);
        }
        code + &body.fields + &body.methods + "}\n"
    }

    /// Returns the annotations that make Jackson leave out null, and go by fields and not methods.
    fn jackson_class_annotations(&mut self) -> String {
        let include = self.jackson("", "JsonInclude", &format!("({SELF}.Include.NON_NULL)"));
        let visibility = format!(
            "(fieldVisibility = {SELF}.Visibility.ANY, getterVisibility = {SELF}.Visibility.NONE,\n    \
             isGetterVisibility = {SELF}.Visibility.NONE, setterVisibility = {SELF}.Visibility.NONE)"
        );
        include + &self.jackson("", "JsonAutoDetect", &visibility)
    }

    fn lombok_annotations(&mut self, field_count: usize) -> String {
        if !self.libraries.lombok {
            return String::new();
        }

        // Without any field, the two constructors would be the same one.
        let mut names = vec!["Getter", "Setter", "NoArgsConstructor"];
        if (1..=MAX_BUILDER_FIELDS).contains(&field_count) {
            names.extend(["AllArgsConstructor", "Builder"]);
        }
        names.iter().map(|name| format!("@{}\n", self.import(&format!("lombok.{name}")))).collect()
    }

    fn add_field(&mut self, field: &Field, body: &mut ClassBody) {
        let name = &field.name;
        let ty = self.field_type(field);
        let Accessors { getter, setter } = self.accessors(field);
        let json_property = self.json_property(field.wire_name);
        body.fields += &self.comment(&field.doc, field.deprecated, INDENT);

        if let Some(value) = field.constant {
            let value = self.constant_expression(&field.ty, value);
            body.fields += &format!("    private static final {ty} {name} = {value};\n");

            // Jackson ignores static fields, so the getter carries the annotation.
            body.add_method(&json_property, &getter, &format!("return {name}"));
            return;
        }

        if field.name != field.wire_name {
            body.fields += &json_property;
        }
        if field.required && !field.is_primitive {
            // A required field is written even when it is null.
            body.fields +=
                &self.jackson(INDENT, "JsonInclude", &format!("({SELF}.Include.ALWAYS)"));
        }
        body.fields += &format!("    private {ty} {name};\n");

        // For a boolean `isOpen`, Lombok writes `isOpen()` where an interface has `isIsOpen()`.
        let lombok_misnames = ty == "boolean" && name.starts_with("is");
        if !self.libraries.lombok || lombok_misnames {
            body.add_method("", &getter, &format!("return {name}"));
            body.add_method("", &setter, &format!("this.{name} = {name}"));
        }
    }

    /// Returns a Java expression of type `ty` for the JSON `value`.
    fn constant_expression(&mut self, ty: &JavaType, value: &Value) -> String {
        let class = self.ty(ty);
        match ty.primitive() {
            Some("long") => return format!("{value}L"),
            Some("float") => return format!("{value}f"),
            Some("double") => return format!("{value}d"),
            _ => {}
        }

        let Value::String(text) = value else { return value.to_string() };
        let literal = string_literal(text);
        match ty.to_string().as_str() {
            "java.util.UUID" => format!("{class}.fromString({literal})"),
            "java.net.URI" => format!("{class}.create({literal})"),
            name if name.starts_with("java.time.") => format!("{class}.parse({literal})"),
            _ => literal,
        }
    }

    /// Adds the map for the fields that the schema does not name, and its methods.
    fn add_additional_properties(&mut self, value_type: &JavaType, body: &mut ClassBody) {
        let map = self.ty(&JavaType::Map(Box::new(value_type.clone())));
        let key = self.import("java.lang.String");
        let value = self.ty(value_type);

        body.fields += &self.jackson(INDENT, "JsonIgnore", "");
        if self.libraries.lombok {
            body.fields += &format!("    @{}.Default\n", self.import("lombok.Builder"));
        }
        let map_class = self.import("java.util.LinkedHashMap");
        body.fields += &format!("    private {map} additionalProperties = new {map_class}<>();\n");

        body.add_method(
            &self.jackson(INDENT, "JsonAnyGetter", ""),
            &format!("{map} getAdditionalProperties()"),
            "return additionalProperties",
        );
        body.add_method(
            &self.jackson(INDENT, "JsonAnySetter", ""),
            &format!("void putAdditionalProperty({key} name, {value} value)"),
            "additionalProperties.put(name, value)",
        );
    }
}
