//! What a fuzzer calls. It is compiled only for `tests/fuzz/run`, and for the tests.

mod parsers;
mod project;
mod stored;

/// Gives `input` to the target called `name`, which panics if anything is wrong.
pub fn run(name: &str, input: &[u8]) {
    // One thread, so that the same input takes the same way through the code.
    let _ = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global();
    let text = String::from_utf8_lossy(input);
    match name {
        "document" => parsers::document(input),
        "stream" => parsers::stream(input),
        "markdown" => parsers::markdown(&text),
        "words" => parsers::words(&text),
        "stored" => stored::run(input),
        "project" => project::run(&text),
        _ => panic!("there is no target `{name}`"),
    }
}

#[cfg(test)]
mod tests {
    /// Each of these files is named for its target, and once made it fail.
    #[test]
    fn what_was_found_is_mended() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fuzz/found");
        let files: Vec<_> = std::fs::read_dir(folder).unwrap().map(Result::unwrap).collect();
        assert!(!files.is_empty());
        for file in files {
            let name = file.file_name().into_string().unwrap();
            println!("{name}");
            super::run(name.split('-').next().unwrap(), &std::fs::read(file.path()).unwrap());
        }
    }
}
