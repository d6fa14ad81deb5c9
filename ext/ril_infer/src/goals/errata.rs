//! What the signatures of Ruby's core cannot say, or say too narrowly in the rbs gems that come with Ruby.

use super::*;
use ril_index::outline::Op;
use ril_index::signatures::Signature;
use ril_index::symbol::sym;

/// A collection that is of the class already gives itself, and not a copy.
const CONVERSIONS: [(&str, ClassId); 4] =
    [("to_a", ClassId::ARRAY), ("to_ary", ClassId::ARRAY), ("to_h", ClassId::HASH), ("to_hash", ClassId::HASH)];

pub fn is_conversion(name: Sym) -> bool {
    CONVERSIONS.iter().any(|it| sym(it.0) == name)
}

/// Whether a call on a collection may put anything into it, by a way that is not followed.
pub fn exposes(name: &str, call: &Call) -> bool {
    let is_enumerator = call.block.is_none() && call.arguments.is_empty();
    matches!(name, "method" | "public_method" | "default_proc=" | "instance_eval" | "instance_exec")
        || is_enumerator && matches!(name, "map!" | "collect!" | "transform_values!" | "transform_keys!")
}

impl Solver<'_> {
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
        let (name, class) = (&self.world.texts[signature.name], receiver.side().map(|it| it.class));
        let argument = |index: usize| call.arguments.get(index).filter(|it| !it.is_splat).map(|it| site.at(it.value));
        let is_lenient = |op: &Op| matches!(op, Op::Hash(all) if all.iter().any(|it| it.0.and_then(|it| body.key(it)) == Some(Key::Symbol(sym("exception")))));
        out.extend(
            (call.has_keywords && call.arguments.last().is_some_and(|it| is_lenient(&body[it.value]))).then_some(NIL),
        );
        match (name, call.arguments.len()) {
            (_, 0)
                if call.block.is_none()
                    && matches!(receiver, Fact::Made(_))
                    && CONVERSIONS.iter().any(|it| (it.0, Some(it.1)) == (name, class)) =>
            {
                out.push(receiver);
                return true;
            }
            ("Array", 1) => {
                let given = argument(0).map(|it| self.values(it, context)).unwrap_or_default();
                out.extend(given.into_iter().filter(|it| matches!(it, Fact::Made(it) if it.class == ClassId::ARRAY)));
            }
            ("dig", 2..) if matches!(receiver, Fact::Made(_)) => return self.dig(receiver, site, out),
            ("sum", 0 | 1) | ("inject" | "reduce", 1 | 2)
                if owner != ClassId::STRING && (name == "sum" || call.block.is_none()) =>
            {
                let start = argument(0).filter(|_| name == "sum" || call.arguments.len() == 2);
                start.into_iter().for_each(|it| self.value(it, context, out));
                out.extend((start.is_none() && name == "sum").then_some(Fact::Instance(ClassId::INTEGER)));
                if call.block.is_some() {
                    self.block_result(site, context, out)
                } else {
                    self.each_of(receiver, out)
                }
                out.push(Fact::Unknown);
            }
            ("inject" | "reduce" | "p", 0) => out.push(NIL),
            ("min" | "max" | "begin" | "end", 0) if owner == ClassId::RANGE => out.push(NIL),
            ("rand", 1) => self.amend_random(argument(0), context, out),
            ("step" | "%", 1) if owner == ClassId::RANGE => out.push(Fact::Unknown),
            ("pow" | "**", 1) if argument(0).is_none_or(|it| !matches!(body.key(it.op), Some(Key::Index(0..)))) => {
                out.push(Fact::Unknown)
            }
            _ => {}
        }
        // A method that declares its own class may give its receiver, which may be of a subclass.
        let gives_own = signature
            .overloads
            .iter()
            .any(|it| matches!(it.function.result(), ril_index::signatures::Type::Class(class, _) if *class == owner));
        let is_own = |it| self.world.namespace.classes.get(&it).is_some_and(|it| it.signature.is_none());
        out.extend((gives_own && matches!(receiver, Fact::Instance(it) if is_own(it))).then_some(receiver));
        false
    }

    /// `Range#step` yields sums of its argument.
    pub(super) fn amend_yields(&mut self, signature: &Signature, site: Place, out: &mut Facts) {
        let (body, call) = (self.body(site.unit), self.call(site));
        let is_whole = call.arguments.iter().all(|it| matches!(body.key(it.value), Some(Key::Index(_))));
        out.extend(
            (signature.name == sym("step") && signature.owner.class == ClassId::RANGE && !is_whole)
                .then_some(Fact::Unknown),
        );
    }

    fn amend_random(&mut self, limit: Option<Place>, context: Context, out: &mut Facts) {
        for fact in limit.map_or(vec![Fact::Unknown], |it| self.values(it, context)) {
            match fact {
                Fact::Made(_) => {
                    out.push(NIL);
                    self.each_of(fact, out);
                }
                _ if limit.is_some_and(|it| matches!(self.key(it), Some(Key::Index(1..)))) => {}
                _ => out.push(Fact::Instance(ClassId(sym("Float")))),
            }
        }
    }

    fn dig(&mut self, receiver: Fact, site: Place, out: &mut Facts) -> bool {
        let mut level = vec![receiver];
        for item in &self.call(site).arguments {
            let key = self.key(site.at(item.value));
            for holder in std::mem::replace(&mut level, vec![NIL]) {
                let slot = u8::from(holder.side() == Some(ClassId::HASH.instances()));
                self.element(if item.is_splat { Fact::Unknown } else { holder.or_nil() }, slot, key, &mut level);
            }
            level.sort_unstable();
            level.dedup();
        }
        out.extend(level.into_iter().map(Fact::or_nil));
        true
    }
}
