//! Times our way of doing a job beside the peers' ways.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// One way of doing a job.
pub struct Runner {
    pub name: &'static str,
    /// Does the job this many times. The loop is inside, so that a short job is not mostly a call.
    pub run: Box<dyn FnMut(u64)>,
}

pub fn runner<R>(name: &'static str, mut job: impl FnMut() -> R + 'static) -> Runner {
    let run = move |times| (0..times).for_each(|_| drop(black_box(job())));
    Runner {
        name,
        run: Box::new(run),
    }
}

/// A job, and how our time may compare with the best peer's.
pub struct Race {
    pub work: &'static str,
    pub target: f64,
    /// Ours first.
    pub runners: Vec<Runner>,
}

/// The best seconds for one run of each runner. They take turns, so that noise meets all alike.
pub fn best_times(runners: &mut [Runner]) -> Vec<f64> {
    const ROUND: Duration = Duration::from_millis(2);
    const RACE: Duration = Duration::from_millis(1500);
    const FEWEST_ROUNDS: usize = 7;
    let time = |runner: &mut Runner, times| {
        let start = Instant::now();
        (runner.run)(times);
        start.elapsed()
    };
    let calibrate = |runner: &mut Runner| {
        (0..30)
            .map(|power| 1 << power)
            .find(|times| time(runner, *times) >= ROUND)
            .unwrap_or(1)
    };
    let batches: Vec<u64> = runners.iter_mut().map(calibrate).collect();
    let mut best = vec![f64::INFINITY; runners.len()];
    let (start, mut rounds) = (Instant::now(), 0);
    while rounds < FEWEST_ROUNDS || start.elapsed() < RACE {
        for ((runner, times), best) in runners.iter_mut().zip(&batches).zip(&mut best) {
            *best = best.min(time(runner, *times).as_secs_f64() / *times as f64);
        }
        rounds += 1;
    }
    best
}

/// A ratio beside its target, with a miss marked as one.
pub fn verdict(ratio: f64, target: f64) -> String {
    let digits = if target < 0.1 { 3 } else { 2 };
    format!(
        "{ratio:.digits$}× | {target}×{}",
        if ratio <= target { "" } else { " **missed**" }
    )
}

pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (size, unit) = units
        .into_iter()
        .find(|(size, _)| seconds >= *size)
        .unwrap_or((1e-9, "ns"));
    format!("{:.1} {unit}", seconds / size)
}
