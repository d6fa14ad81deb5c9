//! `RIL::Probe`: what traced methods call when they start and when they return.
//!
//! It calls no method of a traced object, and holds no Ruby value. Ruby may jump out of any of its functions that
//! allocates, so none of those runs while the lock is held.

use crate::class_names::{ClassNames, owner_of_caller};
use crate::contracts;
use magnus::prelude::*;
use magnus::{Error, RModule, Ruby, function};
use rb_sys::{FIXNUM_P, RB_TYPE_P, TEST, VALUE, ruby_value_type as Type};
use ril_contracts::{Automaton, BlockUse, Contract, Contracts, Definition, Kind, Symbol};
use rustc_hash::FxHashMap;
use std::ffi::c_int;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

static RECORDER: LazyLock<Mutex<Recorder>> = LazyLock::new(Mutex::default);

/// In a key, these stand beside the numbers of classes. The classes of a rest parameter are followed by `OMITTED`.
const OMITTED: u32 = u32::MAX;
const UNREAD: u32 = u32::MAX - 1;
/// A key starts with the site, the receiver's class, whether the receiver is that class, the method's name, and
/// whether the call has a block.
const HEAD: usize = 6;
const HAS_BLOCK: usize = HEAD - 1;

#[derive(Default)]
struct Recorder {
    /// Their names are those of the source, without an owner.
    sites: Vec<Definition>,
    site_numbers: FxHashMap<Definition, u32>,
    /// The sites that have turned out to be no methods.
    dropped: rustc_hash::FxHashSet<u32>,
    classes: ClassNames,
    /// By the head of a key.
    names: FxHashMap<[u32; HEAD], String>,
    tokens: FxHashMap<Box<[u32]>, usize>,
    calls: Vec<Calls>,
    key: Vec<u32>,
}

/// Those of one method with the same classes of arguments.
#[derive(Default)]
struct Calls {
    unfinished: u64,
    returned: Vec<u32>,
}

pub fn define(ril: RModule, native: RModule) -> Result<(), Error> {
    use magnus::rb_sys::AsRawValue;
    type Any = unsafe extern "C" fn() -> VALUE;
    let probe = ril.define_module("Probe")?.as_raw();
    // SAFETY: each function has the signature that Ruby uses for its arity, and takes the lock for what it shares.
    unsafe {
        let enter = std::mem::transmute::<unsafe extern "C" fn(c_int, *const VALUE, VALUE) -> VALUE, Any>(enter);
        let leave = std::mem::transmute::<unsafe extern "C" fn(VALUE, VALUE, VALUE) -> VALUE, Any>(leave);
        rb_sys::rb_ext_ractor_safe(true);
        rb_sys::rb_define_singleton_method(probe, c"enter".as_ptr(), Some(enter), -1);
        rb_sys::rb_define_singleton_method(probe, c"leave".as_ptr(), Some(leave), 2);
        rb_sys::rb_ext_ractor_safe(false);
    }
    native.define_singleton_method("trace_site", function!(site, 1))?;
    fn prefix(owner: magnus::Value, receiver: magnus::Value) -> String {
        crate::class_names::prefix_of(owner.as_raw(), receiver.as_raw())
    }
    native.define_singleton_method("method_prefix", function!(prefix, 2))?;
    native.define_singleton_method("trace_drop", function!(|site: u32| recorder().dropped.insert(site), 1))?;
    native.define_singleton_method("trace_forked", function!(forget_unfinished, 0))?;
    native.define_singleton_method("trace_update", function!(update, 1))
}

fn recorder() -> MutexGuard<'static, Recorder> {
    RECORDER.lock().unwrap_or_else(PoisonError::into_inner)
}

fn site(ruby: &Ruby, site: magnus::Value) -> Result<u32, Error> {
    let definition = contracts::read_definition(ruby, site)?;
    let Recorder { sites, site_numbers, .. } = &mut *recorder();
    Ok(*site_numbers.entry(definition).or_insert_with_key(|it| {
        sites.push(it.clone());
        sites.len() as u32 - 1
    }))
}

/// In the child of a `fork`, the calls that are under way are the parent's.
fn forget_unfinished() {
    recorder().calls.iter_mut().for_each(|it| it.unfinished = 0);
}

/// Adds what has been recorded to the contracts, and drops those that the loaded files have outdated.
fn update(contracts: &contracts::Contracts) {
    let (recorder, mut all) = (recorder(), contracts.0.write().unwrap_or_else(PoisonError::into_inner));
    all.follow(&recorder.sites);
    all.merge(&recorder.contracts());
}

/// `enter(site, self, name or nil, whether it has a block, values...)`, where a value that may be omitted comes after
/// whether it was.
unsafe extern "C" fn enter(count: c_int, values: *const VALUE, _: VALUE) -> VALUE {
    // SAFETY: Ruby passes this many values.
    let all = unsafe { std::slice::from_raw_parts(values, count as usize) };
    let (&[site, receiver, name, has_block], values) = all.split_first_chunk().unwrap_or((&[0; 4], &[]));
    let found = FIXNUM_P(site).then(|| recorder().enter((site >> 1) as u32, receiver, name, TEST(has_block), values));
    let Some((token, nameless)) = found.flatten() else { return rb_sys::Qnil.into() };
    if let Some(head) = nameless {
        // A site without a digest has no frame of its own here, and has its full name.
        let has_frame = !recorder().sites[head[0] as usize].digest.is_empty();
        let prefix = if has_frame { owner_of_caller(receiver) } else { String::new() };
        let given = crate::class_names::symbol_text(name);
        let mut recorder = recorder();
        let name = prefix + given.as_ref().unwrap_or(&recorder.sites[head[0] as usize].name);
        recorder.names.insert(head, name);
    }
    (token as VALUE) << 1 | 1
}

/// `leave(token, value)` gives the value.
unsafe extern "C" fn leave(_: VALUE, token: VALUE, value: VALUE) -> VALUE {
    let Recorder { classes, calls, .. } = &mut *recorder();
    if let Some(calls) = calls.get_mut(token as usize >> 1).filter(|_| FIXNUM_P(token)) {
        let class = classes.of(value);
        calls.unfinished = calls.unfinished.saturating_sub(1);
        if !calls.returned.contains(&class) {
            calls.returned.push(class);
        }
    }
    value
}

impl Recorder {
    fn head(&mut self, site: u32, receiver: VALUE, name: VALUE, has_block: bool) -> [u32; HEAD] {
        // SAFETY: both are live values. The symbol is a method's name, so it has an id already.
        let is_module = unsafe { RB_TYPE_P(receiver, Type::RUBY_T_CLASS) || RB_TYPE_P(receiver, Type::RUBY_T_MODULE) };
        let name = if unsafe { RB_TYPE_P(name, Type::RUBY_T_SYMBOL) } { unsafe { rb_sys::rb_sym2id(name) } } else { 0 };
        let class = if is_module { self.classes.number(receiver) } else { self.classes.of(receiver) };
        [site, class, is_module.into(), name as u32, (name >> 32) as u32, has_block.into()]
    }

    /// The token, and the head of the key if its method has no name yet. None if the values do not fit the site.
    fn enter(
        &mut self,
        site: u32,
        receiver: VALUE,
        name: VALUE,
        has_block: bool,
        values: &[VALUE],
    ) -> Option<(usize, Option<[u32; HEAD]>)> {
        let (head, mut values) = (self.head(site, receiver, name, has_block), values.iter().copied());
        self.key.clear();
        self.key.extend(head);
        for parameter in &self.sites.get(site as usize)?.parameters {
            match parameter.kind {
                _ if parameter.name.is_empty() => self.key.push(UNREAD),
                Kind::Required | Kind::Keyword => self.key.push(self.classes.of(values.next()?)),
                Kind::Optional | Kind::OptionalKeyword => {
                    let (is_omitted, value) = (TEST(values.next()?), values.next()?);
                    self.key.push(if is_omitted { OMITTED } else { self.classes.of(value) });
                }
                Kind::Rest | Kind::KeywordRest => {
                    let start = self.key.len();
                    each_value(values.next()?, &mut |value| {
                        let class = self.classes.of(value);
                        if let Err(at) = self.key[start..].binary_search(&class) {
                            self.key.insert(start + at, class);
                        }
                    });
                    self.key.push(OMITTED);
                }
            }
        }
        let known = self.tokens.get(&self.key[..]).copied();
        let token = known.unwrap_or_else(|| {
            self.tokens.insert(self.key[..].into(), self.calls.len());
            self.calls.push(Calls::default());
            self.calls.len() - 1
        });
        self.calls[token].unfinished += 1;
        Some((token, (known.is_none() && !self.names.contains_key(&head)).then_some(head)))
    }

    fn contracts(&self) -> Contracts {
        let mut automata = FxHashMap::<(u32, &str, bool), Automaton>::default();
        for (key, &token) in &self.tokens {
            let Some(name) = self.names.get(&key[..HEAD]).filter(|_| !self.dropped.contains(&key[0])) else { continue };
            let (calls, arguments) = (&self.calls[token], self.arguments(key));
            let returned = calls.returned.iter().map(|&it| Symbol::Class(self.classes.name(it)));
            for outcome in returned.chain((calls.unfinished > 0).then_some(Symbol::Raised)) {
                let automaton = automata.entry((key[0], name, key[HAS_BLOCK] != 0)).or_default();
                automaton.insert(&[&arguments[..], &[outcome]].concat());
            }
        }
        let mut all = Contracts::default();
        for ((site, name, has_block), automaton) in automata {
            let site = &self.sites[site as usize];
            let block = if has_block { BlockUse::Required } else { site.block };
            all.add(Contract { definition: Definition { name: name.into(), block, ..site.clone() }, automaton });
        }
        all
    }

    fn arguments(&self, key: &[u32]) -> Vec<Symbol> {
        let mut numbers = key[HEAD..].iter().copied();
        let symbol = |kind: Kind| match numbers.next().unwrap_or(UNREAD) {
            UNREAD => Symbol::Unread,
            OMITTED => Symbol::Omitted,
            first if matches!(kind, Kind::Rest | Kind::KeywordRest) => {
                let all = [first].into_iter().chain(numbers.by_ref().take_while(|&it| it != OMITTED));
                let mut names: Vec<String> = all.map(|it| self.classes.name(it)).collect();
                names.sort_unstable();
                Symbol::Several(names)
            }
            class => Symbol::Class(self.classes.name(class)),
        };
        self.sites[key[0] as usize].parameters.iter().map(|it| it.kind).map(symbol).collect()
    }
}

/// The elements of an Array, or the values of a Hash.
fn each_value(collection: VALUE, mut visit: &mut dyn FnMut(VALUE)) {
    unsafe extern "C" fn entry(_: VALUE, value: VALUE, visit: VALUE) -> c_int {
        // SAFETY: this is the pointer that is made below, and its target outlives the iteration.
        unsafe { (*(visit as *mut &mut dyn FnMut(VALUE)))(value) };
        0
    }

    // SAFETY: each function gets a value of its type, and `visit` changes no Ruby object.
    unsafe {
        if RB_TYPE_P(collection, Type::RUBY_T_ARRAY) {
            (0..rb_sys::RARRAY_LEN(collection)).for_each(|at| visit(rb_sys::rb_ary_entry(collection, at)));
        } else if RB_TYPE_P(collection, Type::RUBY_T_HASH) {
            rb_sys::rb_hash_foreach(collection, Some(entry), &raw mut visit as VALUE);
        }
    }
}
