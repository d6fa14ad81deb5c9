//! The Symbols for the names of a program. Ruby would take longer to find one by its text than all else in `reads`.

use crate::program::Shared;
use crate::values::symbol;
use magnus::value::Opaque;
use magnus::{RArray, Ruby, Value};
use ril_ir::{Name, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Up to this many names, a search for duplicates is quicker than a table.
const FEW: usize = 8;

/// These Symbols are static, so the collector neither frees nor moves them.
#[derive(Default)]
pub struct Symbols(Mutex<FxHashMap<Name, Opaque<Value>>>);

impl Shared {
    pub fn symbol(&self, ruby: &Ruby, name: Name) -> Value {
        if let Some(&known) = self.symbols.table().get(&name) {
            return ruby.get_inner(known);
        }
        // Ruby may raise here, so the table is not locked meanwhile.
        let made = symbol(ruby, &self.program[name]);
        self.symbols.table().insert(name, made.into());
        made
    }

    /// Each name once, even if two of the variables have it.
    pub fn variable_names(&self, ruby: &Ruby, variables: &[Var]) -> RArray {
        let names = variables.iter().map(|&variable| self.program[variable].name);
        if variables.len() > FEW {
            let mut seen = FxHashSet::default();
            return ruby.ary_from_iter(names.filter(|&name| seen.insert(name)).map(|name| self.symbol(ruby, name)));
        }
        let mut symbols = [ruby.into_value(()); FEW];
        let mut count = 0;
        for (index, name) in names.clone().enumerate() {
            if !names.clone().take(index).any(|earlier| earlier == name) {
                symbols[count] = self.symbol(ruby, name);
                count += 1;
            }
        }
        ruby.ary_new_from_values(&symbols[..count])
    }
}

impl Symbols {
    fn table(&self) -> MutexGuard<'_, FxHashMap<Name, Opaque<Value>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
