//! This file writes the Java interface that stands for a union of classes.

use super::file::{Accessors, INDENT, SELF, SourceFile, string_literal};
use crate::export::java::class::{Field, Subtype};

impl SourceFile<'_, '_> {
    /// Returns the declaration of an interface with accessors for `fields`. `discriminator` names
    /// the field whose value tells the `subtypes` apart, if there is one.
    pub(super) fn interface(
        &mut self,
        fields: &[Field],
        subtypes: &[Subtype],
        discriminator: Option<&str>,
    ) -> String {
        let mut code = String::new();
        if self.libraries.jackson {
            code += &self.type_info_annotation(discriminator);
            code += &self.subtypes_annotation(subtypes);
        }

        code += &format!("public interface {}{} {{\n", self.class.name, self.supertypes("extends"));
        let methods: Vec<String> =
            fields.iter().map(|field| self.abstract_methods(field)).collect();
        code + &methods.join("\n") + "}\n"
    }

    /// Returns the annotation that tells Jackson how to pick a subtype. Without a discriminator,
    /// Jackson deduces it from the fields that are there.
    fn type_info_annotation(&mut self, discriminator: Option<&str>) -> String {
        let arguments = match discriminator {
            Some(field) => format!(
                "(use = {SELF}.Id.NAME, include = {SELF}.As.EXISTING_PROPERTY, property = {}, visible = true)",
                string_literal(field)
            ),
            None => format!("(use = {SELF}.Id.DEDUCTION)"),
        };
        self.jackson("", "JsonTypeInfo", &arguments)
    }

    fn subtypes_annotation(&mut self, subtypes: &[Subtype]) -> String {
        let mut entries = String::new();
        for subtype in subtypes {
            let class = self.ty(&subtype.class);
            let name = match subtype.discriminator_value {
                Some(value) => format!(", name = {}", string_literal(value)),
                None => String::new(),
            };
            entries += &format!("    @{SELF}.Type(value = {class}.class{name}),\n");
        }
        self.jackson("", "JsonSubTypes", &format!("({{\n{entries}}})"))
    }

    /// Returns the getter of `field`, and its setter unless it is a constant.
    fn abstract_methods(&mut self, field: &Field) -> String {
        let Accessors { getter, setter } = self.accessors(field);

        let mut code = self.comment(&field.doc, field.deprecated, INDENT);
        code += &format!("    {getter};\n");
        if field.constant.is_none() {
            code += &format!("\n    {setter};\n");
        }
        code
    }
}
