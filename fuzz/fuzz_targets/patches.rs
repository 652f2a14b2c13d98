//! Stored patches, and the laws of diff, patch and merge.
#![no_main]

libfuzzer_sys::fuzz_target!(init: beans_fuzz::sow(), |input: &[u8]| {
    beans_fuzz::patches::run(input);
});
