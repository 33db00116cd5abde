//! These types describe the Java classes that stand for a project's types. They are both what is
//! generated, and what a project's own Java sources are compared with.

use serde_json::Value;

use super::types::JavaType;
use crate::model::TypeId;

/// A class, an interface or an enum. Each has a file of its own.
pub(crate) struct Class<'a> {
    pub(crate) package: String,
    pub(crate) name: String,
    /// The class comes from the file of this catalog type.
    pub(crate) owner: TypeId,
    pub(super) doc: String,
    pub(super) deprecated: bool,
    /// The class implements the interface of each union of which it is an option.
    pub(super) interfaces: Vec<JavaType>,
    pub(crate) form: Form<'a>,
}

pub(crate) enum Form<'a> {
    /// This stands for a record.
    Class {
        fields: Vec<Field<'a>>,
        /// If the schema expressly allows fields that it does not name, this is their type.
        additional_type: Option<JavaType>,
        /// This is true if the schema says nothing about such fields, and so does not forbid them.
        is_open: bool,
    },
    /// This stands for a union of records.
    Interface {
        /// Every subtype has these fields.
        fields: Vec<Field<'a>>,
        subtypes: Vec<Subtype<'a>>,
        /// This names the field whose value tells the subtypes apart, if there is one.
        discriminator: Option<&'a str>,
    },
    Enum(Vec<EnumConstant<'a>>),
}

#[derive(Clone)]
pub(crate) struct Field<'a> {
    pub(crate) name: String,
    /// This is the field's name in JSON.
    pub(crate) wire_name: &'a str,
    pub(crate) ty: JavaType,
    /// This is true if the field always has a value, so that it can be an `int` and not an
    /// `Integer`.
    pub(super) is_primitive: bool,
    pub(super) required: bool,
    /// A field with a `const` value becomes a constant, but only in the class style `model`, whose
    /// classes are the start of an implementation.
    pub(super) constant: Option<&'a Value>,
    pub(super) doc: String,
    pub(super) deprecated: bool,
}

/// A class that implements an interface.
pub(crate) struct Subtype<'a> {
    pub(super) class: JavaType,
    /// The interface's discriminator has this value in that class.
    pub(super) discriminator_value: Option<&'a str>,
}

pub(crate) struct EnumConstant<'a> {
    pub(crate) name: String,
    /// This is the constant's value in JSON.
    pub(crate) wire_value: &'a str,
    pub(super) doc: String,
}

impl Class<'_> {
    /// Returns the name with its package in front.
    pub(crate) fn qualified_name(&self) -> String {
        format!("{}.{}", self.package, self.name)
    }

    /// Returns the path of the source file, such as `com/example/model/Order.java`.
    pub(crate) fn path(&self) -> String {
        format!("{}.java", self.qualified_name().replace('.', "/"))
    }

    /// Returns whether a field or a constant has another name in Java than it has in JSON.
    pub(super) fn has_renamed_member(&self) -> bool {
        match &self.form {
            Form::Class { fields, .. } | Form::Interface { fields, .. } => {
                fields.iter().any(|field| field.name != field.wire_name)
            }
            Form::Enum(constants) => {
                constants.iter().any(|constant| constant.name != constant.wire_value)
            }
        }
    }

    /// Returns whether a JSON library that goes by getters and setters alone, without annotations,
    /// gets this class's JSON right.
    pub(super) fn is_plain_bean(&self) -> bool {
        match &self.form {
            Form::Class { fields, additional_type, .. } => {
                additional_type.is_none() && fields.iter().all(Field::has_bean_name)
            }
            Form::Interface { .. } => false,
            Form::Enum(_) => true,
        }
    }
}

impl Field<'_> {
    /// Returns whether the name can be recovered from that of its getter. `getXCoord` does not lead
    /// back to `xCoord`.
    fn has_bean_name(&self) -> bool {
        !self.name.chars().take(2).any(char::is_uppercase)
    }
}
