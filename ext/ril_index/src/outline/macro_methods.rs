//! The methods that macros define: by a signature alone, or with a block, inserted code or a whole file as the body.

use super::builder::{Builder, DefinitionContext, Seed, Visibility};
use super::expansion::{MacroBody, MacroMethod};
use super::methods::KeySort;
use super::{Key, Meaning, Op, OpId, Owner, Routine, RoutineId, Test, This, Unit, UnitKind};
use crate::signatures::Overload;
use crate::symbol::{Sym, sym};
use ril_ir::{Id, ParameterKind, Span};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Under this name a template finds all the keywords that it is given.
const LOCALS: &str = "local_assigns";

/// What a macro says of a routine.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Description {
    /// Whose method it is, which need not be what its `self` is.
    pub owner: Owner,
    /// Beside the routine's own.
    pub other_names: Box<[Sym]>,
    pub signature: Option<Arc<[Overload]>>,
    pub is_hook: bool,
}

/// No source can call a method of such a name, so it only joins the code of macros.
pub fn is_hidden_name(name: &str) -> bool {
    name.contains(' ')
}

impl Builder<'_> {
    /// `op` is the effect that makes them.
    pub(super) fn define_for_macro(&mut self, method: &MacroMethod, op: OpId) {
        let Some(owner) = self.owner_for(&method.holder) else { return self.mark_dynamic(None) };
        let names: Vec<Sym> = method.names.iter().map(|name| self.name(name)).collect();
        let Some((&first, others)) = names.split_first() else { return };
        let signature = method.signature.as_deref().and_then(|text| self.macro_signature(text));
        let description = Description { owner, other_names: others.into(), signature, is_hook: method.is_hook };
        let shared = method.body.map(|body| match body {
            MacroBody::Node(Id::ROOT) => self.make_file_a_method(first, &description),
            MacroBody::Node(block) => self.make_block_a_method(block, first, &description),
            MacroBody::Inserted(index) => self.plant_inserted_method(index, first, &description),
        });
        for name in names {
            let meaning = shared.unwrap_or_else(|| self.generate_without_body(name, method, &description));
            let mut declaration = self.declaration(name, Some(owner), meaning, op);
            declaration.is_of_macro = method.observed.is_none();
            declaration.is_hook = method.is_hook;
            declaration.set_visibility(if method.is_private { Visibility::Private } else { Visibility::Public });
            if let Some(file) = &method.file {
                let ordinal = self.unit.body.declarations.len();
                self.unit.defined_elsewhere.push((ordinal, file.clone(), method.span));
            }
            self.add_declaration(declaration, if method.file.is_some() { Span::default() } else { method.span });
            // A run has shown that it exists.
            if let Some(added) = self.unit.body.declarations.last_mut().filter(|_| method.observed.is_some()) {
                added.is_certain = true;
            }
        }
    }

    fn macro_signature(&mut self, text: &str) -> Option<Arc<[Overload]>> {
        let key = (sym(text), self.seed.lexical);
        if !self.tables.signatures.contains_key(&key) {
            let overloads = self.parse_comment(|parser| parser.overloads(text));
            self.tables.signatures.insert(key, overloads);
        }
        self.tables.signatures[&key].clone()
    }

    fn seed_of_method(&mut self, name: Sym, owner: Owner) -> Seed {
        let key = self.fresh_key_of(KeySort::MacroUnit, name);
        let this = This::Instance(owner, false);
        let context = DefinitionContext::default();
        Seed { key, parent: Some(self.seed.key), this, name: Some(name), context, ..self.seed }
    }

    fn generate_without_body(&mut self, name: Sym, method: &MacroMethod, description: &Description) -> Meaning {
        let start = self.program.span(self.statement).start;
        let mut unit =
            self.seed_of_method(name, description.owner).empty_unit(UnitKind::Method, Span { start, end: start });
        if let Some(parameters) = &method.observed {
            unit.body.is_observed = true;
            for (kind, parameter) in parameters {
                unit.add_parameter(0, *kind, self.name(parameter), unit.span);
            }
        } else {
            unit.take_parameters_from(description.signature.as_deref());
        }
        let result = unit.add(Op::Unknown, 0, unit.span);
        unit.set_results(0, [result].into());
        unit.body.is_generated = true;
        unit.body.routines[0].description =
            Some(Box::new(Description { other_names: [].into(), ..description.clone() }));
        let key = unit.key;
        self.generated.push(unit);
        Meaning::Routine(key, 0)
    }

    fn plant_inserted_method(&mut self, insertion: usize, name: Sym, description: &Description) -> Meaning {
        let Some(&def) = self.tables.inserted_defs.get(&insertion) else { return Meaning::Opaque };
        let seed = self.seed_of_method(name, description.owner);
        self.tables.seeds.insert(def, seed);
        self.tables.descriptions.insert(def, description.clone());
        Meaning::Routine(seed.key, 0)
    }

    fn make_block_a_method(&mut self, block: Id, name: Sym, description: &Description) -> Meaning {
        let is_wanted = |&&(_, node): &&(RoutineId, Id)| self.tracing.written_node(node) == Some(block);
        let Some(&(id, _)) = self.unit.blocks.iter().rfind(is_wanted) else { return Meaning::Opaque };
        self.unit.body.routines[id as usize].become_method(name, description);
        Meaning::Routine(self.seed.key, id)
    }

    fn make_file_a_method(&mut self, name: Sym, description: &Description) -> Meaning {
        if self.seed.parent.is_some() || self.locals.is_some() {
            return Meaning::Opaque;
        }
        self.unit.body.kind = UnitKind::Method;
        self.unit.body.routines[0].this = This::Outer;
        self.unit.body.routines[0].become_method(name, description);
        let parameter = self.name(LOCALS);
        self.locals = Some(self.unit.add_parameter(0, ParameterKind::KeywordRest, parameter, Span::default()));
        Meaning::Routine(self.seed.key, 0)
    }

    /// In a file that is a method, a name alone is a keyword that the file is given, or else that call.
    pub(super) fn local_or_call(&mut self, name: &str, call: OpId) -> OpId {
        let Some(locals) = self.locals else { return call };
        if name == LOCALS {
            return locals;
        }
        let key = Some(Key::Symbol(self.name(name)));
        let element = self.add(Op::Element { of: locals, key }, self.statement);
        let given = self.add(Op::Narrow { value: element, test: Test::Nil, truth: false }, self.statement);
        let either = self.add(Op::Join([given, call].into()), self.statement);
        self.unit.values_of_calls.push((call, either));
        either
    }
}

impl Routine {
    /// It keeps a `self` that a macro has given it.
    fn become_method(&mut self, name: Sym, description: &Description) {
        self.name = Some(name);
        self.is_lambda = true;
        self.description = Some(Box::new(description.clone()));
        if self.this == This::Outer {
            self.this = This::Instance(description.owner, false);
        }
    }
}

impl Unit {
    /// Unless there is exactly one overload, the method takes anything.
    fn take_parameters_from(&mut self, overloads: Option<&[Overload]>) {
        let unnamed = |kind: ParameterKind, count: usize| std::iter::repeat_n((kind, Sym::default()), count);
        let mut parameters = Vec::new();
        if let Some([Overload { function, .. }]) = overloads {
            parameters.extend(unnamed(ParameterKind::Required, function.required.len()));
            parameters.extend(unnamed(ParameterKind::Optional, function.optional.len()));
            parameters.extend(unnamed(ParameterKind::Rest, function.rest.iter().len()));
            parameters.extend(unnamed(ParameterKind::Required, function.trailing.len()));
            for &(name, _, is_required) in &function.keywords {
                parameters
                    .push((if is_required { ParameterKind::Keyword } else { ParameterKind::OptionalKeyword }, name));
            }
            parameters.extend(unnamed(ParameterKind::KeywordRest, function.keyword_rest.iter().len()));
        } else {
            parameters.extend(unnamed(ParameterKind::Rest, 1));
        }
        for (kind, name) in parameters {
            self.add_parameter(0, kind, name, self.span);
        }
    }
}
