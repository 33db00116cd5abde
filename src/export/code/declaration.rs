//! These types describe generated code without regard to any one language.
//!
//! A *declaration* is a type that has a name in the code, such as an interface or an enum. Users'
//! templates receive declarations as JSON, so the serialised names here must not change.
//! `docs/exports.md` lists them.
//!
//! Declarations are made from the *catalog*, which holds the project's types. A `Definition` is one
//! version of one of those types.

use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::model::{Definition, Operation};
use crate::schema::Schema;

/// A type that has a name in the generated code.
#[derive(Clone, Serialize)]
pub(crate) struct Declaration<'a> {
    /// The name is in PascalCase, perhaps with a suffix such as `V1_0`, and is unique even where
    /// letter case is ignored. A target may still change it, if its language reserves that name.
    pub(crate) name: String,
    /// This is the name that the declaration would have if no other wanted the same.
    #[serde(skip)]
    pub(crate) wanted_name: String,
    pub(crate) doc: String,
    pub(crate) deprecated: bool,
    #[serde(flatten)]
    pub(crate) body: Body<'a>,
    /// This is true if the schema allows several things, as `type: [object, string]` does, and the
    /// declaration stands only for an object among them. It is also true for an inline option of a
    /// `oneOf` or `anyOf` that has been given the fields of the schema around it.
    #[serde(skip)]
    pub(crate) is_object_option: bool,
    /// A schema may have several choices (`oneOf` or `anyOf`), all of which a value must meet. A
    /// union lists their options one after another, and this says how many each choice has.
    #[serde(rename = "choices")]
    pub(crate) choice_sizes: Vec<usize>,
    /// This is true for a copy of another declaration, which exists so that a renamed type is
    /// available under both its current name and the one that eventbook's first release gave it.
    #[serde(skip)]
    pub(crate) is_second_name: bool,
    #[serde(skip)]
    pub(crate) stable_key: StableKey,
    /// This is the version of a catalog type that the declaration stands for, or is a part of.
    #[serde(skip)]
    pub(crate) owner: Definition<'a>,
    /// The declaration was made from this schema.
    #[serde(skip)]
    pub(crate) schema: Schema<'a>,
}

impl Declaration<'_> {
    /// Returns whether this stands for a whole type of the catalog, and not for a part of one.
    pub(crate) fn is_whole_type(&self) -> bool {
        self.schema.identity() == self.owner.schema().identity()
            && !self.is_object_option
            && !self.is_second_name
    }

    /// Returns whether the schema is written in the file of its owner, and not in a file that the
    /// owner refers to.
    pub(super) fn is_in_owners_file(&self) -> bool {
        self.schema.document == self.owner.schema().document
    }
}

/// What a declaration declares.
#[derive(Clone, Serialize)]
#[serde(rename_all = "lowercase", tag = "kind")]
pub(crate) enum Body<'a> {
    /// The value is an object with named fields.
    Record {
        members: Vec<Member<'a>>,
        #[serde(rename = "rest")]
        additional: AdditionalFields<'a>,
    },
    /// The value is one of several strings.
    Enum { values: Vec<EnumValue<'a>> },
    /// The value is one of the `options`. It has the `shared` members whichever option it is.
    Union { options: Vec<TypeExpr<'a>>, shared: Vec<Member<'a>> },
    /// The declaration only gives a name to another type.
    Alias { of: TypeExpr<'a> },
}

/// The type of a value, as it is written where it is used.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase", tag = "kind", content = "of")]
pub(crate) enum TypeExpr<'a> {
    /// Every JSON value is allowed.
    Any,
    /// No value is allowed.
    Never,
    /// This holds the JSON type and the `format`, such as `"string"` and `"date"`.
    Scalar(&'a str, Option<&'a str>),
    /// The value is exactly one of these.
    Literals(Vec<&'a Value>),
    /// This holds an index into `Program::declarations`.
    Named(usize),
    List(Box<TypeExpr<'a>>),
    /// The value is an array whose first items each have a type of their own.
    Tuple {
        #[serde(rename = "places")]
        items: Vec<TypeExpr<'a>>,
        /// This many of the `items` are always there.
        required: u64,
        /// Any further item has this type.
        rest: Box<TypeExpr<'a>>,
    },
    /// The value is an object with any keys, whose values have this type.
    Map(Box<TypeExpr<'a>>),
    Nullable(Box<TypeExpr<'a>>),
}

/// A field of a record, or an argument or the result of a call.
#[derive(Clone, Serialize)]
pub(crate) struct Member<'a> {
    /// This is the name in JSON, which may not be a legal identifier.
    pub(crate) name: &'a str,
    #[serde(rename = "type")]
    pub(crate) ty: TypeExpr<'a>,
    pub(crate) required: bool,
    /// This has the description, and then the rules that a type cannot express, such as a pattern.
    pub(crate) doc: String,
    pub(crate) deprecated: bool,
    pub(crate) default: Option<&'a Value>,
    /// The member was made from this schema.
    #[serde(skip)]
    pub(crate) schema: Schema<'a>,
}

impl Member<'_> {
    /// Returns whether the member can have a value. It cannot if its schema is `false`.
    pub(crate) fn is_allowed(&self) -> bool {
        self.ty != TypeExpr::Never
    }
}

/// Which fields a record allows beside its members.
#[derive(Clone, PartialEq, Serialize)]
#[serde(rename_all = "lowercase", tag = "kind", content = "of")]
pub(crate) enum AdditionalFields<'a> {
    /// No other field is allowed.
    Closed,
    /// The schema does not say, so any field is allowed.
    #[serde(rename = "unsaid")]
    Unspecified,
    /// The schema expressly allows other fields of this type.
    Typed(TypeExpr<'a>),
}

/// One of the strings that an enum allows.
#[derive(Clone)]
pub(crate) struct EnumValue<'a> {
    pub(crate) value: &'a str,
    pub(crate) doc: String,
}

impl Serialize for EnumValue<'_> {
    /// Templates get the pair `[value, doc]`.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.value, &self.doc).serialize(serializer)
    }
}

/// A key for a declaration that, unlike its name, stays the same when other types come and go.
///
/// Protobuf's lock file stores these keys, so their form must not change.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct StableKey {
    /// This names the catalog type and the part of it, with `#` between them. It is the same in all
    /// versions of the type.
    pub(crate) place: String,
    pub(crate) version: String,
}

impl StableKey {
    /// Returns the key of something that has nothing but its name to identify it.
    pub(crate) fn from_name(name: &str) -> StableKey {
        StableKey { place: format!("={name}"), version: "latest".to_owned() }
    }
}

/// An operation that a service offers, such as a GraphQL query or a remote procedure.
pub(crate) struct Call<'a> {
    /// This is the version of the catalog type that declares the operation.
    pub(crate) owner: Definition<'a>,
    pub(crate) operation: &'a Operation,
    pub(crate) doc: String,
    pub(crate) arguments: Vec<Member<'a>>,
    /// A remote procedure may take one request value in place of all its arguments. This is the
    /// type of that value.
    pub(crate) request: Option<TypeExpr<'a>>,
    pub(crate) result: Option<Member<'a>>,
}
