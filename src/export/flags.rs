//! An export target, such as Java, describes its command-line flags with these types, and reads
//! their values from them. `cli/export_flags.rs` does the parsing.

use std::collections::BTreeMap;

/// A flag of `eventbook export` that belongs to a target. Several targets may list the same flag.
#[derive(Clone, Copy)]
pub(crate) struct Flag {
    /// This is the name without the leading `--`.
    pub(crate) name: &'static str,
    pub(crate) kind: FlagKind,
    /// `--help` shows this after the titles of the targets, as in "Java: leave getters to Lombok".
    pub(crate) help: &'static str,
    /// These other names are accepted too, but are not shown.
    pub(crate) aliases: &'static [&'static str],
    pub(crate) short_alias: Option<char>,
}

/// What a flag takes as its value. A `value_name` stands for that value in `--help`.
#[derive(Clone, Copy)]
pub(crate) enum FlagKind {
    /// The flag takes no value.
    Switch,
    /// The flag takes `=true` or `=false`. By itself, it means true.
    Boolean,
    /// The flag takes one text.
    Text { value_name: &'static str },
    /// The flag takes texts with commas between them, and may be repeated.
    List { value_name: &'static str },
}

impl Flag {
    pub(crate) const fn new(name: &'static str, kind: FlagKind, help: &'static str) -> Flag {
        Flag { name, kind, help, aliases: &[], short_alias: None }
    }

    pub(crate) const fn with_aliases(self, aliases: &'static [&'static str]) -> Flag {
        Flag { aliases, ..self }
    }

    pub(crate) const fn with_short_alias(self, letter: char) -> Flag {
        Flag { short_alias: Some(letter), ..self }
    }
}

/// The package of the generated code, for each language that has packages.
pub(super) const PACKAGE: Flag =
    Flag::new("package", FlagKind::Text { value_name: "NAME" }, "the package")
        .with_aliases(&["pkg"])
        .with_short_alias('k');

/// The value that a flag was given.
#[derive(Clone, Debug)]
pub(crate) enum FlagValue {
    Switch,
    Boolean(bool),
    Text(String),
    List(Vec<String>),
}

/// The flags that were given, by name.
#[derive(Clone, Debug, Default)]
pub(crate) struct FlagValues(BTreeMap<&'static str, FlagValue>);

impl FlagValues {
    pub(crate) fn insert(&mut self, flag: Flag, value: FlagValue) {
        self.0.insert(flag.name, value);
    }

    /// Returns whether `flag` was given at all. This is how a `Switch` is read.
    pub(crate) fn has(&self, flag: Flag) -> bool {
        self.0.contains_key(flag.name)
    }

    pub(crate) fn boolean(&self, flag: Flag) -> Option<bool> {
        match self.0.get(flag.name) {
            Some(FlagValue::Boolean(value)) => Some(*value),
            _ => None,
        }
    }

    pub(crate) fn text(&self, flag: Flag) -> Option<&str> {
        match self.0.get(flag.name) {
            Some(FlagValue::Text(text)) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn list(&self, flag: Flag) -> &[String] {
        match self.0.get(flag.name) {
            Some(FlagValue::List(texts)) => texts,
            _ => &[],
        }
    }
}
