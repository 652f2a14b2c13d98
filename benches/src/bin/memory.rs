//! Counts allocations. The tests pin what must allocate nothing or little.

use allocation_counter::measure;
use beans_benches::data::PEOPLE;
use beans_benches::race::Runner;
use beans_benches::rows;

fn peak(runner: &mut Runner) -> f64 {
    measure(|| (runner.run)(1)).bytes_max as f64
}

fn main() {
    println!("| work | our peak | the peer's | at 10× the data, ours is |\n|---|---|---|---|");
    for (mut race, mut larger) in rows::book::races(PEOPLE)
        .into_iter()
        .zip(rows::book::races(10 * PEOPLE))
    {
        let (ours, theirs) = (peak(&mut race.runners[0]), peak(&mut race.runners[1]));
        let growth = if ours > 0.0 {
            format!("{:.1}×", peak(&mut larger.runners[0]) / ours)
        } else {
            "0".into()
        };
        println!(
            "| {} | {:.0} KiB | {:.0} KiB | {growth} |",
            race.work,
            ours / 1024.0,
            theirs / 1024.0
        );
    }
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use beans::prelude::*;
    use beans_benches::data::{self, Address, Person};

    use super::*;

    fn allocations<R>(job: impl FnOnce() -> R) -> u64 {
        measure(|| drop(black_box(job()))).count_total
    }

    #[test]
    fn the_counter_counts() {
        assert_eq!(allocations(|| Box::new(1)), 1);
    }

    #[test]
    fn getting_a_stored_property_allocates_nothing() {
        let ann = data::person(1);
        for text in ["age", rows::access::PATH, "scores[\"maths\"]"] {
            let compiled = beans::Path::parse(text)
                .unwrap()
                .compile::<Person>()
                .unwrap();
            assert_eq!(allocations(|| beans::get(&ann, text).unwrap()), 0, "{text}");
            assert_eq!(allocations(|| compiled.get(&ann).unwrap()), 0, "{text}");
        }
        assert_eq!(
            allocations(|| Person::meta_bean()
                .property("name")
                .unwrap()
                .get(&ann)
                .unwrap()),
            0
        );
        assert_eq!(
            allocations(|| Person::meta().scores().key("maths").get(&ann).unwrap()),
            0
        );
        assert_eq!(
            allocations(|| Person::meta()
                .previous_addresses()
                .each()
                .city()
                .get(&ann)
                .count()),
            0
        );
    }

    #[test]
    fn equal_and_hash_allocate_nothing() {
        let book = data::book(200);
        let (same, edited) = (book.clone(), data::edited(&book));
        assert_eq!(
            allocations(|| (
                beans::equal(&book, &same),
                beans::equal(&book, &edited),
                beans::hash(&book)
            )),
            0
        );
    }

    #[test]
    fn the_typed_builder_allocates_nothing() {
        let empty = String::new;
        assert_eq!(
            allocations(|| Address::builder()
                .street(empty())
                .city(empty())
                .postcode(empty())
                .number(1)
                .build()),
            0
        );
    }

    #[test]
    fn a_diff_of_equal_values_allocates_next_to_nothing() {
        let peak = |people| {
            let book = data::book(people);
            let same = book.clone();
            measure(|| assert_eq!(beans::diff(&book, &same).changes().count(), 0)).bytes_max
        };
        // The walk's own stack is all that it takes.
        let (small, large) = (peak(10), peak(PEOPLE));
        assert_eq!(small, large);
        assert!(large < 2048, "{large}");
    }

    #[test]
    fn reading_peaks_within_half_again_of_serde() {
        for mut race in rows::book::races(1000)
            .into_iter()
            .filter(|race| race.work.starts_with("read"))
        {
            assert!(
                peak(&mut race.runners[0]) <= 1.5 * peak(&mut race.runners[1]),
                "{}",
                race.work
            );
        }
    }

    #[test]
    fn writers_stream() {
        let (book, sink) = (data::book(PEOPLE), std::io::sink);
        let peak = measure(|| {
            beans::json::to_writer(sink(), &book).unwrap();
            beans::joda_json::to_writer(sink(), &book).unwrap();
            beans::xml::to_writer(sink(), &book).unwrap();
            beans::binary::to_writer(sink(), &book).unwrap();
        });
        assert!(peak.bytes_max < 256 * 1024, "{peak:?}");
    }
}
