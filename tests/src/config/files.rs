//! Files on disk.

use std::fs;
use std::path::PathBuf;

use beans::{Bean, ErrorKind, Layers};

use super::{Config, Pool, faults, message, toml};

/// A folder that is removed again.
struct Folder(PathBuf);

impl Folder {
    fn new(test: &str) -> Self {
        let path = std::env::temp_dir().join(format!("beans-{test}-{}", std::process::id()));
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    fn file(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.0.join(name), bytes).unwrap();
        self.0.join(name)
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.0);
    }
}

#[test]
fn a_file_as_people_save_it_gives_the_same_settings_and_lines() {
    let folder = Folder::new("saved");
    for (name, text) in [
        ("app.toml", "# é\n[db]\nhost = 'é'\n"),
        ("APP.JSON", "{\n\"db\": {\n\"host\": \"é\"}}\n"),
    ] {
        let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
        let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = windows.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [
            text.as_bytes(),
            marked.as_bytes(),
            windows.as_bytes(),
            &little,
            &big,
        ] {
            let path = folder.file(name, bytes);
            let lines = Layers::<Config>::new().file(&path).explain().unwrap();
            assert!(
                lines.contains(&format!("db.host = \"é\" (from {}:3)", path.display())),
                "{lines}"
            );
        }
        assert!(
            Layers::<Config>::new()
                .file(folder.file(name, " \n"))
                .build()
                .is_ok()
        );
    }
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    let folder = Folder::new("unread");
    fs::create_dir(folder.0.join("folder.toml")).unwrap();
    for (path, kind, line) in [
        (folder.0.join("missing.toml"), ErrorKind::Io, ""),
        (folder.0.join("folder.toml"), ErrorKind::Io, ""),
        (folder.file("app.yaml", "size: 1"), ErrorKind::Syntax, ""),
        (
            folder.file("latin.toml", b"\n# \xE9"),
            ErrorKind::Syntax,
            ":2",
        ),
        (
            folder.file("bad.toml", "size = 1\nsize = 2"),
            ErrorKind::Syntax,
            ":2",
        ),
        (
            folder.file("bad.json", "{\"size\": 1,\n\"size\": 2}"),
            ErrorKind::Syntax,
            ":2",
        ),
    ] {
        let (error, origin) = (
            Layers::<Pool>::new().file(&path).build().unwrap_err(),
            format!("{}{line}", path.display()),
        );
        assert_eq!(
            (error.kind(), error.violations().len()),
            (kind, 1),
            "{error}"
        );
        assert_eq!(error.violations()[0].origin(), Some(&*origin));
        assert!(error.to_string().contains(&origin), "{error}");
        let optional = Layers::<Pool>::new()
            .optional_file(&path)
            .set("size", "1")
            .build();
        assert_eq!(optional.is_ok(), path.ends_with("missing.toml"));
    }
}

#[test]
fn the_other_layers_faults_are_listed_beside_a_malformed_one() {
    let layers = toml::<Config>("port = ")
        .json("b", "{\n// note\n}")
        .set("debug", "x")
        .set("db.size", "0");
    assert_eq!(
        faults(layers),
        [
            " syntax app.toml:1",
            " syntax b:2",
            "debug type set debug",
            "db.pool_size range set db.size"
        ]
    );
    assert_eq!(
        message(Layers::<Config>::new().json("b", "{\n // note\n}")),
        "expected a name in double quotes, found a comment, which JSON does not allow (from b:2, column 2)"
    );
}

#[test]
fn building_again_reads_the_file_again() {
    let folder = Folder::new("again");
    let layers = Layers::<Pool>::new().file(folder.0.join("app.toml"));
    for size in [1, 2] {
        folder.file("app.toml", format!("size = {size}"));
        assert_eq!(layers.build().unwrap().size, size);
    }
}

#[test]
fn tomls_numbers_and_dates_are_read_exactly() {
    #[derive(Bean, Debug)]
    struct Leaves {
        mask: u64,
        ratio: f32,
        whole: f64,
        endless: f64,
        price: rust_decimal::Decimal,
        day: chrono::NaiveDate,
        time: chrono::NaiveTime,
        at: jiff::Timestamp,
    }
    let leaves = toml::<Leaves>(
        "mask = 0xFFFF_FFFF_FFFF_FFFF\nratio = 1.000_000_059_604_644_8\nwhole = 0x10\nendless = -inf\n\
         price = 9.50\nday = 2024-05-01\ntime = 07:32\nat = 2024-05-01 10:00:00+02:00",
    );
    let leaves = leaves.build().unwrap();
    assert_eq!(
        (leaves.mask, leaves.ratio, leaves.whole, leaves.endless),
        (u64::MAX, 1.000_000_1, 16.0, f64::NEG_INFINITY)
    );
    let shown = format!(
        "{} {} {} {}",
        leaves.price, leaves.day, leaves.time, leaves.at
    );
    assert_eq!(shown, "9.50 2024-05-01 07:32:00 2024-05-01T08:00:00Z");
    assert_eq!(faults(toml::<Pool>("size = 1e999")), [" syntax app.toml:1"]);
}

#[test]
fn a_character_that_a_word_processor_leaves_is_named() {
    assert!(message(toml::<Pool>("size\u{a0}= 1")).contains("the line has U+00A0"));
    assert!(message(toml::<Config>("db.host = “h”")).contains("the line has U+201C"));
    assert!(message(Layers::<Pool>::new().json("a", "{\"size\":\u{a0}1}")).contains("U+00A0"));
}
