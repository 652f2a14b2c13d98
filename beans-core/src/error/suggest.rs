//! Guesses which name was meant. The core takes no dependency, so the distance is its own.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// The end of a message about an unknown name: the closest known one, or else the first few.
pub(super) fn hint(name: &str, known: &[&str]) -> String {
    match closest(name, known) {
        Some(close) => format!("; did you mean `{close}`?"),
        None => listed(known),
    }
}

/// The end of a message that names the first few.
pub(super) fn listed(known: &[&str]) -> String {
    const MOST_LISTED: usize = 8;
    let listed: Vec<String> = known
        .iter()
        .take(MOST_LISTED)
        .map(|name| format!("`{}`", super::Excerpt(name)))
        .collect();
    match known.len() {
        0 => String::new(),
        1..=MOST_LISTED => format!("; it has {}", listed.join(", ")),
        all => format!(
            "; it has {} and {} more",
            listed.join(", "),
            all - MOST_LISTED
        ),
    }
}

/// The known name that `name` is most likely a slip for, if there is one.
pub fn closest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let name = letters(name)?;
    let most = (name.len() / 3).max(1);
    let scored = known.iter().filter_map(|known| {
        let other = letters(known).filter(|other| other.len().abs_diff(name.len()) <= most)?;
        (unshared(&name, &other) <= 2 * most).then(|| (distance(&name, &other), *known))
    });
    let (distance, best) = scored.min_by_key(|(distance, _)| *distance)?;
    (distance <= most && distance < name.len()).then_some(best)
}

/// Leaves out what naming conventions disagree on. A very long name is not worth comparing.
fn letters(name: &str) -> Option<Vec<char>> {
    let letters = name.chars().filter(|c| !matches!(c, '_' | '-'));
    (name.len() <= 100).then(|| letters.flat_map(char::to_lowercase).collect())
}

/// Up to how many letters only one of two names has. It is at most twice their [`distance`], which
/// takes far longer to find.
fn unshared(a: &[char], b: &[char]) -> usize {
    let mut counts = [0_isize; 64];
    a.iter().for_each(|c| counts[*c as usize % 64] += 1);
    b.iter().for_each(|c| counts[*c as usize % 64] -= 1);
    counts.iter().map(|count| count.unsigned_abs()).sum()
}

/// The number of insertions, removals, replacements and swaps of neighbours between two names.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = alloc::vec![(0..=b.len()).collect()];
    for i in 0..a.len() {
        let mut row = alloc::vec![i + 1];
        for j in 0..b.len() {
            let replaced = rows[i][j] + usize::from(a[i] != b[j]);
            let mut best = replaced.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
