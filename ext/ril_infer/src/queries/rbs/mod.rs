//! The project as RBS.
//!
//! The text must be valid beside Ruby's core signatures alone. So what those declare is left out, and a class that
//! neither they nor this text declare is `untyped`.

mod members;
mod methods;

use super::Query;
use super::spelling::Style;
use crate::goals::{Fact, Facts, Goal};
use members::{Member, MemberKind};
use ril_index::namespace::Constant;
use ril_index::signatures::Mixing;
use ril_index::symbol::{ClassId, Side, Sym};

/// How many superclasses are tried for one that can be named. A file may spell a cycle of them.
const MAX_SUPERCLASSES: usize = 64;

impl Query<'_> {
    pub fn to_rbs(&mut self) -> String {
        let namespace = &self.world.namespace;
        let mut members = self.members_by_class();
        let mut classes: Vec<ClassId> = namespace.classes.keys().copied().collect();
        classes.retain(|&class| self.is_nameable(class));
        classes.sort_by_key(|&class| namespace.name(class));
        let mut declarations = Vec::new();
        for class in classes {
            let own = members.remove(&class).unwrap_or_default();
            declarations.extend(self.class_declaration(class, &own));
        }
        declarations.join("\n")
    }

    /// None for a class of Ruby's core to which nothing is added.
    fn class_declaration(&mut self, class: ClassId, members: &[Member]) -> Option<String> {
        let namespace = &self.world.namespace;
        let is_core = namespace.is_core(class);
        // To reopen a generic class, RBS wants its type parameters repeated.
        if is_core && self.type_parameter_count(class, Style::Signature) > 0 {
            return None;
        }
        let mut lines = if is_core { Vec::new() } else { self.mixin_lines(class) };
        for member in members {
            if !self.is_cancelled() {
                lines.extend(self.member_line(member));
            }
        }
        if is_core && lines.is_empty() {
            return None;
        }
        let body: String = lines.iter().map(|line| format!("  {line}\n")).collect();
        Some(format!("{}\n{body}end\n", self.heading(class)))
    }

    fn heading(&self, class: ClassId) -> String {
        let namespace = &self.world.namespace;
        let name = namespace.name(class);
        if namespace.is_module(class) {
            format!("module {name}")
        } else if !namespace.is_core(class)
            && let Some(superclass) = self.nameable_superclass(class)
        {
            format!("class {name} < {}", self.with_untyped_arguments(superclass))
        } else {
            format!("class {name}")
        }
    }

    /// The nearest that has a name in RBS, unless that goes without saying or RBS would refuse it.
    fn nameable_superclass(&self, class: ClassId) -> Option<ClassId> {
        let namespace = &self.world.namespace;
        let above =
            std::iter::successors(namespace.written_superclass(class), |&below| namespace.written_superclass(below));
        let nearest = above.take(MAX_SUPERCLASSES).find(|&superclass| self.is_nameable(superclass))?;
        let is_cyclic = namespace.is_a(nearest.instances(), class.instances());
        (nearest != ClassId::OBJECT && !namespace.is_module(nearest) && !is_cyclic).then_some(nearest)
    }

    fn mixin_lines(&self, class: ClassId) -> Vec<String> {
        let namespace = &self.world.namespace;
        let mut lines = Vec::new();
        for (mixing, module) in namespace.mixins(class) {
            let is_cyclic = mixing != Mixing::Extend && namespace.is_a(module.instances(), class.instances());
            if self.is_nameable(module) && namespace.is_module(module) && !is_cyclic {
                lines.push(format!("{} {}", mixing.keyword(), self.with_untyped_arguments(module)));
            }
        }
        lines
    }

    fn with_untyped_arguments(&self, class: ClassId) -> String {
        let name = self.spell_name(class, Style::Signature);
        match self.type_parameter_count(class, Style::Signature) {
            0 => name,
            count => format!("{name}[{}]", vec!["untyped"; count].join(", ")),
        }
    }

    /// Each is a question of its own. None for a member that RBS cannot spell, or that is declared elsewhere.
    fn member_line(&mut self, member: &Member) -> Option<String> {
        self.renew();
        match &member.kind {
            MemberKind::Method(declarations) => self.method_line(member.side, member.name, declarations),
            MemberKind::Variable => self.variable_line(member.side, member.name),
            MemberKind::Constant => self.constant_line(member.side.class, member.name),
        }
    }

    fn variable_line(&mut self, side: Side, name: Sym) -> Option<String> {
        let text = &self.world.texts[name];
        if !is_plain_word(text.trim_start_matches('@')) {
            return None;
        }
        let written = self.solve(Goal::Field { side, is_exact: false, name });
        let facts: Facts = written.into_iter().map(Fact::or_nil).collect();
        Some(format!("{}{text}: {}", receiver_prefix(side), self.spell(&facts, Style::Signature)))
    }

    fn constant_line(&mut self, class: ClassId, name: Sym) -> Option<String> {
        let namespace = &self.world.namespace;
        let text = &self.world.texts[name];
        let is_a_class = namespace.member_constant(class, name) == Some((class, Constant::Module(class.child(name))));
        let may_be_in_core = class == ClassId::OBJECT || namespace.is_core(class);
        if !is_plain_word(text) || is_a_class || may_be_in_core {
            return None;
        }
        let facts = self.solve(Goal::Constant(class, name));
        Some(format!("{text}: {}", self.spell(&facts, Style::Signature)))
    }
}

fn receiver_prefix(side: Side) -> &'static str {
    if side.singleton { "self." } else { "" }
}

fn is_plain_word(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
