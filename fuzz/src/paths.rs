//! The input is a path or a pointer on one line, and then the text to set there.

use beans::{ErrorKind, Path, Step, Value};

use crate::laws::{Subject, all_or_nothing, assert_discreet, assert_equal, lines};
use crate::shop::{SAMPLE, SAMPLE_VALUE};

/// Prints and parses the path, and follows it in a typed bean and in a `Value`.
pub fn run(input: &[u8]) {
    let Ok(input) = str::from_utf8(input) else {
        return;
    };
    let [spelling, _] = lines(input);
    assert_prints_back(&beans::path![spelling]);
    if let Ok(path) = Path::from_pointer(spelling) {
        assert_eq!(path.to_pointer(), spelling);
        assert_prints_back(&path);
    }
    Path::parse(spelling).iter().for_each(assert_prints_back);

    let (shop, value) = (&*SAMPLE, &*SAMPLE_VALUE);
    read(shop, input);
    read(value, input);
    write(value, input);
    if let Some(changed) = write(shop, input) {
        assert_eq!(changed.id, shop.id, "a read-only property is kept");
    }
}

fn assert_prints_back(path: &Path) {
    assert_eq!(
        &Path::parse(&path.to_string()).expect("it was printed"),
        path
    );
    if !path
        .steps()
        .any(|step| matches!(step, Step::All | Step::Where(..)))
    {
        assert_eq!(
            &Path::from_pointer(&path.to_pointer()).expect("it was printed"),
            path
        );
    }
}

fn read<T: Subject>(root: &T, input: &str) {
    let [spelling, _] = lines(input);
    let found = |result: beans::Result<beans::Ref<'_>>| {
        let result = result.inspect_err(|error| assert_discreet(error, input));
        result.ok().map(|part| part.to_value())
    };
    let by_text = found(beans::get(root, spelling));
    let Ok(path) = Path::parse(spelling) else {
        return assert_eq!(by_text, None, "a malformed path finds nothing");
    };
    assert_eq!(found(beans::get(root, &path)), by_text, "parsed");
    let compiled = path.compile::<T>().and_then(|path| path.get(root));
    assert_eq!(found(compiled), by_text, "compiled");

    let selected = beans::select(root, spelling).inspect_err(|error| assert_discreet(error, input));
    let selected: Vec<_> = selected.into_iter().flatten().collect();
    for (path, part) in &selected {
        assert_eq!(
            found(beans::get(root, path)),
            Some(part.to_value()),
            "selected {path}"
        );
    }
    if by_text.is_some() {
        assert_eq!(selected.len(), 1, "select finds what get does");
    }
}

fn write<T: Subject>(root: &T, input: &str) -> Option<T> {
    let [spelling, text] = lines(input);
    if let Ok(value) = beans::json::from_str::<Value>(text) {
        let _ = all_or_nothing(root, input, |root| beans::set(root, spelling, value));
    }
    let set = all_or_nothing(root, input, |root| beans::set_str(root, spelling, text));
    let with = all_or_nothing(root, input, |root| {
        beans::with_str(root, spelling, text).map(|changed| *root = changed)
    });
    match (&set, &with) {
        (Ok(set), Ok(with)) => assert_equal(set, with, "set and with agree"),
        (Ok(_), Err(error)) => panic!("only with refuses: {error:?}"),
        (Err(error), Ok(_)) => assert_eq!(error.kind(), ErrorKind::ReadOnly, "{error}"),
        (Err(_), Err(_)) => {}
    }
    with.ok()
}
