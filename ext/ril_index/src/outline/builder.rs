//! Makes a unit of each scope of a file, outer scopes first.
//!
//! A scope's statements come in the order of the text, those of its blocks among them. So the builder keeps a stack of
//! the routines that it is in.

use super::expansion::{Expansion, MacroBody, Tracing};
use super::locals::Accesses;
use super::macro_sites::SiteContents;
use super::refinements::Activation;
use super::routines::OpenRoutine;
use super::{Body, Description, Key, Op, OpId, Outline, Owner, Routine, Structure, TOP, This, Unit, UnitKind, Using};
use crate::signatures::{Overload, Type};
use crate::symbol::{ClassId, Sym, Texts, sym};
use ril_flow::{Cfg, File, ReachingDefinitions, Tracked};
use ril_ir::{Id, Kind, Program, ScopeId, Span};
use ril_lower::{Error, Provenance, WithInsertions};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// `key` tells the file from all others of its project.
pub fn outline_of(file: &File, key: &[u8]) -> Outline {
    plain_outline(file, key, false)
}

/// For a file on which no macro will run.
pub fn library_outline_of(file: &File, key: &[u8]) -> Outline {
    plain_outline(file, key, true)
}

/// With what macros say of the file. Also gives the insertions that were left out, each by its place.
pub fn expanded_outline_of(file: &File, key: &[u8], mut expansion: Expansion) -> (Outline, Vec<(usize, Error)>) {
    expansion.understood.sort_unstable();
    expansion.blocks.sort_by_key(|&(block, _)| block);
    let (expansion, written) = (&expansion, &file.program);
    if expansion.insertions.is_empty() {
        return (outline_traced(file, key, &Tracing { expansion, written, provenances: &[] }, false), Vec::new());
    }
    let WithInsertions { program, provenances, failures } = ril_lower::insert(written, &expansion.insertions);
    let (expanded, tracing) = (File::new(program), Tracing { expansion, written, provenances: &provenances });
    let mut outline = outline_traced(&expanded, key, &tracing, false);
    let expanded = super::Expanded::new(expanded.program, &tracing, &outline.units);
    tracing.renumber(&expanded.program, &mut outline.units);
    outline.expanded = Some(Arc::new(expanded));
    (outline, failures)
}

fn plain_outline(file: &File, key: &[u8], is_library: bool) -> Outline {
    let tracing = Tracing { expansion: &Expansion::default(), written: &file.program, provenances: &[] };
    outline_traced(file, key, &tracing, is_library)
}

fn outline_traced(file: &File, key: &[u8], tracing: &Tracing, is_library: bool) -> Outline {
    let program = &file.program;
    let mut outline = Outline {
        source: program.source.clone(),
        units: Vec::new(),
        structure: Structure::default(),
        marks: Vec::new(),
        requires: Vec::new(),
        macro_sites: Vec::new(),
        expanded: None,
        texts: Texts::default(),
    };
    let mut tables = FileTables { is_library, ..FileTables::new(program, Seed::of_file(key), tracing) };
    program.with_stack(|| {
        for scope in program.scope_ids() {
            if let Some(seed) = tables.seeds.remove(&program[scope].node) {
                let cfg = Cfg::new(file, scope);
                Builder::new(file, &cfg, &mut outline, &mut tables, tracing, seed).build(&cfg);
            }
        }
    });
    outline.marks.retain(|mark| mark.span.start < mark.span.end);
    outline.drop_spare_room();
    outline
}

/// What the scopes of a file share while they are outlined.
#[derive(Default)]
pub(super) struct FileTables {
    /// Of the scopes that are yet to come, by the node that opens each.
    pub seeds: FxHashMap<Id, Seed>,
    /// The operation of each node that has one so far.
    pub values: Vec<Option<OpId>>,
    /// The modules in use after each `Activation`, which the calls there share.
    pub activations: Vec<Arc<[Using]>>,
    /// What comments declare of instance variables, by their holders and their names.
    pub variable_types: FxHashMap<(Owner, Sym), Type>,
    /// How often each key has been handed out.
    ordinals: FxHashMap<Sym, usize>,
    pub file_key: Sym,
    pub is_library: bool,
    /// What macros have said at each written statement that is yet to come.
    pub sites: FxHashMap<Id, SiteContents>,
    /// The `def` that each insertion for the body of a method has become.
    pub inserted_defs: FxHashMap<usize, Id>,
    /// The blocks that macros make methods of instances.
    pub method_blocks: FxHashSet<Id>,
    /// By the `def` of an insertion.
    pub descriptions: FxHashMap<Id, Description>,
    /// By their texts and the openings in which their names are looked up.
    pub signatures: FxHashMap<(Sym, Sym), Option<Arc<[Overload]>>>,
    /// The keys of the openings that have been made for macros.
    pub named_openings: FxHashSet<Sym>,
}

impl FileTables {
    fn new(program: &Program, seed: Seed, tracing: &Tracing) -> Self {
        let mut tables =
            Self { values: vec![None; program.end(Id::ROOT).index()], file_key: seed.key, ..Self::default() };
        tables.seeds.insert(Id::ROOT, seed);
        let expansion = tracing.expansion;
        let mut bodies = FxHashSet::default();
        for (index, method) in expansion.methods.iter().enumerate() {
            tables.sites.entry(method.site).or_default().methods.push(index);
            match method.body {
                Some(MacroBody::Inserted(insertion)) => _ = bodies.insert(insertion),
                Some(MacroBody::Node(block)) if !method.holder.singleton => _ = tables.method_blocks.insert(block),
                _ => {}
            }
        }
        for (index, reference) in expansion.references.iter().enumerate() {
            tables.sites.entry(reference.site).or_default().references.push(index);
        }
        for (index, note) in expansion.notes.iter().enumerate() {
            tables.sites.entry(note.site).or_default().notes.push(index);
        }
        for node in program.scopes.iter().map(|scope| scope.node) {
            if let Provenance::Inserted(insertion) = tracing.provenance(node)
                && bodies.remove(&insertion)
            {
                tables.inserted_defs.insert(insertion, node);
            }
        }
        tables
    }
}

/// What a scope learns from the one around it.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub key: Sym,
    pub parent: Option<Sym>,
    pub lexical: Sym,
    pub this: This,
    pub name: Option<Sym>,
    pub context: DefinitionContext,
    pub activation: Option<Activation>,
}

/// What definitions mean in one routine.
#[derive(Clone, Copy, Default)]
pub(super) struct DefinitionContext {
    /// Where `def` puts a method.
    pub definee: Option<Owner>,
    /// `self`, if it is a class or a module that is known here.
    pub module: Option<Owner>,
    /// The module stands in for whatever includes it.
    pub is_for_includer: bool,
    pub visibility: Visibility,
    /// The opening of the module that refines the definee here.
    pub refinement: Option<Sym>,
}

/// What `private` and its kin make of the methods that follow them, or that they name.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Visibility {
    #[default]
    Public,
    Protected,
    Private,
    ModuleFunction,
}

pub(super) struct Builder<'a> {
    pub file: &'a File,
    pub program: &'a Program,
    pub scope: ScopeId,
    pub outline: &'a mut Outline,
    pub tables: &'a mut FileTables,
    pub tracing: &'a Tracing<'a>,
    pub seed: Seed,
    pub unit: Unit,
    /// In a file that is a method, the keywords that it is given.
    pub locals: Option<OpId>,
    /// The units that `attr_reader` and its kin have made.
    pub generated: Vec<Unit>,
    /// The unit's own routine, and the blocks around the statement.
    pub open: Vec<OpenRoutine>,
    /// The blocks that have been met as operands, and whose statements are yet to come.
    pub waiting: Vec<OpenRoutine>,
    /// The one that is being outlined.
    pub statement: Id,
    /// A statement so far can have left the unit.
    pub may_have_returned: bool,
    pub accesses: Accesses,
    pub reaching: ReachingDefinitions,
    pub literals: FxHashMap<(ClassId, Option<Key>), OpId>,
}

impl<'a> Builder<'a> {
    fn new(
        file: &'a File,
        cfg: &Cfg,
        outline: &'a mut Outline,
        tables: &'a mut FileTables,
        tracing: &'a Tracing<'a>,
        seed: Seed,
    ) -> Self {
        let program = &file.program;
        let node = program[cfg.scope].node;
        let kind = match program[node].kind() {
            Kind::Main => UnitKind::Main,
            Kind::Def => UnitKind::Method,
            _ => UnitKind::Module,
        };
        Self {
            file,
            program,
            scope: cfg.scope,
            outline,
            tables,
            tracing,
            seed,
            locals: None,
            unit: Unit { scope: Some(cfg.scope), ..seed.empty_unit(kind, program.span(node)) },
            generated: Vec::new(),
            open: vec![OpenRoutine::new(node, 0, seed.context, seed.activation)],
            waiting: Vec::new(),
            statement: node,
            may_have_returned: false,
            accesses: Accesses::default(),
            reaching: ReachingDefinitions::narrowing(file, cfg),
            literals: FxHashMap::default(),
        }
    }

    fn build(mut self, cfg: &Cfg) {
        let program = self.program;
        let scope = &program[self.scope];
        let (parameters, _) = program.scope_lists(self.scope);
        self.parameters(parameters);
        if self.is_inserted() {
            self.unit.body.is_generated = true;
            self.unit.body.routines[0].description = self.tables.descriptions.remove(&scope.node).map(Box::new);
        } else {
            self.annotate_unit();
        }
        if scope.node == Id::ROOT {
            self.apply_macros(Id::ROOT);
        }
        let lenders = self.tracing.expansion.variable_lenders.iter();
        self.unit.body.variable_lenders = lenders.map(|class| self.class_named(class)).collect();
        for &statement in &scope.statements {
            while self.is_in_block() && !program.encloses(self.routine().node, statement) {
                self.close_routine();
            }
            self.statement = statement;
            let first_op = self.unit.body.ops.len();
            self.outline_statement(statement);
            self.note_remaining_operands(statement);
            self.mark_if_inserted(first_op);
            self.apply_macros(statement);
        }
        while self.is_in_block() {
            self.close_routine();
        }
        self.fill_joins(cfg);
        self.close_routine();
        self.finish();
    }

    fn finish(mut self) {
        self.finish_nodes();
        let body = &mut self.unit.body;
        body.mentions.sort_unstable();
        body.mentions.dedup();
        self.outline.units.push(self.unit);
        self.outline.units.append(&mut self.generated);
    }

    pub fn add(&mut self, op: Op, node: Id) -> OpId {
        self.add_at(op, self.program.span(node))
    }

    pub fn add_at(&mut self, op: Op, span: Span) -> OpId {
        let routine = self.routine().id;
        self.unit.add(op, routine, span)
    }

    /// Adds an operation that changes or may change which methods exist.
    pub fn add_effect(&mut self, op: Op, span: Span) -> OpId {
        let op = self.add_at(op, span);
        self.accesses.effects.push((self.statement, op));
        self.accesses.note_store(self.statement, Tracked::Methods, op);
        op
    }

    /// Whether every run of the unit that raises nothing comes to this statement.
    pub fn is_certain(&self) -> bool {
        !self.may_have_returned && self.program.parent(self.statement) == Some(self.program[self.scope].node)
    }

    pub fn context(&self) -> DefinitionContext {
        self.routine().context
    }

    pub fn name(&mut self, text: &str) -> Sym {
        self.outline.texts.add(text)
    }

    /// A key that stays the same while the unit keeps its key and its earlier things of this name.
    pub fn fresh_key(&mut self, name: Sym) -> Sym {
        let key = self.seed.key.and(name);
        let ordinal = self.tables.ordinals.entry(key).or_default();
        *ordinal += 1;
        key.nth(*ordinal)
    }
}

impl Seed {
    /// A `def` at the top level makes a private method of `Object`.
    fn of_file(key: &[u8]) -> Self {
        let context = DefinitionContext {
            definee: Some(Owner::OBJECT),
            visibility: Visibility::Private,
            ..DefinitionContext::default()
        };
        let key = sym(&key.escape_ascii().to_string());
        Self { key, parent: None, lexical: TOP, this: This::Main, name: None, context, activation: None }
    }

    /// A unit with its `Start`, and with a routine that gives nothing back yet.
    pub fn empty_unit(&self, kind: UnitKind, span: Span) -> Unit {
        let mut unit = Unit {
            key: self.key,
            body: Body { parent: self.parent, kind, lexical: self.lexical, ..Body::default() },
            span,
            spans: Vec::new(),
            name_spans: Vec::new(),
            defined_elsewhere: Vec::new(),
            values_of_calls: Vec::new(),
            returns: Vec::new(),
            method_names: Vec::new(),
            scope: None,
            values: Vec::new(),
            calls: Vec::new(),
            blocks: Vec::new(),
        };
        unit.add(Op::Start, 0, span);
        let result = unit.add(Op::Leave(Box::default()), 0, span);
        unit.body.routines.push(Routine {
            parameters: Vec::new(),
            result,
            this: self.this,
            closure: None,
            name: self.name,
            is_lambda: true,
            description: None,
        });
        unit
    }
}

impl DefinitionContext {
    pub fn of_class_body(owner: Option<Owner>) -> Self {
        Self { definee: owner, module: owner, ..Self::default() }
    }

    /// That within a method which is defined here.
    pub fn of_method_body(self) -> Self {
        Self { definee: self.definee, refinement: self.refinement, ..Self::default() }
    }
}
