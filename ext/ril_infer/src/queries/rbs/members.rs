//! The methods, instance variables and constants of each class, in the order in which its signature lists them.
//!
//! That is by file, and within a file the variables first and then the rest as the source has it.

use crate::queries::Query;
use crate::queries::subject::Subject;
use ril_index::index::UnitId;
use ril_index::outline::{Meaning, is_hidden_name};
use ril_index::symbol::{ClassId, Side, Sym};
use rustc_hash::FxHashMap;

pub(super) struct Member {
    pub kind: MemberKind,
    /// A constant counts as a member of the singleton class.
    pub side: Side,
    pub name: Sym,
    /// Where it is defined or assigned.
    unit: UnitId,
    offset: u32,
}

pub(super) enum MemberKind {
    /// With all its declarations.
    Method(Vec<Subject<'static>>),
    Variable,
    Constant,
}

impl Query<'_> {
    /// Each member once, where it first occurs.
    pub(super) fn members_by_class(&mut self) -> FxHashMap<ClassId, Vec<Member>> {
        let world = self.world;
        let mut all = self.defined_methods();
        all.extend(self.assigned_members());
        all.sort_by_key(|member| {
            (&world.source(member.unit).path, member.offset, member.side.singleton, &world.texts[member.name])
        });
        // Where each member is in the list of its class.
        let mut positions = FxHashMap::default();
        let mut by_class = FxHashMap::<ClassId, Vec<Member>>::default();
        for member in all {
            let listed = by_class.entry(member.side.class).or_default();
            let position = *positions.entry((member.side, member.name)).or_insert(listed.len());
            match listed.get_mut(position) {
                Some(first) => first.kind.absorb(member.kind),
                None => listed.push(member),
            }
        }
        by_class
    }

    fn defined_methods(&self) -> Vec<Member> {
        let world = self.world;
        let mut members = Vec::new();
        for method in world.index.all_methods().filter(|method| method.declaration.meaning != Meaning::Undefined) {
            let Some(side) = world.owner(method) else { continue };
            let name = method.declaration.name;
            if method.declaration.is_hook || is_hidden_name(&world.texts[name]) {
                continue;
            }
            let offset = world.unit(method.unit).name_spans[method.ordinal].start;
            let kind = MemberKind::Method(vec![Subject::Declaration(method.unit, method.ordinal)]);
            members.push(Member { kind, side, name, unit: method.unit, offset });
        }
        members
    }

    fn assigned_members(&mut self) -> Vec<Member> {
        let world = self.world;
        let mut solver = self.solver();
        let mut members = Vec::new();
        for (name, writes) in world.index.all_writes() {
            let text = &world.texts[name];
            let is_instance_variable = text.starts_with('@') && !text.starts_with("@@");
            let is_constant = text.starts_with(|first: char| first.is_ascii_uppercase());
            for write in writes {
                let unit = write.place.unit;
                if is_instance_variable
                    && let Some(side) = solver.own_side(write.hint)
                    && side.class != ClassId::OBJECT
                {
                    members.push(Member { kind: MemberKind::Variable, side, name, unit, offset: 0 });
                } else if is_constant && let Some(holder) = solver.holder(write.place) {
                    let offset = world.location(write.place).span.start;
                    members.push(Member { kind: MemberKind::Constant, side: holder.itself(), name, unit, offset });
                }
            }
        }
        members
    }
}

impl MemberKind {
    fn absorb(&mut self, later: MemberKind) {
        if let (MemberKind::Method(declarations), MemberKind::Method(more)) = (self, later) {
            declarations.extend(more);
        }
    }
}
