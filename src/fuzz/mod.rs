//! This module has the functions that a fuzzer calls, which are known as its targets.
//!
//! A target gives arbitrary bytes to one part of the program, and panics if anything is wrong. Each
//! has a file of its name here, and [`run`] lists them. The module is compiled only for the script
//! `tests/fuzz/run` and for the unit tests, so it is not a part of the program.

mod document;
mod markdown;
mod project;
mod stored;
mod stream;
mod words;

use serde_json::Value;

/// Gives `input` to the target called `name`, which panics if anything is wrong.
pub fn run(name: &str, input: &[u8]) {
    // With one thread, the same input always takes the same way through the code. Only the first
    // call can set up the pool, so the error of later calls is ignored.
    let _ = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global();

    let text = String::from_utf8_lossy(input);
    match name {
        "document" => document::run(input),
        "markdown" => markdown::run(&text),
        "project" => project::run(&text),
        "stored" => stored::run(input),
        "stream" => stream::run(input),
        "words" => words::run(&text),
        _ => panic!("there is no target `{name}`"),
    }
}

/// Returns `root`, and every value at any depth inside it.
fn all_values(root: &Value) -> Vec<&Value> {
    let mut values = Vec::new();
    let mut pending = vec![root];
    while let Some(value) = pending.pop() {
        values.push(value);
        match value {
            Value::Array(items) => pending.extend(items),
            Value::Object(map) => pending.extend(map.values()),
            _ => {}
        }
    }
    values
}

#[cfg(test)]
mod tests {
    use std::fs;

    /// Each file in this folder once made a target fail. Its name begins with that of the target.
    const FOUND_INPUTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fuzz/found");

    #[test]
    fn the_inputs_that_once_failed_now_pass() {
        let files: Vec<_> = fs::read_dir(FOUND_INPUTS).unwrap().map(Result::unwrap).collect();
        assert!(files.len() >= 3);

        for file in files {
            // The test runner shows this name if the target panics.
            let name = file.file_name().into_string().unwrap();
            println!("{name}");

            let target = name.split('-').next().unwrap();
            super::run(target, &fs::read(file.path()).unwrap());
        }
    }
}
