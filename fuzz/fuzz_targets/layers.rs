//! Layers of a configuration: TOML, JSON, variables and arguments.
#![no_main]

libfuzzer_sys::fuzz_target!(init: beans_fuzz::sow(), |input: &[u8]| {
    beans_fuzz::layers::run(input);
});
