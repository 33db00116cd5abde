//! The text of a document, which is kept to place findings in. Most never get one, so a big project keeps it compressed.

use std::borrow::Cow;
use std::io::{Read, Write};
use std::sync::{Arc, OnceLock};

use flate2::Compression;
use flate2::{bufread::DeflateDecoder, write::DeflateEncoder};

use super::{SourcePath, Text};

#[derive(Clone, Debug)]
pub(super) enum KeptText {
    Plain(Arc<Text>),
    Packed(Arc<Packed>),
}

#[derive(Debug)]
pub(super) struct Packed {
    path: SourcePath,
    bytes: Box<[u8]>,
    unpacked: OnceLock<Arc<Text>>,
}

impl KeptText {
    pub(super) fn packed(text: &Text) -> KeptText {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::new(2));
        let written = encoder.write_all(text.content.as_bytes()).and_then(|()| encoder.finish());
        // A copy, since shrinking would keep most of the room.
        let bytes = written.expect("written to memory").as_slice().into();
        KeptText::Packed(Arc::new(Packed {
            path: text.path.clone(),
            bytes,
            unpacked: OnceLock::new(),
        }))
    }

    pub(super) fn path(&self) -> &SourcePath {
        match self {
            KeptText::Plain(text) => &text.path,
            KeptText::Packed(packed) => &packed.path,
        }
    }

    /// From then on, it takes all its room.
    pub(super) fn get(&self) -> &Arc<Text> {
        match self {
            KeptText::Plain(text) => text,
            KeptText::Packed(packed) => packed.unpacked.get_or_init(|| {
                Arc::new(Text { path: packed.path.clone(), content: self.peek().into_owned() })
            }),
        }
    }

    /// For a single look.
    pub(super) fn peek(&self) -> Cow<'_, str> {
        match self {
            KeptText::Plain(text) => text.content.as_str().into(),
            KeptText::Packed(packed) => {
                let mut content = String::new();
                let read = DeflateDecoder::new(&*packed.bytes).read_to_string(&mut content);
                read.expect("it was compressed from text");
                content.into()
            }
        }
    }
}
