//! `Node#deconstruct_keys`, which every pattern on a node calls.

use crate::node::Node;
use magnus::prelude::*;
use magnus::rb_sys::AsRawValue;
use magnus::value::Opaque;
use magnus::{Error, RArray, RClass, RHash, Ruby, Value, method};
use ril_ir::{KINDS, KindSchema};
use std::sync::OnceLock;

/// The readers that a pattern may name beside the fields.
const OTHER_KEYS: [&str; 2] = ["line", "type"];

/// For each kind, the Symbols of its fields and then of the other keys. They are static, so they need no marking.
static KEYS: OnceLock<Vec<Vec<Opaque<Value>>>> = OnceLock::new();

pub fn define(ruby: &Ruby, class: RClass) -> Result<(), Error> {
    let keys_of = |kind: &KindSchema| {
        let names = kind.fields.iter().map(|field| field.name).chain(OTHER_KEYS);
        names.map(|name| ruby.sym_new(name).as_value().into()).collect()
    };
    KEYS.get_or_init(|| KINDS.iter().map(keys_of).collect());
    class.define_method("deconstruct_keys", method!(deconstruct_keys, 1))
}

/// Those of the wanted keys that the node has, or without any, all its fields.
fn deconstruct_keys(ruby: &Ruby, handle: Value, wanted: Value) -> Result<RHash, Error> {
    let node = <&Node>::try_convert(handle)?;
    let keys = &KEYS.get().expect("`define` runs first")[node.ir()[node.id].kind() as usize];
    let field_count = keys.len() - OTHER_KEYS.len();
    let result = ruby.hash_new();
    if wanted.is_nil() {
        for (index, &key) in keys[..field_count].iter().enumerate() {
            result.aset(ruby.get_inner(key), node.field(ruby, index)?)?;
        }
        return Ok(result);
    }
    let wanted = RArray::try_convert(wanted)?;
    for position in 0..wanted.len() {
        // SAFETY: Ruby does not run while the slice is read.
        let Some(&key) = unsafe { wanted.as_slice() }.get(position) else { break };
        let Some(index) = keys.iter().position(|&own| ruby.get_inner(own).as_raw() == key.as_raw()) else { continue };
        let value = match index.checked_sub(field_count) {
            None => node.field(ruby, index)?,
            Some(other) => handle.funcall(OTHER_KEYS[other], ())?,
        };
        result.aset(key, value)?;
    }
    Ok(result)
}
