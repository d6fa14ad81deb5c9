//! What the signatures of Ruby's core cannot say, or say too narrowly in the rbs gems that come with Ruby.

use super::values::{TO_A, TO_ARY};
use super::*;
use ril_index::outline::Op;
use ril_index::signatures::{Signature, Type};
use ril_index::symbol::{class_named, sym};
use std::sync::LazyLock;

/// A collection that is of the class already gives itself, and not a copy.
const CONVERSIONS: [(&str, ClassId); 4] =
    [("to_a", ClassId::ARRAY), ("to_ary", ClassId::ARRAY), ("to_h", ClassId::HASH), ("to_hash", ClassId::HASH)];

/// Methods of Ruby 3.1 that its own rbs gem has no signature for, by their owners.
const LEFT_OUT: [(&str, &str); 15] = [
    ("Dir", "exists?"),
    ("Encoding", "locale_charmap"),
    ("Encoding::Converter", "convert convpath finish last_error putback replacement replacement= source_encoding"),
    ("EncodingError", "destination_encoding error_bytes error_char incomplete_input? source_encoding"),
    ("Enumerator", "+ produce eager"),
    ("GC", "auto_compact auto_compact= latest_compact_info measure_total_time measure_total_time="),
    ("IO", "exists? external_encoding foreach pipe pread pwrite"),
    ("Kernel", "trap"),
    ("Module", "deprecate_constant"),
    ("Proc", "<< >> ruby2_keywords yield"),
    ("Random", "bytes seed urandom"),
    ("Range", "%"),
    ("Struct", "[] []= deconstruct deconstruct_keys dig each_pair length members size values values_at"),
    ("Symbol", "name"),
    ("Warning", "[] []="),
];

pub fn is_conversion(name: Sym) -> bool {
    CONVERSIONS.iter().any(|(conversion, _)| sym(conversion) == name)
}

/// Whether a call of the name hands its receiver to code that may do anything with it.
pub fn may_expose(name: &str) -> bool {
    let names_a_method = matches!(name, "send" | "__send__" | "public_send" | "to_enum" | "enum_for");
    let runs_code = matches!(name, "default_proc=" | "instance_eval" | "instance_exec" | "singleton_class");
    names_a_method || runs_code || name.ends_with("method") || name.starts_with("initialize")
}

/// Whether the call may raise a `KeyError`, which holds the key.
pub fn may_raise_with_argument(name: &str, call: &Call) -> bool {
    call.block.is_none() && (name == "fetch_values" || name == "fetch" && call.arguments.len() == 1)
}

/// Whether a call on a collection may put anything into it, by a way that is not followed.
pub fn exposes(name: &str, call: &Call) -> bool {
    let is_enumerator = call.block.is_none() && call.arguments.is_empty();
    may_expose(name) || is_enumerator && matches!(name, "map!" | "collect!" | "transform_values!" | "transform_keys!")
}

impl Solver<'_> {
    pub(super) fn is_left_out_of_signatures(&self, side: Side, name: Sym) -> bool {
        static OWNERS: LazyLock<Vec<(Sym, ClassId)>> = LazyLock::new(|| {
            let with_owner = |(owner, names): (&'static str, &'static str)| {
                names.split(' ').map(move |name| (sym(name), class_named(owner)))
            };
            LEFT_OUT.into_iter().flat_map(with_owner).collect()
        });
        let is_within = |owner: ClassId| self.world.namespace.is_a(side.class.instances(), owner.instances());
        OWNERS.iter().any(|&(listed, owner)| listed == name && is_within(owner))
    }

    /// Adds to the declared result. True if that is to be left out.
    pub(super) fn amend_result(
        &mut self,
        signature: &Signature,
        receiver: Fact,
        site: Place,
        context: Context,
        out: &mut Facts,
    ) -> bool {
        let (body, call, owner) = (self.body(site.unit), self.call(site), signature.owner.class);
        let name = &self.world.texts[signature.name];
        let first = call.arguments.first().filter(|item| !item.is_splat).map(|item| site.at(item.value));
        if has_exception_keyword(body, call) {
            out.push(NIL);
        }
        // Nearly all that a lazy enumerator inherits in the signatures, it overrides in Ruby.
        let lazy = conduct::ENUMERATOR.child(sym("Lazy"));
        if receiver.side() == Some(lazy.instances()) && owner != lazy {
            out.push(UNKNOWN);
        }
        match (name, call.arguments.len()) {
            // It gives the result of an enumerator that has run out.
            ("loop", 0) if advances_an_enumerator(body) => out.push(UNKNOWN),
            (_, 0) if call.block.is_none() && converts_to_itself(name, receiver) => {
                out.push(receiver);
                return true;
            }
            ("Array", 1) if let Some(argument) = first => {
                let is_array = |fact: &Fact| matches!(fact, Fact::Made(object) if object.class == ClassId::ARRAY);
                let given = self.values(argument, context);
                if given.iter().any(|&fact| self.has_own_conversion(fact, &[TO_ARY, TO_A])) {
                    out.push(UNKNOWN);
                }
                out.extend(given.into_iter().filter(is_array));
            }
            ("+" | "-" | "*" | "/" | "%" | "quo" | "modulo" | "remainder", 1) if let Some(operand) = first => {
                self.amend_arithmetic(receiver, operand, context, out)
            }
            ("dig", 1..) if matches!(receiver, Fact::Made(_)) => {
                self.dig(receiver, site, out);
                return true;
            }
            ("sum", 0 | 1) if owner != ClassId::STRING => {
                if first.is_none() {
                    out.push(Fact::Instance(ClassId::INTEGER));
                }
                self.amend_fold(receiver, first, site, context, out);
            }
            ("inject" | "reduce", 1) if call.block.is_none() => self.amend_fold(receiver, None, site, context, out),
            ("inject" | "reduce", 2) if call.block.is_none() => self.amend_fold(receiver, first, site, context, out),
            ("inject" | "reduce" | "p", 0) => out.push(NIL),
            ("min" | "max" | "begin" | "end", 0) if owner == ClassId::RANGE => out.push(NIL),
            // A nil counts as no argument, and so leads to another overload.
            ("min" | "max" | "min_by" | "max_by" | "find" | "detect", 1)
                if first.is_some_and(|argument| self.values(argument, context).contains(&NIL)) =>
            {
                out.push(UNKNOWN)
            }
            ("rand", 1) => self.amend_random(first, context, out),
            ("step" | "%", 1) if owner == ClassId::RANGE => out.push(UNKNOWN),
            ("pow" | "**", 1) if !matches!(first.and_then(|exponent| body.key(exponent.op)), Some(Key::Index(0..))) => {
                out.push(UNKNOWN)
            }
            _ => {}
        }
        // `Hash[]` and `File.open` make an object of the class on which they are called.
        let mut results = signature.overloads.iter().map(|overload| overload.function.result());
        if let Fact::Module(class) = receiver
            && signature.owner.singleton
            && class != owner
            && self.world.namespace.origin(class).is_none()
            && results.any(|result| matches!(result, Type::Class(made, _) if *made == owner))
        {
            out.push(Fact::Instance(class));
        }
        // A method that declares its own class may give its receiver, which may be of a subclass.
        let mut results = signature.overloads.iter().map(|overload| overload.function.result());
        if matches!(receiver, Fact::Instance(class) if self.world.namespace.origin(class).is_none())
            && results.any(|result| matches!(result, Type::Class(class, _) if *class == owner))
        {
            out.push(receiver);
        }
        false
    }

    /// Whether Ruby gets an array from the value by a method for which signatures have no overload.
    pub(super) fn has_own_conversion(&mut self, fact: Fact, conversions: &[Sym]) -> bool {
        let Some(side) = fact.side() else { return false };
        let has_overload = matches!(side.class, ClassId::NIL | ClassId::ARRAY | ClassId::HASH | ClassId::RANGE);
        !has_overload && conversions.iter().any(|&name| !self.lookup(side, name).providers.is_empty())
    }

    /// A number from outside the core, such as a BigDecimal, has the last word through its `coerce`.
    fn amend_arithmetic(&mut self, receiver: Fact, operand: Place, context: Context, out: &mut Facts) {
        let namespace = &self.world.namespace;
        let is_number = |side: Side| namespace.is_a(side, ClassId(sym("Numeric")).instances());
        if !receiver.side().is_some_and(is_number) {
            return;
        }
        for fact in self.values(operand, context) {
            if fact.side().is_some_and(|side| is_number(side) && !namespace.is_core(side.class)) {
                out.extend([fact, UNKNOWN]);
            }
        }
    }

    /// A fold gives its start, an element, or whatever the operator makes of those.
    fn amend_fold(&mut self, receiver: Fact, start: Option<Place>, site: Place, context: Context, out: &mut Facts) {
        if let Some(start) = start {
            self.value(start, context, out);
        }
        if self.call(site).block.is_some() {
            self.block_result(site, context, out)
        } else {
            self.each_of(receiver, out)
        }
        out.push(UNKNOWN);
    }

    /// `Range#step` yields sums of its argument.
    pub(super) fn amend_yields(&mut self, signature: &Signature, site: Place, out: &mut Facts) {
        let (body, call) = (self.body(site.unit), self.call(site));
        let is_whole = call.arguments.iter().all(|step| matches!(body.key(step.value), Some(Key::Index(_))));
        if signature.name == sym("step") && signature.owner.class == ClassId::RANGE && !is_whole {
            out.push(UNKNOWN);
        }
    }

    fn amend_random(&mut self, limit: Option<Place>, context: Context, out: &mut Facts) {
        let is_positive_integer = limit.is_some_and(|limit| matches!(self.key(limit), Some(Key::Index(1..))));
        for fact in limit.map_or(vec![UNKNOWN], |limit| self.values(limit, context)) {
            if let Fact::Made(_) = fact {
                out.push(NIL);
                self.each_of(fact, out);
            } else if !is_positive_integer {
                out.push(Fact::Instance(ClassId(sym("Float"))));
            }
        }
    }

    fn dig(&mut self, receiver: Fact, site: Place, out: &mut Facts) {
        let mut level = vec![receiver];
        for item in &self.call(site).arguments {
            let key = self.key(site.at(item.value));
            for holder in std::mem::replace(&mut level, vec![NIL]) {
                let is_hash = holder.side() == Some(ClassId::HASH.instances());
                let slot = if is_hash { elements::VALUES } else { elements::ELEMENTS };
                self.element(if item.is_splat { UNKNOWN } else { holder.or_nil() }, slot, key, &mut level);
            }
            level.sort_unstable();
            level.dedup();
        }
        out.extend(level.into_iter().map(Fact::or_nil));
    }
}

fn converts_to_itself(name: &str, receiver: Fact) -> bool {
    matches!(receiver, Fact::Made(object) if CONVERSIONS.contains(&(name, object.class)))
}

fn advances_an_enumerator(body: &Body) -> bool {
    const ADVANCERS: [Sym; 4] = [sym("next"), sym("peek"), sym("next_values"), sym("peek_values")];
    body.ops.iter().any(|op| matches!(op, Op::Call(call) if ADVANCERS.contains(&call.name)))
}

/// With `exception: false`, a conversion gives nil where it would raise.
fn has_exception_keyword(body: &Body, call: &Call) -> bool {
    let Some(Op::Hash(keywords)) = call.arguments.last().filter(|_| call.has_keywords).map(|last| &body[last.value])
    else {
        return false;
    };
    keywords.iter().any(|(key, _)| key.and_then(|key| body.key(key)) == Some(Key::Symbol(sym("exception"))))
}
