//! Merges and patches of lists whose elements are followed through two scripts of edits.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    beans_fuzz::merges::run(input);
});
