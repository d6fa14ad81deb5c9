//! Plain data that a worker makes, and that the waiting thread turns into Ruby values.

use crate::values::{location, utf8};
use magnus::prelude::*;
use magnus::{Error, Ruby, Value};
use ril_index::world::Location;
use ril_infer::{CallEdge, Completion, Inferred, Mistake, Named};

pub enum Reply {
    Nil,
    Boolean(bool),
    Count(usize),
    Text(Vec<u8>),
    Location(Location),
    List(Vec<Reply>),
}

impl Reply {
    pub fn into_ruby(self, ruby: &Ruby) -> Result<Value, Error> {
        Ok(match self {
            Reply::Nil => ruby.qnil().as_value(),
            Reply::Boolean(it) => ruby.into_value(it),
            Reply::Count(it) => ruby.into_value(it),
            Reply::Text(it) => utf8(ruby, &it).as_value(),
            Reply::Location(it) => location(ruby, &it.source, it.span)?,
            Reply::List(items) => ruby.ary_try_from_iter(items.into_iter().map(|it| it.into_ruby(ruby)))?.as_value(),
        })
    }
}

macro_rules! replies {
    ($($kind:ty: $it:pat => $reply:expr;)*) => {
        $(impl From<$kind> for Reply {
            fn from($it: $kind) -> Self {
                $reply
            }
        })*
    };
}

macro_rules! list {
    ($($item:expr),*) => { Reply::List(vec![$($item.into()),*]) };
}

pub(crate) use list;

replies! {
    (): () => Reply::Nil;
    bool: it => Reply::Boolean(it);
    usize: it => Reply::Count(it);
    String: it => Reply::Text(it.into());
    &str: it => Reply::Text(it.into());
    Location: it => Reply::Location(it);
    Inferred: it => list![it.classes, it.is_complete, it.is_observed, it.text];
    Named: it => list![it.name, it.location, it.extent];
    CallEdge: it => list![it.caller, it.callee, it.location, it.is_guess];
    Completion: it => list![it.name, it.kind, it.owner, it.distance];
    Mistake: it => list![it.location, it.name, it.receivers, it.complaint, it.natives];
}

impl<T: Into<Reply>> From<Vec<T>> for Reply {
    fn from(items: Vec<T>) -> Self {
        Reply::List(items.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Reply>> From<Option<T>> for Reply {
    fn from(item: Option<T>) -> Self {
        item.map_or(Reply::Nil, Into::into)
    }
}

impl<A: Into<Reply>, B: Into<Reply>> From<(A, B)> for Reply {
    fn from((first, second): (A, B)) -> Self {
        list![first, second]
    }
}
