//! This file writes a Java enum.

use super::file::{INDENT, SourceFile, string_literal};
use crate::export::java::class::EnumConstant;

impl SourceFile<'_, '_> {
    /// Returns the declaration of an enum that has these `constants`.
    pub(super) fn enumeration(&mut self, constants: &[EnumConstant]) -> String {
        // An annotation usually gives a constant's value in JSON. Jackson takes an empty string
        // there for no value at all, so an enum that allows the empty string gives all its values
        // through a method.
        let has_empty_value = constants.iter().any(|constant| constant.wire_value.is_empty());

        let mut code = format!("public enum {} {{\n", self.class.name);
        for EnumConstant { name, wire_value, doc } in constants {
            code += &self.comment(doc, false, INDENT);
            if name != wire_value && !has_empty_value {
                code += &self.json_property(wire_value);
            }
            code += &format!("    {name},\n");
        }

        if has_empty_value && self.libraries.jackson {
            code += &self.wire_value_method(constants);
        }
        code + "}\n"
    }

    /// Returns the end of the list of constants, and a method that gives each one's value in JSON.
    fn wire_value_method(&mut self, constants: &[EnumConstant]) -> String {
        let values: Vec<String> =
            constants.iter().map(|constant| string_literal(constant.wire_value)).collect();
        let array = format!("new java.lang.String[] {{{}}}", values.join(", "));

        let mut code = "    ;\n\n".to_owned();
        code += &self.jackson(INDENT, "JsonValue", "");
        code += "    public java.lang.String wireValue() {\n";
        code += &format!("        return {array}[ordinal()];\n");
        code + "    }\n"
    }
}
