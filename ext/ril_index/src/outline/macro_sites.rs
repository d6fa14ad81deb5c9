//! Notes where macros may apply, and applies what they have said there.

use super::builder::{Builder, DefinitionContext};
use super::calls::WrittenCall;
use super::expansion::{BlockRole, ClassNote, Holder, MacroSite, Remark, Setting};
use super::{MethodName, Mixin, MixinKind, Note, Op, Opening, OpeningKind, Owner, TOP, This, UnitKind};
use crate::symbol::{Path, Sym, sym};
use ril_ir::{Id, Kind};

/// The places in an expansion of what belongs to one statement.
#[derive(Default)]
pub(super) struct SiteContents {
    pub methods: Vec<usize>,
    pub references: Vec<usize>,
    pub notes: Vec<usize>,
}

impl Builder<'_> {
    pub(super) fn note_macro_call(&mut self, call: &WrittenCall<'_>) {
        let is_on_self = call.receiver.is_none_or(|receiver| self.program[receiver].kind() == Kind::SelfValue);
        let Some(owner) = self.context().module.filter(|_| is_on_self) else { return };
        let setting = if self.is_in_block() && self.context().is_for_includer {
            Setting::Block
        } else if self.unit.body.kind == UnitKind::Method {
            Setting::Method
        } else if self.is_in_block() {
            Setting::Block
        } else {
            Setting::Body
        };
        self.note_macro_site(Some(sym(call.name)), owner, setting);
    }

    pub(super) fn note_macro_site(&mut self, name: Option<Sym>, owner: Owner, setting: Setting) {
        self.outline.macro_sites.push(MacroSite { statement: self.statement, name, owner, setting });
    }

    /// Whether a macro has told all that the statement defines.
    pub(super) fn is_understood(&self) -> bool {
        let written = self.tracing.written_node(self.statement);
        written.is_none_or(|statement| self.tracing.expansion.understood.binary_search(&statement).is_ok())
    }

    pub(super) fn is_inserted(&self) -> bool {
        self.tracing.written_node(self.statement).is_none()
    }

    /// Applies what macros have said at the statement, or at the root.
    pub(super) fn apply_macros(&mut self, site: Id) {
        let written = self.tracing.written_node(site).filter(|_| !self.tables.sites.is_empty());
        let Some(contents) = written.and_then(|site| self.tables.sites.remove(&site)) else { return };
        let expansion = self.tracing.expansion;
        if !contents.methods.is_empty() {
            let span = self.program.span(site);
            let op = if site == Id::ROOT { super::op::START } else { self.add_definition_effect(span) };
            for index in contents.methods {
                self.define_for_macro(&expansion.methods[index], op);
            }
        }
        for reference in contents.references.into_iter().map(|index| &expansion.references[index]) {
            let (name, owner) = (self.name(&reference.name), self.owner_for(&reference.holder));
            self.unit.method_names.push(MethodName { name, span: reference.span, owner, receiver: None });
        }
        for index in contents.notes {
            self.note_for_macro(&expansion.notes[index]);
        }
    }

    fn note_for_macro(&mut self, ClassNote { holder, remark, .. }: &ClassNote) {
        let Some(owner) = self.owner_for(holder) else { return };
        let note = match remark {
            Remark::Described => Note::Described,
            Remark::Answers(prefix, suffix) if prefix.is_empty() && suffix.is_empty() => {
                self.mark_dynamic(Some(owner));
                Note::Answers(self.name(""), self.name(""))
            }
            Remark::Answers(prefix, suffix) => Note::Answers(self.name(prefix), self.name(suffix)),
            Remark::Forwards(other) => {
                let Some(other) = self.owner_for(other) else { return };
                Note::Forwards(other)
            }
        };
        self.outline.structure.notes.push((owner, note));
    }

    /// What `self` and definitions mean in the block, where a macro tells.
    pub(super) fn role_of_block(&mut self, block: Id) -> Option<(This, DefinitionContext)> {
        let (block, all) = (self.tracing.written_node(block)?, &self.tracing.expansion.blocks);
        let context = self.context();
        let Ok(position) = all.binary_search_by_key(&block, |(node, _)| *node) else {
            // What it calls on `self` is no macro of the class.
            return self.tables.method_blocks.contains(&block).then(|| (This::Outer, context.of_method_body()));
        };
        let (_, role) = &all[position];
        Some(match role {
            BlockRole::RunsOn(holder) => (This::Instance(self.owner_for(holder)?, false), context.of_method_body()),
            BlockRole::Reopens(class) => {
                let owner = Owner::instances(self.class_named(class));
                (This::Module(owner), DefinitionContext::of_class_body(Some(owner)))
            }
            BlockRole::RunsForIncluders => {
                let classes = self.methods_for_includers(context.module?);
                (This::Instance(classes, false), DefinitionContext { is_for_includer: true, ..context })
            }
        })
    }

    /// None where no class is known.
    pub(super) fn owner_for(&mut self, holder: &Holder) -> Option<Owner> {
        if let Some(class) = &holder.class {
            return Some(Owner { opening: self.class_named(class), singleton: holder.singleton });
        }
        let module = self.context().module?;
        if holder.singleton { self.class_side_of(module) } else { Some(module) }
    }

    /// Where `def self.name` puts a method, if `self` is the module or stands for its includers.
    pub(super) fn class_side_of(&mut self, module: Owner) -> Option<Owner> {
        if self.context().is_for_includer && self.context().module == Some(module) {
            return Some(self.methods_for_includers(module));
        }
        module.singleton_class()
    }

    /// An anonymous module that extends whatever includes the module.
    fn methods_for_includers(&mut self, module: Owner) -> Owner {
        let key = module.opening.and(sym("for includers")).and(self.tables.file_key);
        if self.tables.named_openings.insert(key) {
            let structure = &mut self.outline.structure;
            structure.openings.push(Opening { key, lexical: self.seed.lexical, path: None, kind: OpeningKind::Module });
            let kind = MixinKind::ExtendIncluder;
            structure.mixins.push(Mixin { owner: Some(module), kind, lexical: key, module: Some(Path::default()) });
        }
        Owner::instances(key)
    }

    /// An opening that refers to the class. Its key leaves those of the written openings as they are.
    pub(super) fn class_named(&mut self, full_name: &str) -> Sym {
        let key = self.tables.file_key.and(sym("named")).and(sym(full_name));
        if self.tables.named_openings.insert(key) {
            let names = full_name.trim_start_matches("::").split("::").map(|name| self.name(name)).collect();
            let path = Some(Path { absolute: true, names });
            self.outline.structure.openings.push(Opening { key, lexical: TOP, path, kind: OpeningKind::Reference });
        }
        key
    }

    /// Inserted code is no call that the source spells.
    pub(super) fn mark_if_inserted(&mut self, first_op: usize) {
        if self.is_inserted() {
            for op in &mut self.unit.body.ops[first_op..] {
                if let Op::Call(call) = op {
                    (call.is_implied, call.is_checkable) = (true, false);
                }
            }
        }
    }
}
