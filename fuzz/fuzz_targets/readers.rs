//! The readers of plain JSON, serde, BSON and postcard.
#![no_main]

libfuzzer_sys::fuzz_target!(init: beans_fuzz::sow(), |input: &[u8]| {
    beans_fuzz::readers::run(&beans_fuzz::OTHERS, input);
});
