//! Plain JSON and its two patches.

mod bad_input;
mod evolution;
mod fixtures;
mod guarded_patches;
mod patch_laws;
mod patches;
mod real_files;
mod saved_forms;
mod shapes;
mod specimen;

use beans::{Error, Modeled, json};

/// The error of reading `text` as a `T`.
#[track_caller]
fn refusal<T: Modeled>(text: &str) -> Error {
    match json::from_str::<T>(text) {
        Ok(value) => panic!("{text} was read as {}", beans::display(&value)),
        Err(error) => error,
    }
}

/// Checks that a value is written as `text`, and read back from it.
#[track_caller]
fn round_trip<T: Modeled>(value: &T, text: &str) {
    assert_eq!(json::to_string(value).unwrap(), text);
    assert_eq!(json::to_string(&beans::Value::of(value)).unwrap(), text);
    beans::assert_same!(json::from_str::<T>(text).unwrap(), *value);
}

/// Runs `work` on a thread with the default stack of 2 MiB.
fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(work);
    thread.unwrap().join().unwrap();
}
