//! The portfolio example as a command, on its own sample and on Strata's swap portfolio.

use std::fs;
use std::path::{Path, PathBuf};

use beans::Value;

use crate::examples::{printed, run};

#[path = "../../examples/portfolio/model.rs"]
#[allow(dead_code, reason = "only the example calls the getters and builders")]
mod model;

const SAMPLE: &str = include_str!("../../examples/portfolio/sample.xml");

/// A file that is removed at the end of the test.
struct Scratch(PathBuf);

impl Scratch {
    fn new(name: &str, contents: &str) -> Self {
        let path = std::env::temp_dir().join(format!("beans-{}-{name}.xml", std::process::id()));
        fs::write(&path, contents).unwrap();
        Self(path)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        fs::remove_file(&self.0).ok();
    }
}

fn refusal(file: &Path) -> String {
    let output = run("portfolio", &[file]);
    assert_eq!(output.status.code(), Some(1));
    assert!(output.stdout.is_empty());
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(message.lines().count(), 1, "{message}");
    message
}

#[test]
fn a_missing_file_is_named() {
    assert!(
        refusal(Path::new("no-such-portfolio.xml")).starts_with("error: no-such-portfolio.xml: ")
    );
}

#[test]
fn a_bad_file_gets_one_message_with_its_place() {
    let cases = [
        (
            "broken",
            "</dayCount>",
            "</dayCuont>",
            ["dayCuont", "line 34,"],
        ),
        (
            "unknown",
            "<days>1</days>",
            "<dyas>1</dyas>",
            ["did you mean `days`?", "line 23,"],
        ),
        (
            "rate",
            "0.031",
            "three",
            [
                "legs[0].calculation.rate.initialValue: expected f64",
                "line 35,",
            ],
        ),
        (
            "backwards",
            "2031-03-02",
            "2021-03-02",
            [
                "legs[0].accrualSchedule: a schedule must start before",
                "line 13,",
            ],
        ),
    ];
    for (name, good, bad, expected) in cases {
        let message = refusal(&Scratch::new(name, &SAMPLE.replacen(good, bad, 1)).0);
        assert!(
            expected.iter().all(|part| message.contains(part)),
            "{message}"
        );
    }
}

mod real_files {
    use super::*;

    fn swaps() -> (PathBuf, String) {
        let path =
            Path::new(&std::env::var("BEANS_DATA").unwrap()).join("strata/swap-portfolio.xml");
        let text = fs::read_to_string(&path).unwrap();
        (path, text)
    }

    #[test]
    #[ignore = "needs BEANS_DATA"]
    fn the_summary_counts_trades_legs_and_notionals() {
        let expected = "16 trades\n32 legs: 11 fixed, 17 Ibor, 4 overnight\n\
            notional by currency, over all legs:\n  GBP 184800000\n  USD 2900000000\n";
        assert_eq!(printed(&run("portfolio", &[&swaps().0])), expected);
    }

    #[test]
    #[ignore = "needs BEANS_DATA"]
    fn one_edited_rate_is_one_change() {
        let (path, text) = swaps();
        let edited = Scratch::new("edited", &text.replacen(">0.015<", ">0.0175<", 1));
        let changes = printed(&run("portfolio", &[&path, &edited.0]));
        assert_eq!(
            changes,
            "trades[0].product.legs[0].calculation.rate.initialValue: 0.015 -> 0.0175\n"
        );
    }

    #[test]
    #[ignore = "needs BEANS_DATA"]
    fn a_trade_put_in_front_is_one_addition() {
        let (path, text) = swaps();
        let trade = SAMPLE
            .split_once("<trades>")
            .unwrap()
            .1
            .split_once("</trades>")
            .unwrap()
            .0;
        let longer = Scratch::new(
            "longer",
            &text.replacen("<trades>", &format!("<trades>{trade}"), 1),
        );
        let changes = printed(&run("portfolio", &[&path, &longer.0]));
        assert_eq!(changes.lines().count(), 1, "{changes}");
        assert!(changes.starts_with("trades[0]: added "), "{changes}");
    }

    #[test]
    #[ignore = "needs BEANS_DATA"]
    fn the_typed_portfolio_keeps_every_property_in_every_format() {
        use beans::{binary, joda_json, json, xml};
        let text = swaps().1;
        let typed: model::Portfolio = xml::from_str(&text).unwrap();
        let written = xml::to_string_pretty(&typed).unwrap();
        beans::assert_same!(
            xml::from_str::<Value>(&text).unwrap(),
            xml::from_str::<Value>(&written).unwrap()
        );
        let documents = [
            written.into_bytes(),
            joda_json::to_string(&typed).unwrap().into_bytes(),
            json::to_string(&typed).unwrap().into_bytes(),
            binary::to_vec(&typed).unwrap(),
        ];
        for document in documents {
            beans::assert_same!(
                typed,
                beans::from_slice::<model::Portfolio>(&document).unwrap()
            );
        }
    }
}
