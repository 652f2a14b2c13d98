//! The members of a changed object that no property has claimed yet.

use alloc::vec::Vec;

use beans_core::__private::formats::Sort;

use super::draft::Node;

#[derive(Clone)]
pub(super) struct Unclaimed<'n> {
    /// In the object's order, with `None` for one that has been claimed.
    members: Vec<(&'n str, Option<&'n Node<'n>>)>,
    /// Their places, in the order of the keys.
    by_key: Vec<usize>,
}

impl<'n> Unclaimed<'n> {
    /// The keys are distinct.
    pub(super) fn new(members: &[(&'n str, &'n Node<'n>)]) -> Self {
        let mut by_key: Vec<usize> = (0..members.len()).collect();
        by_key.order_by_key(|place| members[*place].0);
        let members = members.iter().map(|(key, node)| (*key, Some(*node)));
        Self {
            members: members.collect(),
            by_key,
        }
    }

    fn place(&self, key: &str) -> Option<usize> {
        let key_at = |place: &usize| self.members[*place].0;
        Some(self.by_key[self.by_key.binary_search_by_key(&key, key_at).ok()?])
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.place(key)
            .is_some_and(|place| self.members[place].1.is_some())
    }

    pub(super) fn take(&mut self, key: &str) -> Option<&'n Node<'n>> {
        let place = self.place(key)?;
        self.members[place].1.take()
    }

    pub(super) fn retain(&mut self, stays: impl Fn(&str, &Node<'_>) -> bool) {
        for (key, member) in &mut self.members {
            member.take_if(|member| !stays(key, member));
        }
    }

    pub(super) fn in_order(&self) -> impl Iterator<Item = (&'n str, &'n Node<'n>)> {
        let members = self.members.iter();
        members.filter_map(|(key, member)| Some((*key, (*member)?)))
    }
}
