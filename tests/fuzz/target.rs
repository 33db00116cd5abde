//! One program for all targets, so that eventbook is linked once. `run` starts it.
#![no_main]

use std::sync::LazyLock;

static TARGET: LazyLock<String> =
    LazyLock::new(|| std::env::var("EVENTBOOK_TARGET").expect("tests/fuzz/run names the target"));

libfuzzer_sys::fuzz_target!(|input: &[u8]| eventbook::fuzz::run(&TARGET, input));
