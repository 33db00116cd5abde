//! Lists the input formats, which users call dialects, and finds the one that `--dialect` or
//! `dialect` in `site.toml` names.

use std::sync::LazyLock;

use clap::builder::PossibleValue;

use super::READERS;
use crate::config::Config;
use crate::finding::Finding;
use crate::inventory::Format;

/// Returns every format that can be read.
pub(crate) fn formats() -> &'static [&'static dyn Format] {
    static FORMATS: LazyLock<Vec<&dyn Format>> =
        LazyLock::new(|| READERS.iter().map(|reader| *reader as &dyn Format).collect());
    &FORMATS
}

/// Returns the format that `dialect` in `site.toml` names, if that setting is there.
pub(crate) fn configured_dialect(config: &Config) -> Result<Option<&'static dyn Format>, Finding> {
    let names: Vec<_> = formats().iter().map(|format| format.name()).collect();
    Ok(config.dialect_among(&names)?.map(|index| formats()[index]))
}

/// This makes a format the value of `--dialect`.
impl clap::ValueEnum for &'static dyn Format {
    fn value_variants<'a>() -> &'a [Self] {
        formats()
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).help(self.description()))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn no_two_formats_have_one_name() {
        let names: HashSet<_> = formats().iter().map(|format| format.name()).collect();
        assert_eq!(names.len(), formats().len());
    }
}
