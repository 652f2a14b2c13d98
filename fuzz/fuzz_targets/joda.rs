//! The three Joda readers.
#![no_main]

libfuzzer_sys::fuzz_target!(init: beans_fuzz::sow(), |input: &[u8]| {
    beans_fuzz::readers::run(&beans_fuzz::JODA, input);
});
