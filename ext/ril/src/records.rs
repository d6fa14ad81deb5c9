//! Records are the Structs of `lib/ril/native`. All that has several parts crosses to or from Ruby as one.
//!
//! `record!` builds a record and `field` reads one, both by the names of its members.

use magnus::prelude::*;
use magnus::value::Opaque;
use magnus::{Error, RArray, RClass, Ruby, Symbol, TryConvert, Value};
use std::sync::OnceLock;

/// `record!(ruby, Violation { node: node, rule: violation.rule })`, where each value is a `Reply`.
macro_rules! record {
    ($ruby:expr, $name:ident { $($member:ident: $value:expr),+ $(,)? }) => {{
        use $crate::records::RecordClass;
        static CLASS: RecordClass = RecordClass::new(stringify!($name), &[$(stringify!($member)),+]);
        let values = ($($crate::reply::Reply::into_ruby($value, $ruby)?,)+);
        magnus::Class::new_instance(CLASS.get($ruby)?, values)
    }};
}

pub(crate) use record;

/// A Struct in `Native`. It is looked up at its first use, since Ruby defines it after the extension has loaded.
pub struct RecordClass {
    name: &'static str,
    members: &'static [&'static str],
    class: OnceLock<Opaque<RClass>>,
}

impl RecordClass {
    pub const fn new(name: &'static str, members: &'static [&'static str]) -> Self {
        Self { name, members, class: OnceLock::new() }
    }

    pub fn get(&self, ruby: &Ruby) -> Result<RClass, Error> {
        if let Some(&class) = self.class.get() {
            return Ok(ruby.get_inner(class));
        }
        let class: RClass = crate::native(ruby).const_get(self.name)?;
        self.check_members(ruby, class)?;
        ruby.gc_register_mark_object(class);
        self.class.get_or_init(|| class.into());
        Ok(class)
    }

    pub fn is_class_of(&self, ruby: &Ruby, value: Value) -> Result<bool, Error> {
        Ok(value.is_kind_of(self.get(ruby)?))
    }

    /// A Struct is built from values in order, so both sides must list the same members in the same order.
    fn check_members(&self, ruby: &Ruby, class: RClass) -> Result<(), Error> {
        let members = list(field(class.as_value(), "members")?, |member| Symbol::try_convert(member)?.name())?;
        if members == self.members {
            return Ok(());
        }
        let message = format!("{} has {members:?} in Ruby and {:?} in the extension", self.name, self.members);
        Err(Error::new(ruby.exception_type_error(), message))
    }
}

/// What the reader of that name gives.
pub fn field<T: TryConvert>(record: Value, name: &str) -> Result<T, Error> {
    record.funcall(name, ())
}

/// Reads each element of an Array.
pub fn list<T>(array: RArray, read: impl FnMut(Value) -> Result<T, Error>) -> Result<Vec<T>, Error> {
    array.into_iter().map(read).collect()
}
