//! The JSON that a client wants a value to have.

use alloc::collections::BTreeMap;
use core::cell::RefCell;

use beans_core::__private::formats::{Flags, MAX_READER_STACK, ModelId, Stack, Structure};

use crate::json_patch::shown::{Mark, Marks};
use crate::json_tokens::{Lexer, Token};
use crate::{Error, Model, ReadOptions, Result};

pub(super) struct Request<'a> {
    pub(super) text: &'a str,
    /// What a patch has done to the values of the text, by their offsets.
    marks: Marks,
    guards: RefCell<BTreeMap<ModelId, Guards>>,
    stack: Stack,
}

/// What a type has at any depth.
#[derive(Clone, Copy, Default)]
pub(super) struct Guards {
    /// The attributes of its properties.
    pub(super) flags: Flags,
    pub(super) skips: bool,
}

impl<'a> Request<'a> {
    pub(super) fn new(text: &'a str, marks: Marks) -> Self {
        Self {
            text,
            marks,
            guards: RefCell::default(),
            stack: Stack::default(),
        }
    }

    /// A lexer before a value that is known to be well formed.
    pub(super) fn json(&self, at: usize) -> Lexer<'a> {
        Lexer::new(self.text, &ReadOptions::new().max_depth(usize::MAX), false).at(at)
    }

    pub(super) fn is_null(&self, at: usize) -> bool {
        self.json(at).peek().is_ok_and(|token| token == Token::Null)
    }

    #[inline]
    pub(super) fn mark(&self, at: usize) -> Option<&Mark> {
        self.marks.get(&at)
    }

    /// Whether the value at `at` is only in the text because a patch has left it alone.
    pub(super) fn is_left_alone(&self, at: usize) -> bool {
        let last = self.marks.range(..=at).next_back();
        last.is_some_and(|(_, mark)| at < mark.end)
    }

    pub(super) fn guards(&self, model: &Model) -> Guards {
        let find = || {
            let mut guards = Guards::default();
            for meta in model.reachable().filter_map(Model::bean_inside) {
                let flags = meta.all_properties().map(|property| property.spec().flags);
                guards.flags = flags.fold(guards.flags, Flags::union);
                guards.skips |= meta.spec().skips;
            }
            guards
        };
        match model.structure() {
            Structure::Leaf(_) => Guards::default(),
            _ => *self
                .guards
                .borrow_mut()
                .entry(model.id())
                .or_insert_with(find),
        }
    }

    /// Planning, changing and reading call each other, so one count of the stack serves them all.
    #[inline]
    pub(super) fn check_stack(&self) -> Result<()> {
        match self.stack.used() > MAX_READER_STACK {
            true => Err(Error::out_of_stack()),
            false => Ok(()),
        }
    }
}
