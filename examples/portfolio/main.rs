//! An interest-rate swap portfolio as immutable beans.
//!
//! ```text
//! cargo run --example portfolio                 a tour on a small sample
//! cargo run --example portfolio -- FILE         a summary of a Joda XML portfolio
//! cargo run --example portfolio -- LEFT RIGHT   what changed between two
//! ```

mod model;
mod tour;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use beans::prelude::*;
use model::Portfolio;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let files: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let out = &mut io::stdout().lock();
    let outcome = match files.as_slice() {
        [] => tour::run(out),
        [file] => load(file).and_then(|portfolio| summarise(&portfolio, out)),
        [left, right] => compare(left, right, out),
        _ => Err("usage: portfolio [FILE | LEFT RIGHT]".into()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn load(file: &Path) -> Outcome<Portfolio> {
    let bytes = std::fs::read(file).map_err(beans::Error::from);
    let portfolio = bytes.and_then(|bytes| beans::xml::from_slice(&bytes));
    portfolio.map_err(|error| format!("{}: {error}", file.display()).into())
}

fn summarise(portfolio: &Portfolio, out: &mut dyn Write) -> Outcome {
    let legs = Portfolio::meta()
        .trades()
        .each()
        .swap()
        .product()
        .legs()
        .each()
        .rate();
    let kind = legs.calculation();
    let trades = portfolio.trades().len();
    writeln!(out, "{trades} trade{}", if trades == 1 { "" } else { "s" })?;
    writeln!(
        out,
        "{} legs: {} fixed, {} Ibor, {} overnight",
        legs.get(portfolio).count(),
        kind.fixed().get(portfolio).count(),
        kind.ibor().get(portfolio).count(),
        kind.overnight().get(portfolio).count(),
    )?;

    let mut notionals = BTreeMap::<&str, f64>::new();
    for notional in legs.notional_schedule().get(portfolio) {
        *notionals.entry(notional.currency()).or_default() += notional.amount().initial_value();
    }
    writeln!(out, "notional by currency, over all legs:")?;
    for (currency, total) in notionals {
        writeln!(out, "  {currency} {total:.0}")?;
    }
    Ok(())
}

fn compare(left: &Path, right: &Path, out: &mut dyn Write) -> Outcome {
    let (left, right) = (load(left)?, load(right)?);
    Ok(writeln!(out, "{}", beans::diff(&left, &right))?)
}
