//! Holds the facts of one problem, each only once, and the answers that the problem has given about them.
//!
//! Most statements leave a fact as it was, and a graph has many copies of a kept block. So most questions come again.

use super::collections::Collections;
use magnus::{Error, RArray, Value};
use rb_sys::VALUE;
use ril_ir::Id;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cell::RefCell;
use std::hash::BuildHasher;
use std::rc::Rc;

/// All is forgotten once the facts that are remembered have this many parts. Otherwise a problem that needs a thousand
/// passes would keep the facts of them all.
const MAX_REMEMBERED_PARTS: usize = 1_000_000;
/// What a fact counts for at least, since the size of one that is no collection is unknown.
const MIN_PARTS: usize = 50;

#[derive(Clone)]
pub struct Fact {
    slot: Rc<Slot>,
    /// Counts the answers. Two facts of one origin have come from one statement, by two paths that did nothing.
    origin: u64,
}

/// Stands for a fact in a question. Facts with the same number have the same parts.
pub type Number = u64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Question {
    Join(Number, Number),
    Transfer {
        fact: Number,
        statement: Id,
    },
    Branch {
        fact: Number,
        condition: Id,
        truth: bool,
    },
    /// `tracked` counts the locals of blocks that facts are known to speak of, on which the answer depends.
    EnterRun {
        outside: Number,
        block: Id,
        tracked: usize,
    },
    LeaveRun {
        inside: Number,
        outside: Number,
        block: Id,
        tracked: usize,
    },
}

/// A place in the store. It is used again when nothing needs its fact any more.
struct Slot {
    index: isize,
    number: Number,
    free: Rc<RefCell<Vec<isize>>>,
}

pub struct Facts<'a> {
    collections: Collections<'a>,
    /// An Array that Ruby holds. So the collector sees all facts, and may move them.
    store: RArray,
    free: Rc<RefCell<Vec<isize>>>,
    answers: FxHashMap<Question, Rc<Slot>>,
    by_hash_of_parts: FxHashMap<u64, Rc<Slot>>,
    remembered_parts: usize,
    last_number: u64,
    /// Room for the parts of two facts that are compared.
    new_parts: Vec<VALUE>,
    old_parts: Vec<VALUE>,
}

impl Fact {
    pub fn number(&self) -> Number {
        self.slot.number
    }

    pub fn has_origin_of(&self, other: &Self) -> bool {
        self.origin == other.origin
    }
}

impl<'a> Facts<'a> {
    pub fn new(collections: Collections<'a>, store: RArray) -> Self {
        Self {
            collections,
            store,
            free: Rc::default(),
            answers: FxHashMap::default(),
            by_hash_of_parts: FxHashMap::default(),
            remembered_parts: 0,
            last_number: 0,
            new_parts: Vec::new(),
            old_parts: Vec::new(),
        }
    }

    pub fn value(&self, fact: &Fact) -> Result<Value, Error> {
        self.store.entry(fact.slot.index)
    }

    /// The value for a method that may change it.
    pub fn copy(&self, fact: &Fact) -> Result<Value, Error> {
        self.collections.copy(self.value(fact)?)
    }

    /// The answer, if the question has been asked before.
    pub fn recall(&mut self, question: Question) -> Option<Fact> {
        let slot = self.answers.get(&question)?.clone();
        Some(Fact { slot, origin: self.next_number() })
    }

    pub fn remember(&mut self, question: Question, answer: Value) -> Result<Fact, Error> {
        let fact = self.keep(answer)?;
        self.answers.insert(question, fact.slot.clone());
        Ok(fact)
    }

    /// The value is dropped if a known fact has the same parts.
    pub fn keep(&mut self, value: Value) -> Result<Fact, Error> {
        self.collections.list_parts(value, &mut self.new_parts)?;
        let hash = FxBuildHasher.hash_one(&self.new_parts);
        if let Some(slot) = self.by_hash_of_parts.get(&hash).cloned() {
            self.collections.list_parts(self.store.entry(slot.index)?, &mut self.old_parts)?;
            if self.old_parts == self.new_parts {
                return Ok(Fact { slot, origin: self.next_number() });
            }
        }
        self.make_room(self.new_parts.len().max(MIN_PARTS));
        let slot = self.new_slot(value)?;
        self.by_hash_of_parts.insert(hash, slot.clone());
        Ok(Fact { slot, origin: self.next_number() })
    }

    fn make_room(&mut self, parts: usize) {
        self.remembered_parts += parts;
        if self.remembered_parts > MAX_REMEMBERED_PARTS {
            self.answers.clear();
            self.by_hash_of_parts.clear();
            self.remembered_parts = parts;
        }
    }

    fn new_slot(&mut self, value: Value) -> Result<Rc<Slot>, Error> {
        let index = self.free.borrow_mut().pop().unwrap_or(self.store.len() as isize);
        self.store.store(index, value)?;
        Ok(Rc::new(Slot { index, number: self.next_number(), free: self.free.clone() }))
    }

    fn next_number(&mut self) -> u64 {
        self.last_number += 1;
        self.last_number
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.free.borrow_mut().push(self.index);
    }
}
