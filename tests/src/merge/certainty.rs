//! Lists with no ids, in which elements repeat or look alike.

use beans::{ErrorKind, merge, prelude::*};

use super::{clashes, letters, merged};

#[derive(Bean, Clone, Debug, PartialEq)]
struct Line {
    product: String,
    qty: u32,
}

fn lines<const N: usize>(lines: [(&str, u32); N]) -> [Line; N] {
    lines.map(|(product, qty)| Line {
        product: product.into(),
        qty,
    })
}

#[test]
fn different_places_among_equal_elements_are_set_in_place() {
    let result = merged(vec![0; 5], vec![1, 0, 0, 0, 0], vec![0, 1, 0, 1, 0]);
    assert_eq!(result, [1, 1, 0, 1, 0]);
}

#[test]
fn a_change_within_a_run_that_the_other_side_lengthens_or_shortens_clashes() {
    for (base, ours, theirs) in [
        ("aaab", "aab", "axab"),
        ("aab", "aaab", "axab"),
        ("aab", "aaab", "xab"),
    ] {
        assert_eq!(
            clashes(letters(base), letters(ours), letters(theirs)).len(),
            1
        );
    }
    assert_eq!(
        merged(letters("aabc"), letters("abc"), letters("aabx")),
        letters("abx")
    );
    assert_eq!(
        merged(letters("aabc"), letters("abc"), letters("abx")),
        letters("abx")
    );
}

#[test]
fn a_reading_that_agrees_only_because_ours_comes_first_is_no_agreement() {
    let [base, ours, theirs] =
        ["bcadcddcdddadcd", "bcadxcddcdddacd", "badycddcdddadcd"].map(letters);
    assert_eq!(clashes(base, ours, theirs), [""]);
}

#[test]
fn a_leaf_that_one_side_sets_and_the_other_removes_clashes() {
    assert_eq!(
        clashes(letters("abc"), letters("axc"), letters("ac")),
        ["[1]"]
    );
}

#[test]
fn an_addition_lands_between_two_leaves_that_are_set() {
    assert_eq!(
        merged(letters("ab"), letters("xy"), letters("a-b")),
        letters("x-y")
    );
}

#[test]
fn an_edit_does_not_pass_to_a_look_alike() {
    let [base, ours] = [1, 12].map(|qty| lines([("tea", qty), ("jam", 2)]));
    let swapped = lines([("jam", 1), ("tea", 2)]);
    for theirs in [lines([("jam", 1)]).to_vec(), swapped.to_vec()] {
        assert_eq!(clashes(base.to_vec(), ours.to_vec(), theirs), ["[0]"]);
    }
    let error = merge(&base, &ours, &swapped).unwrap_err();
    assert_eq!(
        error.to_string(),
        "[0]: both sides change the list here, and it is not certain which element is which"
    );
    let [base, ours] = [1, 12].map(|qty| lines([("tea", qty), ("jam", 1)]));
    assert_eq!(
        clashes(base, ours, lines([("jam", 1), ("tea", 1)])),
        ["[0]"]
    );
}

#[test]
fn an_addition_between_two_that_may_have_shifted_clashes() {
    let base = lines([("tea", 1), ("jam", 2)]).to_vec();
    let ours = lines([("tea", 1), ("egg", 6), ("jam", 2)]).to_vec();
    let theirs = lines([("jam", 1), ("ham", 9)]).to_vec();
    assert_eq!(clashes(base, ours, theirs), ["[1]"]);
}

#[test]
fn an_addition_stays_on_its_side_of_an_element_that_may_be_either_of_two() {
    let base = lines([("tea", 1)]).to_vec();
    let edited = lines([("tea", 2), ("jam", 1)]).to_vec();
    let appended = lines([("tea", 1), ("egg", 6)]).to_vec();
    assert_eq!(
        merged(base.clone(), appended, edited.clone()),
        lines([("tea", 2), ("jam", 1), ("egg", 6)])
    );
    let prepended = lines([("egg", 6), ("tea", 1)]).to_vec();
    let reversed = lines([("jam", 1), ("tea", 2)]).to_vec();
    for changed in [edited, reversed] {
        let result = merged(base.clone(), prepended.clone(), changed.clone());
        assert_eq!(result, [&prepended[..1], &changed].concat());
    }
}

#[test]
fn ours_appends_first_beside_an_edit_that_is_in_no_doubt() {
    let base = lines([("tea", 1)]).to_vec();
    let ours = lines([("tea", 1), ("egg", 6)]).to_vec();
    let theirs = lines([("tea", 2), ("jam", 3)]).to_vec();
    assert_eq!(
        merge(&base, &ours, &theirs).unwrap(),
        lines([("tea", 2), ("egg", 6), ("jam", 3)])
    );
}

#[test]
fn a_stretch_that_both_sides_change_alike_clashes_if_an_element_may_have_left_it() {
    let base = lines([("tea", 1), ("jam", 2), ("egg", 6)]).to_vec();
    let ours = lines([("jam", 3), ("egg", 6)]).to_vec();
    let theirs = |product| lines([("jam", 3), ("egg", 6), (product, 9)]).to_vec();
    assert_eq!(clashes(base.clone(), ours.clone(), theirs("tea")), ["[0]"]);
    assert_eq!(merged(base, ours, theirs("ham")), theirs("ham"));
}

#[test]
fn an_edit_follows_an_element_that_moved_as_it_was() {
    let [base, ours] = [1, 12].map(|qty| lines([("tea", qty), ("jam", 1)]).to_vec());
    let result = merged(base, ours, lines([("jam", 1), ("tea", 1)]).to_vec());
    assert_eq!(result, lines([("jam", 1), ("tea", 12)]));
}

#[test]
fn both_sides_may_edit_every_element_in_place() {
    let rows = |price, stock| {
        Vec::from_iter((0..500).map(|n| (format!("p{n}"), (n + price) % 7, (n + stock) % 5, true)))
    };
    assert_eq!(merged(rows(0, 0), rows(1, 0), rows(0, 1)), rows(1, 1));
}

#[test]
fn a_long_list_of_few_values_merges_in_place_or_clashes_past_the_limit() {
    let set = |steps: &[usize]| {
        Vec::from_iter(
            (0..30_000).map(|at| u8::from(steps.iter().any(|step| at % step == step / 2))),
        )
    };
    assert_eq!(
        merged(set(&[]), set(&[100]), set(&[1000])),
        set(&[100, 1000])
    );
    let error = merge(&set(&[]), &set(&[10]), &set(&[1000])).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conflict);
    assert_eq!(merged(set(&[]), set(&[10]), set(&[])), set(&[10]));
}

#[test]
fn an_element_that_theirs_moves_keeps_our_ignored_and_skipped_fields() {
    #[derive(Bean, Clone, Debug, PartialEq)]
    struct Note {
        text: char,
        author: u8,
        #[bean(ignore)]
        seen: u32,
        #[bean(skip)]
        cache: u32,
    }

    let notes = |texts: &str, weight| {
        let note = |text| Note {
            text,
            author: 1,
            seen: weight * text as u32,
            cache: weight * text as u32,
        };
        (0, Some(Vec::from_iter(texts.chars().map(note))))
    };
    for (base, theirs) in [
        ("abc", "bca"),
        ("abc", "cba"),
        ("aab", "baa"),
        ("abcd", "dcba"),
    ] {
        let result = merge(&notes(base, 0), &notes(base, 7), &notes(theirs, 0));
        assert_eq!(result.unwrap(), notes(theirs, 7));
    }
    let array = |texts, weight| <[Note; 3]>::try_from(notes(texts, weight).1.unwrap()).unwrap();
    let result = merge(&array("abc", 0), &array("abc", 7), &array("bca", 0));
    assert_eq!(result.unwrap(), array("bca", 7));
}
