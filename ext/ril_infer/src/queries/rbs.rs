//! The project as RBS.
//!
//! The text must be valid beside Ruby's core signatures alone. So what those declare is left out, and a class that
//! neither they nor this text declare is `untyped`.

use super::types::Style;
use super::*;
use crate::goals::Callable;
use ril_index::index::{Method, Topic};
use ril_index::namespace::{Class, Constant};
use ril_index::outline::{CallKind, Meaning, Parameter};
use ril_index::signatures::Origin;
use ril_index::symbol::{ClassId, INITIALIZE, Side, Sym};
use ril_ir::ParameterKind;
use std::collections::BTreeMap;

/// By their place in the source, and their name.
type Members<'a> = BTreeMap<(&'a [u8], u32, &'a str), Member<'a>>;

enum Member<'a> {
    Method(Side, &'a Method),
    Variable(Side, Sym),
    Constant(Sym),
}

impl<'a> Query<'a> {
    pub fn to_rbs(&mut self) -> String {
        let (namespace, mut members) = (&self.world.namespace, self.members());
        let mut classes: Vec<_> = namespace.classes.iter().filter(|it| self.is_nameable(*it.0)).collect();
        classes.sort_by_key(|it| &it.1.name);
        let mut text = String::new();
        for (&id, class) in classes {
            let is_core = class.signature == Some(Origin::Core);
            let own =
                members.remove(&id).filter(|_| !is_core || self.arity(id, Style::Signature) == 0).unwrap_or_default();
            let mut lines: Vec<String> =
                own.into_iter().filter_map(|((.., name), it)| self.member(id, name, it)).collect();
            if is_core && lines.is_empty() {
                continue;
            }
            lines.splice(..0, self.mixin_lines(id, class).filter(|_| !is_core));
            let parent = self
                .parent(id)
                .filter(|_| !is_core && !class.is_module)
                .map_or(String::new(), |it| format!(" < {}", self.applied(it)));
            let body: String = lines.iter().map(|it| format!("  {it}\n")).collect();
            text += &format!(
                "{}{} {}{parent}\n{body}end\n",
                if text.is_empty() { "" } else { "\n" },
                if class.is_module { "module" } else { "class" },
                class.name
            );
        }
        text
    }

    fn members(&mut self) -> rustc_hash::FxHashMap<ClassId, Members<'a>> {
        let (world, mut first) = (self.world, BTreeMap::new());
        let mut note = |side: Side, name: Sym, unit, start, member| {
            let key = (&world.source(unit).path[..], start, &world.texts[name]);
            if first.get(&(side, name)).is_none_or(|it: &(_, _)| key < it.0) {
                first.insert((side, name), (key, member));
            }
        };
        for method in world.index.all_methods().filter(|it| it.declaration.meaning != Meaning::Undefined) {
            let Some(side) = method.declaration.owner.and_then(|it| world.namespace.side_of(it)) else { continue };
            note(
                side,
                method.declaration.name,
                method.unit,
                world.unit(method.unit).name_spans[method.ordinal].start,
                Member::Method(side, method),
            );
        }
        for (name, writes) in world.index.all_writes() {
            for entry in writes {
                let start = world.location(entry.place).span.start;
                match (world.texts[name].as_bytes(), self.solver().own_side(entry.hint)) {
                    ([b'@', second, ..], Some(side)) if *second != b'@' && side.class != ClassId::OBJECT => {
                        note(side, name, entry.place.unit, 0, Member::Variable(side, name))
                    }
                    ([b'A'..=b'Z', ..], _) if let Some(holder) = self.solver().holder(entry.place) => {
                        note(holder.itself(), name, entry.place.unit, start, Member::Constant(name))
                    }
                    _ => {}
                }
            }
        }
        let mut all = rustc_hash::FxHashMap::<_, Members>::default();
        for ((side, _), (mut key, member)) in first {
            key.1 = key.1.saturating_mul(2) + u32::from(side.singleton);
            all.entry(side.class).or_default().insert(key, member);
        }
        all
    }

    fn member(&mut self, class: ClassId, name: &str, member: Member) -> Option<String> {
        self.renew()?;
        let world = self.world;
        let is_plain = name.trim_start_matches('@').bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_');
        match member {
            Member::Variable(side, variable) => {
                let facts: Facts = self
                    .solve(Goal::Field { side, is_exact: false, name: variable })
                    .into_iter()
                    .map(Fact::or_nil)
                    .collect();
                is_plain.then(|| {
                    format!(
                        "{}{name}: {}",
                        if side.singleton { "self." } else { "" },
                        self.spell(&facts, Style::Signature, 0)
                    )
                })
            }
            Member::Constant(constant) => {
                let is_own = world.namespace.member_constant(class, constant)
                    != Some((class, Constant::Module(class.child(constant))));
                let is_new = class != ClassId::OBJECT && self.origin(class) != Some(Origin::Core);
                let facts = (is_plain && is_own && is_new).then(|| self.solve(Goal::Constant(class, constant)))?;
                Some(format!("{name}: {}", self.spell(&facts, Style::Signature, 0)))
            }
            Member::Method(side, method) => {
                let is_declared =
                    world.library.members.get(&(side, method.declaration.name)).is_some_and(|it| it.1 == Origin::Core);
                let spelled =
                    if ril_ir::is_method_name(name) && name.is_ascii() && name != "`" && !name.starts_with("self") {
                        name.to_owned()
                    } else {
                        format!("`{name}`")
                    };
                (!is_declared && !name.contains(['`', '\\', '\n', '\0']) && !name.is_empty()).then_some(())?;
                let all = world
                    .index
                    .methods(Topic::Methods(method.declaration.name))
                    .iter()
                    .filter(|it| it.declaration.owner.and_then(|it| world.namespace.side_of(it)) == Some(side));
                let methods: Vec<Callable> =
                    all.flat_map(|it| self.methods(subject::Subject::Declaration(it.unit, it.ordinal))).collect();
                let mut overloads: Vec<String> = methods.into_iter().map(|it| self.method_type(it)).collect();
                overloads.sort_unstable();
                overloads.dedup();
                overloads.extend(overloads.is_empty().then(|| "(*untyped) -> untyped".into()));
                Some(format!("def {}{spelled}: {}", if side.singleton { "self." } else { "" }, overloads.join(" | ")))
            }
        }
    }

    fn method_type(&mut self, method: Callable) -> String {
        let body = self.world.body(method.unit);
        let routine = &body.routines[method.routine as usize];
        let parameters: Vec<String> = routine.parameters.iter().filter_map(|it| self.parameter(method, it)).collect();
        let takes_block =
            routine.parameters.iter().any(|it| matches!(it.kind, ParameterKind::Block | ParameterKind::Forwarding));
        let yields =
            method.routine == 0 && body.ids().any(|it| body.call(it).is_some_and(|it| it.kind == CallKind::Yield));
        self.renew();
        let facts = self.value(Place { unit: method.unit, op: routine.result });
        let result =
            if routine.name == Some(INITIALIZE) { "void".into() } else { self.spell(&facts, Style::Signature, 0) };
        let result = if result.contains(" | ") { format!("({result})") } else { result };
        format!(
            "({}){} -> {result}",
            parameters.join(", "),
            if takes_block || yields { " ?{ (*untyped) -> untyped }" } else { "" }
        )
    }

    fn parameter(&mut self, method: Callable, parameter: &Parameter) -> Option<String> {
        self.renew();
        let (name, place) = (&self.world.texts[parameter.name], Place { unit: method.unit, op: parameter.op });
        let body = self.world.body(method.unit);
        let mut facts = self.solve(Goal::Argument(place, None, Context::default()));
        for op in body.ids() {
            if let ril_index::outline::Op::Default { parameter: own, value } = body[op]
                && own == parameter.op
            {
                facts.extend(self.value(place.at(value)));
            }
        }
        let spelled = self.spell(&facts, Style::Signature, 0);
        let is_plain = !name.is_empty() && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_');
        let label = if is_plain { format!(" {name}") } else { String::new() };
        Some(match parameter.kind {
            ParameterKind::Required => format!("{spelled}{label}"),
            ParameterKind::Optional => format!("?{spelled}{label}"),
            ParameterKind::Rest | ParameterKind::Forwarding => format!("*{spelled}{label}"),
            ParameterKind::Keyword if is_plain => format!("{name}: {spelled}"),
            ParameterKind::OptionalKeyword if is_plain => format!("?{name}: {spelled}"),
            ParameterKind::KeywordRest => format!("**{spelled}{label}"),
            _ => return None,
        })
    }

    fn mixin_lines(&self, id: ClassId, class: &'a Class) -> impl Iterator<Item = String> {
        let namespace = &self.world.namespace;
        class.mixins.iter().filter_map(move |&(kind, singleton, module)| {
            let is_cyclic = |it: ClassId| !singleton && namespace.is_a(it.instances(), id.instances());
            let module = module.filter(|&it| self.is_nameable(it) && namespace.is_module(it) && !is_cyclic(it))?;
            Some(format!("{} {}", listings::mixin_word(kind, singleton)?, self.applied(module)))
        })
    }

    fn parent(&self, class: ClassId) -> Option<ClassId> {
        let namespace = &self.world.namespace;
        let mut above =
            std::iter::successors(Some(class), |it| namespace.classes.get(it)?.superclass?).skip(1).take(64);
        above.find(|&it| self.is_nameable(it)).filter(|&it| {
            it != ClassId::OBJECT && !namespace.is_module(it) && !namespace.is_a(it.instances(), class.instances())
        })
    }

    fn applied(&self, class: ClassId) -> String {
        let (name, arguments) =
            (self.world.namespace.name(class), vec!["untyped"; self.arity(class, Style::Signature)]);
        if arguments.is_empty() { format!("::{name}") } else { format!("::{name}[{}]", arguments.join(", ")) }
    }

    /// How many type parameters the class has.
    pub(super) fn arity(&self, class: ClassId, style: Style) -> usize {
        let declared = self
            .world
            .library
            .declared(class)
            .filter(|_| style == Style::People || self.origin(class) == Some(Origin::Core));
        declared.map_or(0, |it| it.parameters.len())
    }

    fn origin(&self, class: ClassId) -> Option<Origin> {
        self.world.namespace.classes.get(&class)?.signature
    }

    pub(super) fn is_bundled(&self, class: ClassId) -> bool {
        self.origin(class).is_some_and(|it| it != Origin::Project)
    }

    pub(super) fn is_nameable(&self, id: ClassId) -> bool {
        self.world.namespace.classes.get(&id).is_some_and(|class| match class.signature {
            Some(Origin::Core) => true,
            Some(Origin::StandardLibrary) if !class.is_in_source => false,
            _ => {
                !class.is_anonymous
                    && class.name.is_ascii()
                    && (class.parent == ClassId::OBJECT || self.is_nameable(class.parent))
            }
        })
    }
}
