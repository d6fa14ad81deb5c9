//! Copies and reads the facts that a problem may change in place: Sets, Hashes and Arrays.

use magnus::prelude::*;
use magnus::r_hash::ForEach;
use magnus::rb_sys::{AsRawId, AsRawValue, FromRawValue, protect};
use magnus::value::LazyId;
use magnus::{Error, RArray, RClass, RHash, RObject, Ruby, Value};
use rb_sys::VALUE;

static COMPARES_BY_IDENTITY: LazyId = LazyId::new("compare_by_identity?");
static DEFAULT: LazyId = LazyId::new("default");
static DEFAULT_PROC: LazyId = LazyId::new("default_proc");
static DUP: LazyId = LazyId::new("dup");
static TABLE: LazyId = LazyId::new("@hash");
static TO_A: LazyId = LazyId::new("to_a");

#[derive(Clone, Copy)]
pub struct Collections<'a> {
    pub ruby: &'a Ruby,
    pub set_class: RClass,
}

impl Collections<'_> {
    /// A fact that the problem may change: a copy of a collection, and any other as it is.
    pub fn copy(self, fact: Value) -> Result<Value, Error> {
        if let Some(table) = self.table_of_set(fact)? {
            return self.set_with_copy_of(table);
        }
        let is_collection =
            RHash::from_value(fact).is_some() || RArray::from_value(fact).is_some() || fact.is_kind_of(self.set_class);
        if is_collection { fact.funcall(*DUP, ()) } else { Ok(fact) }
    }

    /// Lists the objects that the fact consists of, in order. No problem can tell two facts with one list apart, as
    /// it could two that are only `==`. These are addresses, which hold until the collector moves something.
    pub fn list_parts(self, fact: Value, parts: &mut Vec<VALUE>) -> Result<(), Error> {
        parts.clear();
        let class = fact.class().as_raw();
        parts.push(class);
        if let Some(table) = self.table_of_set(fact)? {
            list_entries(table, parts)
        } else if class == self.set_class.as_raw() {
            parts.push(ask(fact, &COMPARES_BY_IDENTITY)?);
            list_elements(fact.funcall(*TO_A, ())?, parts);
            Ok(())
        } else if class == self.ruby.class_hash().as_raw() {
            parts.extend([ask(fact, &DEFAULT)?, ask(fact, &DEFAULT_PROC)?]);
            list_entries(RHash::try_convert(fact)?, parts)
        } else if class == self.ruby.class_array().as_raw() {
            list_elements(RArray::try_convert(fact)?, parts);
            Ok(())
        } else {
            parts.push(fact.as_raw());
            Ok(())
        }
    }

    /// Before Ruby 4.0, a Set is written in Ruby and keeps its items as the keys of a Hash.
    fn table_of_set(self, fact: Value) -> Result<Option<RHash>, Error> {
        match RObject::from_value(fact) {
            Some(object) if fact.class().as_raw() == self.set_class.as_raw() => {
                Ok(RHash::from_value(object.ivar_get(*TABLE)?))
            }
            _ => Ok(None),
        }
    }

    /// What `Set#dup` does, without running any Ruby.
    fn set_with_copy_of(self, table: RHash) -> Result<Value, Error> {
        // SAFETY: the arguments are a live class and a live Hash, and `protect` catches what Ruby raises.
        unsafe {
            let set = protect(|| {
                let set = rb_sys::rb_obj_alloc(self.set_class.as_raw());
                let name = LazyId::get_inner_with(&TABLE, self.ruby).as_raw();
                rb_sys::rb_ivar_set(set, name, rb_sys::rb_hash_dup(table.as_raw()));
                set
            })?;
            Ok(Value::from_raw(set))
        }
    }
}

fn ask(fact: Value, question: &LazyId) -> Result<VALUE, Error> {
    Ok(fact.funcall::<_, _, Value>(**question, ())?.as_raw())
}

fn list_entries(table: RHash, parts: &mut Vec<VALUE>) -> Result<(), Error> {
    parts.push(ask(table.as_value(), &COMPARES_BY_IDENTITY)?);
    if table.is_empty() {
        return Ok(());
    }
    table.foreach(|key: Value, value: Value| {
        parts.extend([key.as_raw(), value.as_raw()]);
        Ok(ForEach::Continue)
    })
}

fn list_elements(array: RArray, parts: &mut Vec<VALUE>) {
    // SAFETY: Ruby does not run while the slice is read.
    parts.extend(unsafe { array.as_slice() }.iter().map(|element| element.as_raw()));
}
