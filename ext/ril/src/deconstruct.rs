//! `Node#deconstruct_keys`, which every pattern on a node calls.

use crate::node::Node;
use magnus::prelude::*;
use magnus::rb_sys::AsRawValue;
use magnus::value::LazyId;
use magnus::{Error, RArray, RClass, RHash, Ruby, StaticSymbol, Value, method};
use ril_ir::KINDS;
use std::sync::OnceLock;

static LINE: LazyId = LazyId::new("line");
static TYPE: LazyId = LazyId::new("type");

/// The names of the fields of each kind.
static FIELDS: OnceLock<Vec<Vec<magnus::value::Opaque<StaticSymbol>>>> = OnceLock::new();

pub fn define(ruby: &Ruby, class: RClass) -> Result<(), Error> {
    FIELDS.get_or_init(|| {
        KINDS.iter().map(|kind| kind.fields.iter().map(|field| ruby.sym_new(field.name).into()).collect()).collect()
    });
    class.define_method("deconstruct_keys", method!(deconstruct_keys, 1))
}

/// Those of the keys that the node has, or without any, all its fields.
fn deconstruct_keys(ruby: &Ruby, handle: Value, keys: Option<RArray>) -> Result<RHash, Error> {
    let node = <&Node>::try_convert(handle)?;
    let fields = &FIELDS.get().expect("`define` runs first")[node.ir()[node.id].kind() as usize];
    let result = ruby.hash_new();
    let Some(keys) = keys else {
        for (index, &name) in fields.iter().enumerate() {
            result.aset(ruby.get_inner(name), node.field(ruby, index)?)?;
        }
        return Ok(result);
    };
    for position in 0..keys.len() {
        let key: Value = keys.entry(position as isize)?;
        let is_key = |name: StaticSymbol| name.as_raw() == key.as_raw();
        if let Some(index) = fields.iter().position(|&name| is_key(ruby.get_inner(name))) {
            result.aset(key, node.field(ruby, index)?)?;
        } else if let Some(reader) =
            [&LINE, &TYPE].map(|name| LazyId::get_inner_with(name, ruby)).into_iter().find(|&id| is_key(id.into()))
        {
            result.aset(key, handle.funcall::<_, _, Value>(reader, ())?)?;
        }
    }
    Ok(result)
}
