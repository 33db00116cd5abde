//! Implements "Schema Resolution" of the specification of Avro 1.12, which says whether a reader
//! can read all that a writer may write. Every verdict of `diff` on Avro comes from here.
//!
//! A *reader* is the schema that a program decodes data with, and a *writer* is the schema that the
//! data was encoded with. Only the reader's aliases and defaults count.
//!
//! Two rules go beyond the text of the specification, and each is explained where it is applied:
//! which branch of a union a reader chooses, and that one logical type cannot be read as another.

use std::collections::{HashMap, HashSet};

use super::defaults::Defaults;
use super::types::{AvroType, Field, Fields};
use crate::schema::Identity;

/// Why a reader cannot read something.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Cause<'a> {
    /// The writer's type, or a branch of it, matches nothing in the reader's.
    NoMatch,
    /// The writer's values would be taken for those of another logical type.
    OtherLogicalType,
    /// The writer's record lacks this field of the reader's, which has no default for it.
    MissingField(&'a str),
    /// The writer's enum has symbols that the reader's lacks, which has no default for them.
    UnknownSymbols,
}

/// A cause, with the place where it arises.
#[derive(PartialEq, Eq, Hash)]
struct Fault<'a> {
    cause: Cause<'a>,
    place: Place,
}

/// A schema inside the reader's, and one inside the writer's.
#[derive(PartialEq, Eq, Hash)]
struct Place {
    reader: Identity,
    writer: Identity,
}

/// A type of the reader, with the type of the writer that it is to read.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub(super) reader: AvroType<'a>,
    pub(super) writer: AvroType<'a>,
}

impl<'a> Pair<'a> {
    fn fault(self, cause: Cause<'a>) -> Fault<'a> {
        // What is wrong inside a named type is wrong wherever the type is used.
        let place = match cause {
            Cause::NoMatch | Cause::OtherLogicalType => self.usages(),
            Cause::MissingField(_) | Cause::UnknownSymbols => self.definitions(),
        };
        Fault { cause, place }
    }

    fn usages(self) -> Place {
        Place { reader: self.reader.usage.identity(), writer: self.writer.usage.identity() }
    }

    fn definitions(self) -> Place {
        Place {
            reader: self.reader.definition.identity(),
            writer: self.writer.definition.identity(),
        }
    }
}

/// The result of resolving a writer's schema against a reader's.
pub(super) struct Resolution<'a> {
    faults: HashSet<Fault<'a>>,
}

impl<'a> Resolution<'a> {
    /// Resolves the two schemas of `root`, and all the types inside them.
    pub(super) fn of(root: Pair<'a>) -> Self {
        let mut resolver = Resolver { waiting: vec![root], ..Resolver::default() };
        while let Some(pair) = resolver.waiting.pop() {
            resolver.resolve(pair);
        }
        Resolution { faults: resolver.faults }
    }

    /// Returns whether the writer may write something that the reader cannot read.
    pub(super) fn fails(&self) -> bool {
        !self.faults.is_empty()
    }

    pub(super) fn fails_at(&self, pair: Pair<'a>, cause: Cause<'a>) -> bool {
        self.faults.contains(&pair.fault(cause))
    }
}

#[derive(Default)]
struct Resolver<'a> {
    /// The pairs that are yet to be resolved. A chain of records can be of any length, so it must
    /// not be followed on the stack.
    waiting: Vec<Pair<'a>>,
    /// The definitions of a reader and a writer that have been resolved. This ends a recursion.
    seen: HashSet<Place>,
    defaults: Defaults,
    faults: HashSet<Fault<'a>>,
}

impl<'a> Resolver<'a> {
    /// Resolves two types, of which either may be a union.
    fn resolve(&mut self, pair: Pair<'a>) {
        let branches = match_branches(pair);
        if !branches.is_complete {
            self.faults.insert(pair.fault(Cause::NoMatch));
        }

        for branch in branches.pairs {
            // The specification says this only of decimals. A library reads microseconds as
            // milliseconds without an error, but it gets another time.
            if let Some(read) = branch.reader.logical_type()
                && let Some(written) = branch.writer.logical_type()
                && read != written
            {
                self.faults.insert(pair.fault(Cause::OtherLogicalType));
            }
            self.resolve_contents(branch);
        }
    }

    /// Resolves what is inside two types that are no unions.
    fn resolve_contents(&mut self, pair: Pair<'a>) {
        if !self.seen.insert(pair.definitions()) {
            return;
        }

        let Pair { reader, writer } = pair;
        match reader.kind() {
            "record" => self.resolve_fields(pair),
            "enum" => {
                let known: HashSet<_> = reader.symbols().collect();
                let has_unknown = writer.symbols().any(|symbol| !known.contains(symbol));
                if has_unknown && reader.default_symbol().is_none() {
                    self.faults.insert(pair.fault(Cause::UnknownSymbols));
                }
            }
            "array" | "map" => {
                if let (Some(reader), Some(writer)) = (reader.elements(), writer.elements()) {
                    self.waiting.push(Pair { reader, writer });
                }
            }
            _ => {}
        }
    }

    /// Resolves each field of the reader's record. A field that only the writer has is passed over.
    fn resolve_fields(&mut self, records: Pair<'a>) {
        let written_fields = records.writer.fields();
        for field in records.reader.fields().into_values() {
            if let Some(written) = written_field(field, &written_fields) {
                self.waiting.push(Pair { reader: field.avro_type(), writer: written.avro_type() });
            } else if !self.defaults.has_usable_default(field) {
                self.faults.insert(records.fault(Cause::MissingField(field.name)));
            }
        }
    }
}

/// Returns the writer's field that the reader's `field` reads: the one with its name, or else one
/// that it has an alias for.
pub(super) fn written_field<'a>(field: Field, written: &Fields<'a>) -> Option<Field<'a>> {
    let mut names = std::iter::once(field.name).chain(field.aliases());
    names.find_map(|name| written.get(name)).copied()
}

/// Which branch of a reader reads each branch of a writer. A type that is no union counts as a
/// single branch.
pub(super) struct MatchedBranches<'a> {
    pub(super) pairs: Vec<Pair<'a>>,
    /// Whether each of the writer's branches has a match.
    is_complete: bool,
}

pub(super) fn match_branches(types: Pair<'_>) -> MatchedBranches<'_> {
    let readers = types.reader.branches();

    // Most branches have a match of the same name, and a union may have thousands.
    let by_name: HashMap<_, _> =
        readers.iter().map(|branch| (branch.full_name(), *branch)).collect();

    let mut matched = MatchedBranches { pairs: Vec::new(), is_complete: true };
    for writer in types.writer.branches() {
        let reader = match by_name.get(writer.full_name()) {
            Some(&namesake) if closeness(namesake, writer) == Some(Match::Exact) => Some(namesake),
            _ => closest_branch(&readers, writer),
        };
        match reader {
            Some(reader) => matched.pairs.push(Pair { reader, writer }),
            None => matched.is_complete = false,
        }
    }

    // Outside a union, a type with the wrong name is still looked into, to find its other faults.
    let Pair { reader, writer } = types;
    if !matched.is_complete && !reader.is_union() && reader.kind() == writer.kind() {
        matched.pairs.push(types);
    }
    matched
}

/// Returns the first of the reader's branches that match `writer` most closely.
///
/// The specification takes the first that matches at all. By that rule, a union of `card.Payment`
/// and `bank.Payment` could not read its own data.
fn closest_branch<'a>(readers: &[AvroType<'a>], writer: AvroType) -> Option<AvroType<'a>> {
    let matching = readers.iter().filter(|reader| closeness(**reader, writer).is_some());
    matching.min_by_key(|reader| closeness(**reader, writer)).copied()
}

/// The ways in which a reader's type can match a writer's, with the closest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    /// The types are of one kind, and have the same full name if they have any.
    Exact,
    /// The reader has an alias for the writer's full name.
    Alias,
    /// The names differ only in their namespaces.
    ShortName,
    Promotion,
}

/// Returns how two types that are no unions match, without a look at what is inside them.
fn closeness(reader: AvroType, writer: AvroType) -> Option<Match> {
    if is_promotable(writer.kind(), reader.kind()) {
        Some(Match::Promotion)
    } else if reader.kind() != writer.kind() || reader.size() != writer.size() {
        None
    } else if reader.full_name() == writer.full_name() {
        Some(Match::Exact)
    } else if reader.has_alias_for(writer) {
        Some(Match::Alias)
    } else if reader.short_name() == writer.short_name() {
        Some(Match::ShortName)
    } else {
        None
    }
}

fn is_promotable(written: &str, read: &str) -> bool {
    matches!(
        (written, read),
        ("int", "long" | "float" | "double")
            | ("long", "float" | "double")
            | ("float", "double")
            | ("string", "bytes")
            | ("bytes", "string")
    )
}
