//! Documents from earlier loads, so that a watcher parses only the files that changed.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Document, Limits, SourcePath, Text};

type Documents = HashMap<SourcePath, (Limits, Arc<Document>)>;

#[derive(Debug, Default)]
pub(crate) struct Parsed(Mutex<Documents>);

impl Parsed {
    /// Texts are compared, and never times, so the answer is the one that parsing would give.
    pub(super) fn get(&self, text: &Text, limits: Limits) -> Option<Arc<Document>> {
        let (known_limits, document) = self.lock().get(&text.path)?.clone();
        let is_same = known_limits == limits && document.text.content == text.content;
        is_same.then_some(document)
    }

    pub(super) fn keep(&self, document: &Arc<Document>, limits: Limits) {
        // What it takes in from other files may change while its own text stays.
        if document.includes.is_empty() {
            self.lock().insert(document.path().clone(), (limits, document.clone()));
        }
    }

    /// Forgets the documents that no project uses any more, such as those of deleted files.
    pub(crate) fn prune(&self) {
        self.lock().retain(|_, (_, document)| Arc::strong_count(document) > 1);
    }

    fn lock(&self) -> MutexGuard<'_, Documents> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
