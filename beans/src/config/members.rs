//! The members of an object, in order and quick to find. Each variable is a layer of its own, so
//! adding one must not take a pass over those before it.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::OnceCell;
use core::ops::Deref;
use std::collections::HashMap;

use super::node::Node;
use super::spelling::Spelling;

/// Up to this many are searched one by one for a key.
const FEW: usize = 32;

pub(super) type Member = (String, Node);

/// The places of the keys by their [`Spelling::letters`].
type Index = HashMap<String, Vec<usize>>;

#[derive(Clone, Default)]
pub(super) struct Members {
    all: Vec<Member>,
    index: OnceCell<Index>,
}

impl Members {
    /// The places of the keys that have these letters.
    pub(super) fn spelt(&self, letters: &str) -> &[usize] {
        let index = self.index.get_or_init(|| {
            let mut index = Index::new();
            for (place, (key, _)) in self.all.iter().enumerate() {
                note(&mut index, key, place);
            }
            index
        });
        index.get(letters).map_or(&[], Vec::as_slice)
    }

    pub(super) fn place(&self, key: &str) -> Option<usize> {
        let is_its = |place: &usize| self.all[*place].0 == key;
        match self.all.len() {
            len @ ..=FEW => (0..len).find(is_its),
            _ => (self.spelt(&Spelling::of(key).letters).iter().copied()).find(is_its),
        }
    }

    pub(super) fn get_mut(&mut self, key: &str) -> Option<&mut Node> {
        self.place(key).map(|place| &mut self.all[place].1)
    }

    pub(super) fn nodes_mut(&mut self) -> impl Iterator<Item = &mut Node> {
        self.all.iter_mut().map(|(_, node)| node)
    }

    pub(super) fn push(&mut self, member: Member) {
        if let Some(index) = self.index.get_mut() {
            note(index, &member.0, self.all.len());
        }
        self.all.push(member);
    }

    pub(super) fn take_if(&mut self, test: &dyn Fn(&Member) -> bool) -> Vec<Member> {
        self.index.take();
        self.all.extract_if(.., |member| test(member)).collect()
    }

    pub(super) fn into_vec(self) -> Vec<Member> {
        self.all
    }
}

fn note(index: &mut Index, key: &str, place: usize) {
    let places = index.entry(Spelling::of(key).letters).or_default();
    places.push(place);
}

impl From<Vec<Member>> for Members {
    fn from(all: Vec<Member>) -> Self {
        let index = OnceCell::new();
        Self { all, index }
    }
}

impl Deref for Members {
    type Target = [Member];

    fn deref(&self) -> &[Member] {
        &self.all
    }
}
