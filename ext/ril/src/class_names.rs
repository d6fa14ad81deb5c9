//! The names of classes, found without calling a method and without keeping a class alive.

use rb_sys::{NIL_P, RB_TYPE_P, VALUE, ruby_value_type as Type};
use ril_contracts::Symbol;
use rustc_hash::FxHashMap;
use std::ffi::c_void;

#[derive(Default)]
pub struct ClassNames {
    /// A collection may free or move a class, so these hold only until the next one.
    by_address: FxHashMap<VALUE, u32>,
    collections: u64,
    numbers: FxHashMap<String, u32>,
    names: Vec<String>,
}

impl ClassNames {
    /// The number of the value's class.
    pub fn of(&mut self, value: VALUE) -> u32 {
        // SAFETY: the value is alive.
        self.number(unsafe { rb_sys::rb_obj_class(value) })
    }

    /// A class without a name has the number of the nearest superclass that has one.
    pub fn number(&mut self, mut class: VALUE) -> u32 {
        // SAFETY: it only reads a counter.
        let collections = unsafe { rb_sys::rb_gc_count() } as u64;
        if std::mem::replace(&mut self.collections, collections) != collections {
            self.by_address.clear();
        }
        loop {
            if let Some(&known) = self.by_address.get(&class) {
                return known;
            } else if let Some(name) = name_of(class) {
                let number = *self.numbers.entry(name).or_insert_with_key(|name| {
                    self.names.push(name.clone());
                    self.names.len() as u32 - 1
                });
                return *self.by_address.entry(class).or_insert(number);
            }
            // SAFETY: Ruby sets this variable when it starts.
            class = superclass_of(class).unwrap_or(unsafe { rb_sys::rb_cModule });
        }
    }

    pub fn name(&self, number: u32) -> String {
        self.names[number as usize].clone()
    }
}

/// The start of the name of the method that called the running native function, as [`prefix_of`] gives it.
pub fn owner_of_caller(receiver: VALUE) -> String {
    unsafe extern "C" fn owner(frames: *const rb_sys::rb_debug_inspector_t, _: *mut c_void) -> VALUE {
        // SAFETY: Ruby has just made the frames. The first is that of the native function.
        unsafe { rb_sys::rb_debug_inspector_frame_class_get(frames, 1) }
    }

    // SAFETY: the callback uses no data.
    prefix_of(unsafe { rb_sys::rb_debug_inspector_open(Some(owner), std::ptr::null_mut()) }, receiver)
}

/// `Cart#` or `Cart.`. For an owner without a name it is `#<Class>#`, and for a single object `#<Cart>.`.
pub fn prefix_of(owner: VALUE, receiver: VALUE) -> String {
    let described = |value: VALUE| {
        // SAFETY: the value is alive.
        let mut classes = std::iter::successors(Some(unsafe { rb_sys::rb_obj_class(value) }), |&it| superclass_of(it));
        name_of(value).unwrap_or_else(|| format!("#<{}>", classes.find_map(name_of).unwrap_or_default()))
    };
    // SAFETY: a class has a real class, which differs from it if it is a singleton class.
    if !is_a(owner, Type::RUBY_T_CLASS) || unsafe { rb_sys::rb_class_real(owner) } == owner {
        return described(owner) + "#";
    }
    let has_it = |&value: &VALUE| {
        // SAFETY: a class or a module is an object on the heap.
        (is_a(value, Type::RUBY_T_CLASS) || is_a(value, Type::RUBY_T_MODULE))
            && unsafe { (*(value as *const rb_sys::RBasic)).klass } == owner
    };
    described(std::iter::successors(Some(receiver), |&it| superclass_of(it)).find(has_it).unwrap_or(receiver)) + "."
}

pub fn symbol_text(symbol: VALUE) -> Option<String> {
    // SAFETY: the value is alive, and the string of a symbol is a String.
    unsafe { RB_TYPE_P(symbol, Type::RUBY_T_SYMBOL).then(|| text_of(rb_sys::rb_sym2str(symbol))) }
}

fn is_a(value: VALUE, kind: Type) -> bool {
    // SAFETY: the value is alive.
    unsafe { RB_TYPE_P(value, kind) }
}

/// None unless it is a class or a module that a constant names.
fn name_of(class: VALUE) -> Option<String> {
    let is_module = is_a(class, Type::RUBY_T_CLASS) || is_a(class, Type::RUBY_T_MODULE);
    // SAFETY: the name of a module is nil or a String that exists already.
    let name = is_module.then(|| unsafe { rb_sys::rb_mod_name(class) }).filter(|&it| !NIL_P(it))?;
    Some(unsafe { text_of(name) }).filter(|it| Symbol::is_class_name(it))
}

fn superclass_of(class: VALUE) -> Option<VALUE> {
    // SAFETY: it is a class. Unlike `rb_class_superclass`, these do not raise for one that is not initialised.
    let above = is_a(class, Type::RUBY_T_CLASS)
        .then(|| unsafe { rb_sys::rb_class_real(rb_sys::rb_class_get_superclass(class)) });
    above.filter(|&it| it != 0)
}

/// # Safety
/// The value is a String.
unsafe fn text_of(string: VALUE) -> String {
    // SAFETY: the bytes are copied before Ruby can run again.
    let bytes =
        unsafe { std::slice::from_raw_parts(rb_sys::RSTRING_PTR(string).cast(), rb_sys::RSTRING_LEN(string) as usize) };
    String::from_utf8_lossy(bytes).into_owned()
}
