//! JSON Patch and JSON Merge Patch.
#![no_main]

libfuzzer_sys::fuzz_target!(init: beans_fuzz::sow(), |input: &[u8]| {
    beans_fuzz::json_patches::run(input);
});
