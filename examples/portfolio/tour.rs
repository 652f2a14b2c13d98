//! Builds, queries, amends and diffs a small portfolio.

use std::io::Write;

use beans::prelude::*;
use jiff::civil::date;

use crate::model::{Leg, Portfolio, RateLeg, Swap, SwapTrade, Trade, TradeInfo};
use crate::{Outcome, summarise};

pub(crate) fn run(out: &mut dyn Write) -> Outcome {
    let sample: Portfolio = beans::xml::from_str(include_str!("sample.xml"))?;
    writeln!(out, "The sample, read from Joda XML:")?;
    summarise(&sample, out)?;

    // A builder. Leaving out `info` or `product` would not compile.
    let legs = Portfolio::meta()
        .trades()
        .each()
        .swap()
        .product()
        .legs()
        .each();
    let info = TradeInfo::builder()
        .id("desk~2".parse()?)
        .settlement_date(date(2026, 3, 2))
        .build();
    let product = Swap::builder()
        .legs(legs.get(&sample).cloned().collect())
        .build()?;
    let trade = SwapTrade::builder().info(info).product(product).build();
    writeln!(
        out,
        "\nA new trade's details as JSON:\n{}",
        beans::json::to_string(trade.info())?
    )?;

    // The same value by a query that the compiler checks, and by a path chosen at run time.
    let first_leg = SwapTrade::meta()
        .product()
        .legs()
        .at(0)
        .then(Leg::meta().rate());
    let rate = first_leg.calculation().fixed().rate().initial_value();
    let path = "product.legs[0].calculation.rate.initialValue";
    writeln!(out, "\nIts fixed rate by query: {:?}", rate.get(&trade))?;
    writeln!(
        out,
        "Its fixed rate by path:  {}",
        beans::get(&trade, path)?
    )?;

    // Each amendment is a new trade that has passed every check on the way up.
    let end = first_leg.then(RateLeg::meta().accrual_schedule().end_date());
    let amended = end.with(&rate.with(&trade, 0.0325)?, date(2033, 3, 2))?;
    if let Err(refusal) = end.with(&amended, date(2020, 1, 1)) {
        writeln!(out, "\nAn amendment that is refused:\n{refusal}")?;
    }

    let book = |trade| {
        Portfolio::builder()
            .trades([sample.trades(), &[Trade::Swap(trade)]].concat())
            .build()
    };
    writeln!(
        out,
        "\nWhat the others changed:\n{}",
        beans::diff(&book(trade), &book(amended))
    )?;
    Ok(())
}
