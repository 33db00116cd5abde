//! This file lists the objects of AsyncAPI 3.0 with their keys, as far as an export takes those
//! over from its source. `carry.rs` holds a source's keys against these lists.

/// These are the keys that one kind of object may have, besides those that begin with `x-`.
pub(super) struct Layout {
    /// Warnings call the object by this name.
    pub(super) name: &'static str,
    /// These keys hold text. They are separated by spaces, as are those of the next two lists.
    pub(super) texts: &'static str,
    /// These keys hold values that are taken as they are.
    pub(super) data: &'static str,
    /// The object is not valid without these keys.
    pub(super) required: &'static str,
    pub(super) others: &'static [(&'static str, Form)],
}

/// This is the kind of value that a key holds.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Text,
    /// This is a list of texts.
    Texts,
    Data,
    /// This is a schema of draft-07.
    Schema,
    /// This is a list of tags. In a source, a tag may be just its name.
    Tags,
    Object(&'static Layout),
    /// This is a mapping from names to objects.
    Objects(&'static Layout),
}

impl Layout {
    pub(super) const fn new(name: &'static str, texts: &'static str) -> Layout {
        Layout { name, texts, data: "", required: "", others: &[] }
    }

    /// Returns what `key` holds, or `None` if the object has no such key.
    pub(super) fn form_of(&self, key: &str) -> Option<Form> {
        if self.texts.split_whitespace().any(|text| text == key) {
            return Some(Form::Text);
        }
        if key.starts_with("x-") || self.data.split_whitespace().any(|data| data == key) {
            return Some(Form::Data);
        }
        self.others.iter().find(|(other, _)| *other == key).map(|(_, form)| *form)
    }
}

const TAGS: (&str, Form) = ("tags", Form::Tags);
const DOCS: (&str, Form) = ("externalDocs", Form::Object(&EXTERNAL_DOCS));

pub(super) const DOCUMENT: Layout = Layout {
    others: &[("info", Form::Object(&INFO))],
    ..Layout::new("a document", "id defaultContentType")
};

const INFO: Layout = Layout {
    others: &[("contact", Form::Object(&CONTACT)), ("license", Form::Object(&LICENSE)), TAGS, DOCS],
    ..Layout::new("`info`", "title version description termsOfService")
};

const CONTACT: Layout = Layout::new("a contact", "name url email");

const LICENSE: Layout = Layout { required: "name", ..Layout::new("a licence", "name url") };

pub(super) const TAG: Layout =
    Layout { required: "name", others: &[DOCS], ..Layout::new("a tag", "name description") };

const EXTERNAL_DOCS: Layout =
    Layout { required: "url", ..Layout::new("`externalDocs`", "url description") };

pub(super) const SERVER: Layout = Layout {
    others: &[("variables", Form::Objects(&VARIABLE)), TAGS, DOCS],
    ..Layout::new("a server", "host pathname protocol protocolVersion title summary description")
};

const VARIABLE: Layout = Layout {
    others: &[("enum", Form::Texts), ("examples", Form::Texts)],
    ..Layout::new("a server's variable", "default description")
};

pub(super) const SECURITY_SCHEME: Layout = Layout {
    others: &[("flows", Form::Object(&FLOWS)), ("scopes", Form::Texts)],
    ..Layout::new(
        "a security scheme",
        "type description name in scheme bearerFormat openIdConnectUrl",
    )
};

const FLOWS: Layout = Layout {
    data: "implicit password clientCredentials authorizationCode",
    ..Layout::new("OAuth's flows", "")
};

pub(super) const CHANNEL: Layout = Layout {
    others: &[("parameters", Form::Objects(&PARAMETER)), TAGS, DOCS],
    ..Layout::new("a channel", "title summary description")
};

const PARAMETER: Layout = Layout {
    others: &[("enum", Form::Texts), ("examples", Form::Texts)],
    ..Layout::new("a parameter", "default description location")
};

pub(super) const OPERATION: Layout = Layout {
    data: "bindings",
    others: &[("reply", Form::Object(&REPLY)), TAGS, DOCS],
    ..Layout::new("an operation", "title summary description")
};

const REPLY: Layout =
    Layout { others: &[("address", Form::Object(&LOCATION))], ..Layout::new("a reply", "") };

/// A correlation id and the address of a reply both point at a part of a message.
const LOCATION: Layout =
    Layout { required: "location", ..Layout::new("a location", "location description") };

pub(super) const MESSAGE: Layout = Layout {
    data: "deprecated",
    others: &[("correlationId", Form::Object(&LOCATION)), TAGS, DOCS],
    ..Layout::new("a message", "title summary description")
};
