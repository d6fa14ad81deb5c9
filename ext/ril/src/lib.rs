//! The bindings. This is the only crate that knows Ruby's VM, and the only one with `unsafe`.
//!
//! Public methods are defined on their classes. What only `lib/ril` calls is in `RIL::Internal::Native`.

mod analyses;
mod batch;
mod blocks;
mod call_filter;
mod cfg;
mod checks;
mod class_names;
mod contracts;
mod dataflow;
mod deconstruct;
mod discovery;
mod errors;
mod gen_kill;
mod node;
mod profile;
mod program;
mod project;
mod recorder;
mod records;
mod reply;
mod rewriter;
mod scope;
mod symbols;
mod taint;
#[cfg(test)]
mod tests;
mod values;
mod workers;

use magnus::prelude::*;
use magnus::value::Opaque;
use magnus::{Error, RModule, Ruby};
use std::sync::OnceLock;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

static NATIVE: OnceLock<Opaque<RModule>> = OnceLock::new();

#[magnus::init]
fn init(ruby: &Ruby) -> Result<(), Error> {
    // A panic becomes a `RIL::Error`, so it must not also write to the user's terminal.
    std::panic::set_hook(Box::new(|_| {}));
    define(ruby)
}

fn define(ruby: &Ruby) -> Result<(), Error> {
    let ril = ruby.define_module("RIL")?;
    let native = ril.define_module("Internal")?.define_module("Native")?;
    ruby.gc_register_mark_object(native);
    NATIVE.get_or_init(|| native.into());
    program::define(ruby, ril, native)?;
    scope::define(ruby, ril, native)?;
    node::define(ruby, ril, native)?;
    checks::define(ruby, native)?;
    call_filter::define(native)?;
    batch::define(ruby, native)?;
    project::define(ruby, native)?;
    contracts::define(ruby, native)?;
    recorder::define(ril, native)?;
    profile::define(native)?;
    cfg::define(native)?;
    analyses::define(native)?;
    rewriter::define(native)?;
    discovery::define(native)?;
    blocks::define(native)?;
    dataflow::define(native)?;
    taint::define(ruby, native)?;
    gen_kill::define(ruby, native)
}

/// The module whose Ruby half builds the errors and the other plain objects.
fn native(ruby: &Ruby) -> RModule {
    ruby.get_inner(*NATIVE.get().expect("`define` runs first"))
}

/// Defines the class of a wrapped type, and has magnus find it now. Later its module may be private, and an interrupt
/// during that search would be fatal.
fn wrapping_class<T: magnus::TypedData>(ruby: &Ruby, module: RModule, name: &str) -> Result<magnus::RClass, Error> {
    module.define_class(name, ruby.class_object())?.undef_default_alloc_func();
    Ok(T::class(ruby))
}
