//! Trades as immutable beans, named as OpenGamma Strata names them in its files. Where the Java
//! types are polymorphic there is an enum, whose variant the file's `type` attribute picks.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use beans::Bean;
use jiff::civil::Date;

#[derive(Bean, Clone, Debug)]
#[bean(immutable, name = "com.opengamma.strata.examples.report.TradeList")]
pub(crate) struct Portfolio {
    trades: Vec<Trade>,
}

#[derive(Bean, Clone, Debug)]
pub(crate) enum Trade {
    Swap(SwapTrade),
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable, name = "com.opengamma.strata.product.swap.SwapTrade")]
pub(crate) struct SwapTrade {
    info: TradeInfo,
    product: Swap,
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable, rename_all = "camelCase")]
pub(crate) struct TradeInfo {
    id: Option<StandardId>,
    counterparty: Option<StandardId>,
    settlement_date: Option<Date>,
    #[bean(default)]
    attributes: BTreeMap<String, String>,
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable)]
pub(crate) struct Swap {
    #[bean(not_empty)]
    legs: Vec<Leg>,
}

#[derive(Bean, Clone, Debug)]
pub(crate) enum Leg {
    Rate(RateLeg),
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable, rename_all = "camelCase")]
#[bean(name = "com.opengamma.strata.product.swap.RateCalculationSwapLeg")]
pub(crate) struct RateLeg {
    pay_receive: PayReceive,
    accrual_schedule: Schedule,
    payment_schedule: PaymentSchedule,
    notional_schedule: NotionalSchedule,
    calculation: Calculation,
}

#[derive(Bean, Clone, Copy, Debug)]
pub(crate) enum PayReceive {
    Pay,
    Receive,
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable, rename_all = "camelCase", validate = Self::starts_before_it_ends)]
pub(crate) struct Schedule {
    start_date: Date,
    end_date: Date,
    #[bean(not_blank)]
    frequency: String,
    business_day_adjustment: Adjustment,
    stub_convention: Option<String>,
}

impl Schedule {
    fn starts_before_it_ends(&self) -> Result<(), String> {
        let (start, end) = (self.start_date, self.end_date);
        if start < end {
            return Ok(());
        }
        Err(format!(
            "a schedule must start before it ends, but this one runs from {start} to {end}"
        ))
    }
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable)]
pub(crate) struct Adjustment {
    #[bean(not_blank)]
    convention: String,
    #[bean(not_blank)]
    calendar: String,
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable)]
pub(crate) struct DaysOffset {
    days: i32,
    #[bean(not_blank)]
    calendar: String,
    adjustment: Adjustment,
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable, rename_all = "camelCase")]
pub(crate) struct PaymentSchedule {
    #[bean(not_blank)]
    payment_frequency: String,
    payment_relative_to: RelativeTo,
    payment_date_offset: DaysOffset,
    compounding_method: Compounding,
}

#[derive(Bean, Clone, Copy, Debug)]
pub(crate) enum RelativeTo {
    PeriodStart,
    PeriodEnd,
}

#[derive(Bean, Clone, Copy, Debug)]
pub(crate) enum Compounding {
    None,
    Straight,
    Flat,
    SpreadExclusive,
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable, rename_all = "camelCase")]
pub(crate) struct NotionalSchedule {
    #[bean(validate = is_currency)]
    currency: String,
    #[bean(validate = is_positive)]
    amount: ValueSchedule,
    #[bean(default)]
    initial_exchange: bool,
    #[bean(default)]
    intermediate_exchange: bool,
    #[bean(default)]
    final_exchange: bool,
}

fn is_currency(code: &str) -> Result<(), String> {
    if code.len() == 3 && code.bytes().all(|letter| letter.is_ascii_uppercase()) {
        return Ok(());
    }
    Err(format!("expected three capital letters, found {code:?}"))
}

fn is_positive(amount: &ValueSchedule) -> Result<(), &'static str> {
    if amount.initial_value > 0.0 {
        Ok(())
    } else {
        Err("a notional must be positive")
    }
}

/// A rate or an amount, and the dates on which it changes.
#[derive(Bean, Clone, Debug)]
#[bean(immutable, rename_all = "camelCase")]
pub(crate) struct ValueSchedule {
    #[bean(validate = is_finite)]
    initial_value: f64,
    #[bean(default)]
    steps: Vec<ValueStep>,
}

fn is_finite(number: &f64) -> Result<(), String> {
    if number.is_finite() {
        Ok(())
    } else {
        Err(format!("expected a finite number, found {number}"))
    }
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable, rename_all = "camelCase")]
pub(crate) struct ValueStep {
    period_index: Option<u32>,
    date: Option<Date>,
    value: ValueAdjustment,
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable, rename_all = "camelCase")]
pub(crate) struct ValueAdjustment {
    #[bean(validate = is_finite)]
    modifying_value: f64,
    r#type: String,
}

#[derive(Bean, Clone, Debug)]
pub(crate) enum Calculation {
    Fixed(FixedRate),
    Ibor(IborRate),
    Overnight(OvernightRate),
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable, rename_all = "camelCase")]
#[bean(name = "com.opengamma.strata.product.swap.FixedRateCalculation")]
pub(crate) struct FixedRate {
    day_count: String,
    rate: ValueSchedule,
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable, rename_all = "camelCase")]
#[bean(name = "com.opengamma.strata.product.swap.IborRateCalculation")]
pub(crate) struct IborRate {
    day_count: String,
    #[bean(not_blank)]
    index: String,
    fixing_relative_to: RelativeTo,
    fixing_date_offset: DaysOffset,
    negative_rate_method: NegativeRates,
    initial_stub: Option<Stub>,
    spread: Option<ValueSchedule>,
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable, rename_all = "camelCase")]
pub(crate) struct Stub {
    index: String,
    index_interpolated: Option<String>,
}

#[derive(Bean, Clone, Debug)]
#[bean(immutable, rename_all = "camelCase")]
#[bean(name = "com.opengamma.strata.product.swap.OvernightRateCalculation")]
pub(crate) struct OvernightRate {
    day_count: String,
    #[bean(not_blank)]
    index: String,
    accrual_method: Accrual,
    negative_rate_method: NegativeRates,
    rate_cut_off_days: u32,
    spread: Option<ValueSchedule>,
}

#[derive(Bean, Clone, Copy, Debug)]
pub(crate) enum NegativeRates {
    AllowNegative,
    NotNegative,
}

#[derive(Bean, Clone, Copy, Debug)]
pub(crate) enum Accrual {
    Compounded,
    Averaged,
}

/// An identifier within a scheme, written `scheme~value`.
#[derive(Bean, Clone, Debug)]
#[bean(as_string)]
pub(crate) struct StandardId {
    scheme: String,
    value: String,
}

impl FromStr for StandardId {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('~') {
            Some((scheme, value)) if !scheme.is_empty() && !value.is_empty() => Ok(Self {
                scheme: scheme.into(),
                value: value.into(),
            }),
            _ => Err("an identifier is written scheme~value"),
        }
    }
}

impl fmt::Display for StandardId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}~{}", self.scheme, self.value)
    }
}
