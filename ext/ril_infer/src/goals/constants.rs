//! Constants, by lexical and by ancestor lookup.

use super::declared::Instantiation;
use super::*;
use ril_index::index::Hint;
use ril_index::namespace::Constant;
use ril_index::outline::Op;
use ril_index::symbol::sym;

impl Solver<'_> {
    pub(super) fn constant(
        &mut self,
        place: Place,
        namespace: Option<OpId>,
        name: Sym,
        context: Context,
        out: &mut Facts,
    ) {
        self.touch(Topic::Constant(name));
        let (world, lexical) = (self.world, self.body(place.unit).lexical);
        let Some(namespace) = namespace else {
            let found = world.namespace.lexical_constant(lexical, name);
            if found.is_some_and(|(holder, _)| self.may_be_shadowed(lexical, holder, name)) {
                out.push(UNKNOWN);
            }
            return self.constant_held(found, name, place, out);
        };
        for fact in self.values(place.at(namespace), context) {
            match fact {
                Fact::Module(class) => {
                    self.constant_held(world.namespace.member_constant(class, name), name, place, out)
                }
                Fact::Caveat(_) => out.push(fact),
                _ => {}
            }
        }
    }

    /// Whether a missing library may have a constant of the name in a module around the code, nearer than the holder.
    /// It hardly has one that Ruby has.
    fn may_be_shadowed(&self, lexical: Sym, holder: ClassId, name: Sym) -> bool {
        let namespace = &self.world.namespace;
        let is_rubys =
            || namespace.is_bundled(holder.child(name)) || self.world.library.values.contains_key(&(holder, name));
        let mut nearer = namespace.nesting(lexical).take_while(|&class| class != holder);
        self.world.libraries.missing.is_any && nearer.any(|class| namespace.classes[&class].is_open) && !is_rubys()
    }

    fn constant_held(&mut self, found: Option<(ClassId, Constant)>, name: Sym, place: Place, out: &mut Facts) {
        match found {
            Some((ClassId::OBJECT, Constant::Module(class))) if !self.sees_module(place.unit, class, name) => {
                out.push(UNKNOWN)
            }
            Some((holder, Constant::Module(class))) if holder.child(name) == class => out.push(Fact::Module(class)),
            Some((holder, Constant::Module(class)))
                if self.world.library.class_aliases.contains_key(&(holder, name)) =>
            {
                out.push(Fact::Module(class))
            }
            Some((holder, _)) => match self.world.library.values.get(&(holder, name)) {
                Some(written) => {
                    self.instantiate(&self.world.resolver().closed(written, holder), &Instantiation::at(place), out)
                }
                None if holder == ClassId::OBJECT && self.constant_of_scripts(place, name, out) => {}
                None => self.include(Goal::Constant(holder, name), out),
            },
            None => out.push(UNKNOWN),
        }
    }

    pub(super) fn constant_value(&mut self, holder: ClassId, name: Sym, out: &mut Facts) {
        let mut is_written = false;
        for entry in self.entries(Topic::Writes(name)) {
            if self.holder_of_write(entry, name) == Some(holder) {
                is_written = true;
                self.value(entry.place, Context::ALL_RUNS, out);
            }
        }
        if !is_written {
            out.push(UNKNOWN);
        }
    }

    /// The literal that the operation is, or that it names as a constant with one assignment.
    pub(super) fn key(&mut self, place: Place) -> Option<Key> {
        let body = self.body(place.unit);
        let Op::Constant { name, .. } = body[body.resolve(place.op)] else { return body.key(place.op) };
        let holder = self.static_constant(place)?.0;
        let mut writes =
            self.entries(Topic::Writes(name)).filter(|write| self.holder_of_write(write, name) == Some(holder));
        let write = writes.next().filter(|_| writes.next().is_none())?.place;
        if !self.sees_constant(place.unit, write, Some(holder)) {
            return None;
        }
        let body = self.body(write.unit);
        let Op::SetConstant { value, .. } = body[write.op] else { return None };
        let frozen = body.call(value).filter(|call| call.name == sym("freeze"));
        body.key(frozen.map_or(value, |call| call.receiver))
    }

    /// It mostly needs no body, which for a library would first have to be made.
    fn holder_of_write(&mut self, write: &Entry, name: Sym) -> Option<ClassId> {
        let hinted = match write.hint {
            Hint::Opens(opening) => self.holder_of_class(opening, name),
            hint => self.own_side(hint).map(|side| side.class),
        };
        hinted.or_else(|| self.holder(write.place))
    }

    /// None unless the class of the opening is called so within its parent.
    fn holder_of_class(&self, opening: Sym, name: Sym) -> Option<ClassId> {
        let class = self.world.namespace.class_of(opening)?;
        let parent = self.world.namespace.classes.get(&class)?.parent;
        (parent.child(name) == class).then_some(parent)
    }

    /// The class that holds the constant that the operation reads or writes, if the text alone tells.
    pub fn holder(&mut self, place: Place) -> Option<ClassId> {
        let (namespace, body) = (&self.world.namespace, self.body(place.unit));
        match body[place.op] {
            Op::SetConstant { value, name, .. }
                if let Op::Module(opening) = body[value]
                    && let Some(parent) = self.holder_of_class(opening, name) =>
            {
                Some(parent)
            }
            Op::SetConstant { namespace: Some(outer), .. } => self.static_module(place.at(outer)),
            Op::SetConstant { .. } => namespace.class_of(body.lexical),
            _ => Some(self.static_constant(place)?.0),
        }
    }

    /// The class or module that the operation names.
    pub(super) fn static_module(&mut self, place: Place) -> Option<ClassId> {
        let body = self.body(place.unit);
        match (&body[body.resolve(place.op)], body.this_at(place.op)) {
            (Op::Module(opening), _) => self.world.namespace.class_of(*opening),
            (Op::SelfValue, ril_index::outline::This::Module(owner)) => self.world.namespace.class_of(owner.opening),
            _ => {
                if let Constant::Module(class) = self.static_constant(place)?.1 {
                    Some(class)
                } else {
                    None
                }
            }
        }
    }

    fn static_constant(&mut self, place: Place) -> Option<(ClassId, Constant)> {
        let (body, mut names) = (self.body(place.unit), smallvec::SmallVec::<[Sym; 4]>::new());
        let mut next = Some(body.resolve(place.op));
        while let Some(&Op::Constant { namespace, name }) = next.map(|op| &body[op]) {
            self.touch(Topic::Constant(name));
            names.push(name);
            next = namespace.map(|op| body.resolve(op));
        }
        let (namespace, first) = (&self.world.namespace, names.pop()?);
        let start = match next {
            Some(outer) => namespace.member_constant(self.static_module(place.at(outer))?, first),
            None => namespace.lexical_constant(body.lexical, first),
        };
        names.into_iter().rev().try_fold(start?, |found, name| match found.1 {
            Constant::Module(class) => namespace.member_constant(class, name),
            Constant::Value => None,
        })
    }
}
