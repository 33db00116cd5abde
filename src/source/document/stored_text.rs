//! This file stores the text of a document, either as it is or compressed.
//!
//! After parsing, the text is mainly needed to show a finding, and most documents never get one. So
//! a big project saves memory by compressing its texts.

use std::borrow::Cow;
use std::io::{Read, Write};
use std::sync::{Arc, OnceLock};

use flate2::Compression;
use flate2::bufread::DeflateDecoder;
use flate2::write::DeflateEncoder;

use crate::source::path::SourcePath;
use crate::source::text::Text;

/// The level is low, because every further file of a big project is compressed while it loads.
const COMPRESSION_LEVEL: u32 = 2;

#[derive(Clone, Debug)]
pub(super) enum StoredText {
    Plain(Arc<Text>),
    Compressed(Arc<CompressedText>),
}

#[derive(Debug)]
pub(super) struct CompressedText {
    path: SourcePath,
    bytes: Box<[u8]>,
    decompressed: OnceLock<Arc<Text>>,
}

impl StoredText {
    pub(super) fn compress(text: &Text) -> StoredText {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::new(COMPRESSION_LEVEL));
        encoder.write_all(text.content.as_bytes()).expect("written to memory");
        let compressed = encoder.finish().expect("written to memory");

        StoredText::Compressed(Arc::new(CompressedText {
            path: text.path.clone(),
            // The bytes are copied. If the vector were shrunk, the allocator would keep most of its
            // room.
            bytes: compressed.as_slice().into(),
            decompressed: OnceLock::new(),
        }))
    }

    pub(super) fn path(&self) -> &SourcePath {
        match self {
            StoredText::Plain(text) => &text.path,
            StoredText::Compressed(compressed) => &compressed.path,
        }
    }

    /// Returns the text. If that has to be decompressed, the result is kept for later calls.
    pub(super) fn get(&self) -> &Arc<Text> {
        match self {
            StoredText::Plain(text) => text,
            StoredText::Compressed(compressed) => compressed.decompressed.get_or_init(|| {
                Arc::new(Text { path: compressed.path.clone(), content: compressed.decompress() })
            }),
        }
    }

    /// Returns the content for a single use. If that has to be decompressed, the result is not
    /// kept.
    pub(super) fn peek(&self) -> Cow<'_, str> {
        match self {
            StoredText::Plain(text) => Cow::Borrowed(&text.content),
            StoredText::Compressed(compressed) => Cow::Owned(compressed.decompress()),
        }
    }
}

impl CompressedText {
    fn decompress(&self) -> String {
        let mut content = String::new();
        DeflateDecoder::new(&*self.bytes)
            .read_to_string(&mut content)
            .expect("it was compressed from text");
        content
    }
}
