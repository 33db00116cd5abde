//! `[export]` in `site.toml`.

use indexmap::IndexMap;

use super::Target;
use crate::model::{ClassStyle, SchemaLayout};

/// `[export]`.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct ExportOptions {
    /// Those that the site offers as downloads.
    pub(crate) targets: Vec<Target>,
    /// The name of the GraphQL and Protobuf files, without the extension.
    pub(crate) file_stem: Option<String>,
    pub(crate) schemas: SchemaLayout,
    pub(crate) markdown: MarkdownOptions,
    pub(crate) java: JavaOptions,
    pub(crate) graphql: GraphqlOptions,
    pub(crate) protobuf: ProtobufOptions,
    pub(crate) openapi: OpenapiOptions,
}

/// `[export.markdown]`.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct MarkdownOptions {
    /// Whether a diagram's boxes lead to their files.
    pub(crate) diagram_links: bool,
}

/// `[export.java]`.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct JavaOptions {
    pub(crate) package: String,
    pub(crate) model_package: String,
    /// The whole package of a module, by the module's folder.
    pub(crate) packages: IndexMap<String, String>,
    /// The Java type of a `format` or a JSON type.
    pub(crate) types: IndexMap<String, String>,
    /// Without it, the definitions say which they are for.
    pub(crate) style: Option<ClassStyle>,
    pub(crate) lombok: bool,
    pub(crate) jackson: Option<bool>,
    /// Where an implementation's sources are, from the root.
    #[serde(deserialize_with = "super::one_or_many")]
    pub(crate) sources: Vec<String>,
    /// Where those sources are on the web.
    pub(crate) sources_url: Option<super::WebUrl>,
    pub(crate) report_extra_files: bool,
}

impl Default for JavaOptions {
    fn default() -> Self {
        let (packages, types, lombok, jackson, sources, sources_url, report_extra_files) =
            Default::default();
        let (package, model_package) = ("com.example".to_owned(), "model".to_owned());
        JavaOptions {
            package,
            model_package,
            packages,
            types,
            style: None,
            lombok,
            jackson,
            sources,
            sources_url,
            report_extra_files,
        }
    }
}

/// `[export.protobuf]`.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct ProtobufOptions {
    pub(crate) package: Option<String>,
    pub(crate) imports: Vec<String>,
    pub(crate) lock: Option<String>,
    /// Whether Protobuf's JSON parser must read events as they are sent.
    pub(crate) proto_json: bool,
}

/// `[export.openapi]`.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct OpenapiOptions {
    pub(crate) prefix_definitions: bool,
    pub(crate) ignore_properties: Vec<String>,
    /// The specification that an implementation has, by module.
    pub(crate) specs: IndexMap<String, String>,
}

impl Default for OpenapiOptions {
    fn default() -> Self {
        OpenapiOptions {
            prefix_definitions: true,
            ignore_properties: Vec::new(),
            specs: IndexMap::new(),
        }
    }
}

/// `[export.graphql]`.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct GraphqlOptions {
    /// Whether to write `extend type Query`, for a schema that is a part of another.
    pub(crate) extend: bool,
    pub(crate) operations: bool,
    /// Whether the index of operations is an ES module.
    pub(crate) esm: bool,
    /// The same, and its name ends in `.mjs`.
    pub(crate) mjs: bool,
}
