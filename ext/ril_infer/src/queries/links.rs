//! What an analysis that walks the IR needs to know of each call, so that it can go on into the callee.

use super::nodes::NodeTable;
use super::responders::callees_among;
use super::{Query, distinct, sides_but_nil};
use crate::goals::{Fact, Goal, Responder, UNKNOWN};
use ril_index::index::{Callable, Place, UnitId};
use ril_index::libraries::is_library_unit;
use ril_index::outline::{Body, Call, CallKind, Expanded, Key, NodeTables, Op, OpId, This, UnitKind};
use ril_index::symbol::{ClassId, Side, Sym, sym};
use ril_ir::{CallForm, Id, Node, ParameterKind, Program, ScopeId, Source};
use std::sync::Arc;

/// With more namesakes than this, none is likely enough to be followed.
const MAX_GUESSES: usize = 2;
const EACH: Sym = sym("each");

/// The nodes are those of `expanded`, if there is one.
#[derive(Default)]
pub struct FileLinks {
    pub expanded: Option<Arc<Expanded>>,
    pub bodies: Vec<BodyLink>,
    /// By the statement, or by the symbol of `&:name`.
    pub calls: Vec<(Id, CallLinks)>,
    /// The constants that stand for one class or module.
    pub modules: Vec<(Id, ClassId)>,
}

/// The code of a method.
pub struct BodyLink {
    pub method: Callable,
    /// One that opens a scope, or a `Block`.
    pub node: Id,
    /// For a method that is written with `def`.
    pub owner: Option<Side>,
    pub is_hook: bool,
    pub is_template: bool,
    pub runs_on_instance: bool,
}

#[derive(Default)]
pub struct CallLinks {
    /// The methods of the project.
    pub callees: Vec<LinkedCallee>,
    /// The methods that it leads to in the way that `detour` says.
    pub named: Vec<Callable>,
    pub detour: Detour,
    /// A method of Ruby or of a library may run.
    pub runs_library: bool,
    /// Some method may run of which nothing is known.
    pub is_unresolved: bool,
    /// It makes an object, and its callees are the `initialize` of that.
    pub allocates: bool,
    /// The first argument names the method, as with `send`.
    pub is_sent: bool,
    pub receivers: Vec<Side>,
    /// Without NilClass.
    pub results: Vec<Side>,
    pub has_complete_results: bool,
}

/// How a call leads to methods of another name than its own.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Detour {
    #[default]
    None,
    /// It gives them as objects, as `method(:name)` does.
    AsObject,
    /// It works on what they yield, as `enum_for(:name)` and the methods of Enumerable do.
    Enumerated,
    /// They are the `method_missing` of a receiver that lacks the method.
    Missing,
}

pub enum LinkedCallee {
    Body(Callable),
    Accessor(Accessor),
}

/// A method that `attr_*`, `Struct` or `Data` writes. Each variable is named as in outlines, with `@` or `:`.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Accessor {
    pub reads: Option<String>,
    pub writes: Vec<AccessorWrite>,
    pub gives_self: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct AccessorWrite {
    pub variable: String,
    pub position: Option<usize>,
    pub keyword: Option<Sym>,
}

impl<'a> Query<'a> {
    /// `written` must have the nodes of the project's file.
    pub fn links(&mut self, key: &[u8], written: &Program) -> FileLinks {
        let world = self.world;
        let Some(file) = world.files.get(key).filter(|_| !self.is_cancelled()) else { return FileLinks::default() };
        let mut links = FileLinks { expanded: file.expanded.clone(), ..FileLinks::default() };
        for (position, &unit) in file.units.iter().enumerate() {
            let (program, tables) = match &file.expanded {
                Some(expanded) => (&expanded.program, expanded.tables(position)),
                None => (written, world.unit(unit).tables()),
            };
            let Some(scope) = tables.scope else { continue };
            self.link_bodies(unit, program[scope].node, tables, &mut links);
            self.link_calls(unit, program, tables, &mut links);
            self.link_values(unit, program, tables, &mut links);
        }
        links
    }

    /// The units of the methods that the statement may run, as far as they have scopes.
    pub fn units_called_by(&mut self, table: &NodeTable, statement: Id) -> Vec<UnitId> {
        self.units_called_at(table.calls_of(statement))
    }

    /// The same for all calls of a unit.
    pub fn units_called_in(&mut self, unit: UnitId) -> Vec<UnitId> {
        let calls = &self.world.unit(unit).calls;
        self.units_called_at(calls.iter().map(|&(op, _)| Place { unit, op }))
    }

    pub fn scope_of_unit(&self, unit: UnitId) -> Option<(&'a Arc<Source>, ScopeId)> {
        Some((self.world.source(unit), self.world.unit(unit).scope?))
    }

    fn units_called_at(&mut self, sites: impl Iterator<Item = Place>) -> Vec<UnitId> {
        let mut units = Vec::new();
        for site in sites {
            for callee in self.callees_through_macros(site) {
                if !callee.is_guess && self.scope_of_method(callee.method).is_some() {
                    units.push(callee.method.unit);
                }
            }
        }
        distinct(units)
    }

    fn link_bodies(&self, unit: UnitId, scope_node: Id, tables: NodeTables, links: &mut FileLinks) {
        let body = self.world.body(unit);
        for (index, routine) in body.routines.iter().enumerate() {
            let method = Callable { unit, routine: index as u32 };
            let node = if index == 0 { Some(scope_node) } else { tables.block_of(method.routine) };
            let Some(node) = node.filter(|_| routine.name.is_some()) else { continue };
            let side = match routine.this {
                This::Instance(owner, _) => self.world.namespace.side_of(owner),
                _ => None,
            };
            let is_written = index == 0 && body.kind == UnitKind::Method && routine.description.is_none();
            links.bodies.push(BodyLink {
                method,
                node,
                owner: side.filter(|_| is_written),
                is_hook: routine.is_hook(),
                is_template: index == 0 && body.is_template(),
                runs_on_instance: side.is_some_and(|side| !side.singleton),
            });
        }
    }

    fn link_calls(&mut self, unit: UnitId, program: &Program, tables: NodeTables, links: &mut FileLinks) {
        let body = self.world.body(unit);
        for &(op, statement) in tables.calls {
            let Some(call) = body.call(op).filter(|call| call.kind != CallKind::Yield) else { continue };
            let block = tables.block_of(body.homes[op as usize]);
            let node = block.filter(|&block| matches!(program[block], Node::Literal { .. })).unwrap_or(statement);
            if call.is_implied && !spells(program, node, call.name) {
                continue;
            }
            let mut linked = self.link_call(Place { unit, op }, call.receiver);
            linked.is_sent = matches!(call.kind, CallKind::Dynamic(_))
                || matches!(program[node], Node::Call { name, .. } if sym(&program[name]) != call.name);
            self.link_detour(body, call, &mut linked);
            links.calls.push((node, linked));
        }
    }

    fn link_detour(&self, body: &Body, call: &Call, links: &mut CallLinks) {
        let first_symbol = match call.arguments.first().and_then(|first| body.key(first.value)) {
            Some(Key::Symbol(name)) => Some(name),
            _ => None,
        };
        if call.kind != CallKind::Method || !(links.runs_library || links.is_unresolved) {
            return;
        }
        for &side in &links.receivers {
            if let Some((detour, name)) = self.detour_of(side, call.name, first_symbol)
                && let Some(method) = self.nearest_method(side, name).filter(|method| !is_library_unit(method.unit))
                && (links.named.is_empty() || links.detour == detour)
            {
                links.detour = detour;
                links.named.push(method);
            }
        }
    }

    /// With the name of the method that it leads to.
    fn detour_of(&self, side: Side, called: Sym, first_symbol: Option<Sym>) -> Option<(Detour, Sym)> {
        if called == sym("method") {
            return Some((Detour::AsObject, first_symbol?));
        }
        if called == sym("enum_for") || called == sym("to_enum") {
            return Some((Detour::Enumerated, first_symbol.unwrap_or(EACH)));
        }
        match self.solver().lookup(side, called).providers.first() {
            None => Some((Detour::Missing, sym("method_missing"))),
            Some(nearest) if nearest.side.class == ClassId::ENUMERABLE => Some((Detour::Enumerated, EACH)),
            Some(_) => None,
        }
    }

    fn link_call(&mut self, site: Place, receiver: OpId) -> CallLinks {
        let responders: Vec<Responder> = self.solve(Goal::Responders(site));
        let results = self.value(site);
        let mut links = CallLinks {
            runs_library: responders
                .iter()
                .any(|responder| responder.is_native() && *responder != Responder::Allocation),
            is_unresolved: responders.is_empty() || responders.contains(&Responder::UNKNOWN),
            allocates: responders.contains(&Responder::Allocation),
            receivers: sides_but_nil(&self.value(site.at(receiver))),
            results: sides_but_nil(&results),
            has_complete_results: !results.is_empty() && !results.contains(&UNKNOWN),
            ..CallLinks::default()
        };
        let callees = callees_among(&responders);
        let guesses = callees.iter().filter(|callee| callee.is_guess);
        let follows_guesses = guesses.clone().count() == callees.len()
            && callees.len() <= MAX_GUESSES
            && !responders.contains(&Responder::GuessedNative)
            && !guesses.clone().any(|callee| is_library_unit(callee.method.unit));
        for callee in callees.iter().filter(|callee| follows_guesses || !callee.is_guess) {
            match self.linked_callee(callee.method) {
                Some(linked) => links.callees.push(linked),
                None => links.runs_library = true,
            }
        }
        links
    }

    /// None for a method of a library, or one of which only the signature is known.
    pub(super) fn linked_callee(&self, method: Callable) -> Option<LinkedCallee> {
        if is_library_unit(method.unit) {
            return None;
        }
        let (unit, body) = (self.world.unit(method.unit), self.world.body(method.unit));
        let is_inserted = body.ops.iter().any(|op| matches!(op, Op::Call(_)));
        if body.is_observed {
            None
        } else if unit.scope.is_some() || is_inserted {
            Some(LinkedCallee::Body(method))
        } else {
            self.accessor(body).map(LinkedCallee::Accessor)
        }
    }

    fn accessor(&self, body: &Body) -> Option<Accessor> {
        let (texts, routine) = (&self.world.texts, &body.routines[0]);
        let mut accessor = Accessor::default();
        for op in &body.ops {
            let Op::Write { name, value, .. } = *op else { continue };
            let sources = body.sources(value);
            let mut write = AccessorWrite { variable: texts[name].to_owned(), position: None, keyword: None };
            for (position, parameter) in routine.parameters.iter().enumerate() {
                match parameter.kind {
                    _ if !sources.contains(&parameter.op) => {}
                    ParameterKind::OptionalKeyword => write.keyword = Some(parameter.name),
                    _ => write.position = Some(position),
                }
            }
            accessor.writes.push(write);
        }
        let Op::Leave(results) = &body[routine.result] else { return None };
        match results.first().map(|&result| &body[result]) {
            Some(Op::Read { name, .. }) => accessor.reads = Some(texts[*name].to_owned()),
            Some(Op::SelfValue) => accessor.gives_self = true,
            _ => {}
        }
        (accessor.reads.is_some() || !accessor.writes.is_empty()).then_some(accessor)
    }

    /// The modules among the constants, and the `to_s` of each interpolation, for which outlines have no call.
    fn link_values(&mut self, unit: UnitId, program: &Program, tables: NodeTables, links: &mut FileLinks) {
        for &(node, op) in tables.values {
            match program[node] {
                Node::Constant { .. } => {
                    if let [Fact::Module(module)] = self.value(Place { unit, op })[..] {
                        links.modules.push((node, module));
                    }
                }
                Node::Call {
                    receiver: Some(receiver),
                    form: CallForm::Interpolation | CallForm::SharedInterpolation,
                    ..
                } if let Some(op) = tables.value_of(receiver) => {
                    links.calls.push((node, self.link_interpolation(Place { unit, op })));
                }
                _ => {}
            }
        }
    }

    pub(super) fn nearest_method(&self, side: Side, name: Sym) -> Option<Callable> {
        let lookup = self.solver().lookup(side, name);
        self.world.callable(lookup.providers.first()?.definitions.first()?.meaning)
    }

    fn link_interpolation(&mut self, value: Place) -> CallLinks {
        let facts = self.value(value);
        let mut links = CallLinks {
            runs_library: facts.is_empty() || facts.contains(&UNKNOWN),
            receivers: sides_but_nil(&facts),
            results: vec![ClassId::STRING.instances()],
            has_complete_results: true,
            ..CallLinks::default()
        };
        for side in links.receivers.clone() {
            match self.nearest_method(side, sym("to_s")).and_then(|method| self.linked_callee(method)) {
                Some(callee) => links.callees.push(callee),
                None => links.runs_library = true,
            }
        }
        links
    }
}

/// Whether the node is a call of that name, or sends it. Outlines take all calls of inserted code as implied.
fn spells(program: &Program, node: Id, called: Sym) -> bool {
    let is_the_symbol = |node: Id| match program[node] {
        Node::Literal { value: ril_ir::Value::Symbol(text) } => {
            str::from_utf8(&program[text]).is_ok_and(|name| sym(name) == called)
        }
        _ => false,
    };
    match program[node] {
        Node::Call { name, arguments, .. } => {
            sym(&program[name]) == called || program[arguments].first().is_some_and(|&first| is_the_symbol(first))
        }
        _ => is_the_symbol(node),
    }
}
