//! How an answer becomes a Ruby value. Workers make plain data, and the thread that waits for them converts it.

use crate::node::Node;
use crate::values::utf8;
use magnus::prelude::*;
use magnus::{Error, RArray, RClass, RHash, RString, Ruby, Value};

pub trait Reply {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error>;
}

/// The types whose conversion magnus knows, and which cannot fail.
macro_rules! plain_replies {
    ($($plain:ty),*) => {
        $(impl Reply for $plain {
            fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
                Ok(ruby.into_value(self))
            }
        })*
    };
}

plain_replies!((), bool, u32, usize, Node, Value, RArray, RClass, RHash, RString);

impl Reply for &str {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        Ok(utf8(ruby, self.as_bytes()).as_value())
    }
}

impl Reply for String {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        self.as_str().into_ruby(ruby)
    }
}

impl<T: Reply> Reply for Option<T> {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        match self {
            Some(reply) => reply.into_ruby(ruby),
            None => Ok(ruby.qnil().as_value()),
        }
    }
}

/// `T` must hold no Ruby value, since the collector does not look into a `Vec`. Use `array_of` for those.
impl<T: Reply> Reply for Vec<T> {
    fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        array_of(ruby, self, |reply| reply.into_ruby(ruby)).map(|array| array.as_value())
    }
}

/// An Array of what `convert` makes of each item.
pub fn array_of<T>(
    ruby: &Ruby,
    items: impl IntoIterator<Item = T>,
    convert: impl FnMut(T) -> Result<Value, Error>,
) -> Result<RArray, Error> {
    ruby.ary_try_from_iter(items.into_iter().map(convert))
}
