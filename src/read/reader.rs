//! The trait that an input format implements, and what its methods are given to work with.

use std::any::Any;

use super::found::{self, FoundSchema};
use super::node::Report;
use crate::inventory::{File, Format, Input, Inventory};
use crate::model::{Kind, Messaging, Reading};
use crate::schema::Resolver;

/// An input format.
///
/// The supertrait [`Format`] names the format and finds its files. This trait reads them, in two
/// steps, because a `$ref` may lead from one format into another. First every reader adds its
/// schemas to one [`Resolver`]. Then all references are resolved, and the readers make their types.
/// A reader that needs no references for that, such as `domain/`, may add its types in step one.
///
/// In both steps, the readers go in the order of their [kinds](Format::kind), and then in the
/// order of `READERS`. Each reader is called even if the project has no files in its format.
pub(crate) trait Reader: Format {
    /// Turns `files`, which are in this format, into JSON Schemas, and adds those to `resolver`.
    /// Returns the schemas that are versions of types.
    ///
    /// This is not called for the kind `JsonSchemas`, whose files are added as they stand.
    fn add_documents(
        &self,
        _files: &[&File],
        _resolver: &mut Resolver,
        _context: &mut Context,
    ) -> Vec<FoundSchema> {
        Vec::new()
    }

    /// Adds the format's types to `context.reading`. All `$ref`s have been resolved by now.
    ///
    /// By default, the `schemas` that have the same name and scope become the versions of one type.
    /// Which of those types are events is guessed afterwards.
    fn read_types(&self, schemas: Vec<FoundSchema>, context: &mut Context) {
        let reading = &mut context.reading;
        for versions in found::group_by_type(schemas, &reading.schemas, context.report) {
            let definitions =
                versions.iter().map(|version| version.to_definition(&reading.schemas)).collect();
            reading.types.push(versions[0].to_type(Kind::Plain, definitions));
        }
    }
}

/// What the readers of one project share.
pub(crate) struct Context<'a> {
    pub(super) input: &'a Input<'a>,
    pub(super) inventory: &'a Inventory,
    /// Where to put findings.
    pub(super) report: &'a Report,
    /// The types so far. Its `schemas` is empty until the second step.
    pub(super) reading: Reading,
    /// The services so far, with their channels and messages.
    pub(super) messaging: Messaging,
    pub(super) store: Store,
}

/// Values that a reader keeps from its first step for its second, or for a later reader.
///
/// A value is looked up by its Rust type, so two readers must not store the same Rust type.
#[derive(Default)]
pub(super) struct Store(Vec<Box<dyn Any>>);

impl Store {
    pub(super) fn insert<T: Any>(&mut self, value: T) {
        self.0.push(Box::new(value));
    }

    pub(super) fn remove<T: Any>(&mut self) -> Option<T> {
        let index = self.0.iter().position(|value| value.is::<T>())?;
        self.0.swap_remove(index).downcast().ok().map(|value| *value)
    }

    pub(super) fn get<T: Any>(&self) -> Option<&T> {
        self.0.iter().find_map(|value| value.downcast_ref())
    }
}
