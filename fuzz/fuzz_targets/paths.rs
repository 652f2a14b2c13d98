//! Paths and pointers, and reading and writing along them.
#![no_main]

libfuzzer_sys::fuzz_target!(init: beans_fuzz::sow(), |input: &[u8]| {
    beans_fuzz::paths::run(input);
});
