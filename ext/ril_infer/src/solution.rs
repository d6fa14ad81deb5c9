//! The answers for a whole project.

use crate::engine::Set;
use crate::engine::whole::{Cancelled, Engine, Progress, Rules, Workplace};
use crate::goals::{
    Answer, Context, Domain, Fact, Goal, History, Inference, Object, Printer, Responder, TablePool, Tables, WholeShard,
};
use crate::queries::SharedVocabulary;
use rayon::prelude::*;
use ril_index::index::{Hint, Place, UnitId, holder};
use ril_index::libraries::is_library_unit;
use ril_index::outline::{Op, OpId, Storage};
use ril_index::world::{File, World};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// How deep the elements of collections are solved.
pub const ELEMENT_DEPTH: usize = 2;
/// About how many goals a shard has for each operation of its file, its copies included.
const GOALS_OF_OPERATION: usize = 2;

/// A project as it was at one moment. Its [`Project`](crate::Project) may be edited while it is solved.
pub struct Snapshot(pub(crate) World);

/// The types and the callees of everything in a project. They depend on its code alone.
pub struct Solution {
    pub(crate) world: World,
    pub(crate) tables: TablePool,
    pub(crate) answers: Answers,
    pub(crate) vocabulary: SharedVocabulary,
}

/// By the number of the file that has solved them.
pub(crate) struct Answers(Vec<FileAnswers>);

#[derive(Default)]
struct FileAnswers {
    first_unit: UnitId,
    /// For each unit, and each of its operations.
    operations: Vec<Vec<OperationAnswers>>,
    others: FxHashMap<Goal, Answer>,
}

#[derive(Clone, Default)]
struct OperationAnswers {
    facts: Set<Fact>,
    responders: Set<Responder>,
}

/// The world, and tables for each thread.
struct Workshop<'a> {
    world: &'a World,
    tables: Vec<Mutex<Tables>>,
}

impl Snapshot {
    /// It uses all threads of the pool that it runs in.
    pub fn solve(self, progress: &Progress) -> Result<Solution, Cancelled> {
        let (world, tables) = (self.into_world(), TablePool::default());
        let shards = solve_goals(&world, &tables, progress)?;
        let files: Vec<&File> = world.files.values().collect();
        let answers = shards.into_par_iter().map(|shard| match files.get(shard.id() as usize) {
            Some(file) => FileAnswers::new(&world, file, &shard),
            None => FileAnswers::of_library(&shard),
        });
        let answers = Answers(answers.collect());
        Ok(Solution { world, tables, answers, vocabulary: SharedVocabulary::default() })
    }

    /// Every goal of the project with its answer, as sorted lines.
    pub fn print_goals(&self) -> String {
        let world = self.0.snapshot();
        let shards = solve_goals(&world, &TablePool::default(), &Progress::default()).unwrap_or_default();
        let answers = shards.iter().flat_map(WholeShard::answers);
        let lines: BTreeSet<String> = answers.map(|(goal, answer)| Printer(&world).line(goal, answer)).collect();
        lines.into_iter().map(|line| line + "\n").collect()
    }

    /// Lets go of the project's own index, which an edit would otherwise have to copy.
    fn into_world(self) -> World {
        self.0.snapshot()
    }
}

/// Gives a shard for each file. One of a library solves only what others ask of it.
fn solve_goals(world: &World, tables: &TablePool, progress: &Progress) -> Result<Vec<WholeShard>, Cancelled> {
    let files: Vec<&File> = world.files.values().collect();
    let for_threads = (0..rayon::current_num_threads()).map(|_| Mutex::new(tables.fresh()));
    let workshop = Workshop { world, tables: for_threads.collect() };
    let mut engine = Engine::new(&workshop, world.file_count() as u32, progress);
    engine.solve(|inference, shard| {
        if let Some(file) = files.get(shard.id() as usize) {
            ask_for_file(*inference, file, shard, progress);
        }
    })?;
    // The responders that no type has needed come last, so that each runs only once.
    engine.solve(|inference, shard| {
        if let Some(file) = files.get(shard.id() as usize) {
            ask_for_responders(*inference, file, shard, progress);
        }
    })?;
    for _ in 0..ELEMENT_DEPTH {
        engine.solve(|inference, shard| ask_for_elements(*inference, shard))?;
    }
    let shards = engine.into_shards();
    for used in workshop.tables {
        tables.give_back(used.into_inner().unwrap_or_else(PoisonError::into_inner));
    }
    Ok(shards)
}

impl Workplace for Workshop<'_> {
    type Goal = Goal;
    type Answer = Answer;
    type History = History;
    type Rules<'a> = Inference<'a>;

    fn with_rules(&self, work: impl FnOnce(&Inference<'_>)) {
        let tables = &self.tables[rayon::current_thread_index().unwrap_or(0)];
        work(&Inference { world: self.world, tables: &tables.lock().unwrap_or_else(PoisonError::into_inner) });
    }
}

/// Asks for all types that users can ask about in the file.
fn ask_for_file(inference: Inference<'_>, file: &File, shard: &mut WholeShard, progress: &Progress) {
    let (world, mut solver) = (inference.world, inference.solver());
    let operations: usize = file.units.iter().map(|&unit| world.body(unit).ops.len()).sum();
    shard.reserve(GOALS_OF_OPERATION * operations);
    let mut ask = |goal: Goal| _ = shard.ask(&inference, goal);
    for &id in file.units.iter().take_while(|_| progress.check().is_ok()) {
        let (unit, body) = (world.unit(id), world.body(id));
        let mut typed: Vec<OpId> = unit.values.iter().map(|&(_, op)| op).collect();
        typed.extend(body.routines.iter().map(|routine| routine.result));
        for place in world.places(id) {
            match body[place.op] {
                Op::Call(ref call) => typed.extend([place.op, call.receiver]),
                Op::Parameter(_) if body.home(place.op).name.is_some() => {
                    ask(Goal::Argument(place, None, Context::ALL_RUNS))
                }
                Op::Default { value, .. } => typed.push(value),
                Op::Write { name, storage: storage @ Storage::Instance, .. } => {
                    let hint: Hint = holder(body, place.op, storage);
                    if let Some(side) = solver.own_side(hint) {
                        ask(Goal::Field { side, is_exact: false, name });
                    }
                }
                Op::SetConstant { name, .. } if let Some(class) = solver.holder(place) => {
                    ask(Goal::Constant(class, name))
                }
                _ => {}
            }
        }
        for op in typed.into_iter().map(|op| body.resolve(op)) {
            if !matches!(body[op], Op::Literal { .. }) {
                ask(Goal::Value(Place { unit: id, op }, Context::ALL_RUNS));
            }
        }
    }
}

fn ask_for_responders(inference: Inference<'_>, file: &File, shard: &mut WholeShard, progress: &Progress) {
    let world = inference.world;
    let units = file.units.iter().take_while(|_| progress.check().is_ok());
    for place in units.flat_map(|&unit| world.places(unit)) {
        if world.call(place).is_some() {
            shard.ask(&inference, Goal::Responders(place));
        }
    }
}

/// Asks what the collections hold that are in the answers which are kept.
fn ask_for_elements(inference: Inference<'_>, shard: &mut WholeShard) {
    let mut objects: Vec<Object> = Vec::new();
    let mut seen = FxHashSet::default();
    let is_of_project = (shard.id() as usize) < inference.world.files.len();
    for (goal, answer) in shard.answers() {
        let Answer::Type(facts) = answer else { continue };
        if is_kept(goal) && (is_of_project || matches!(goal, Goal::Element(..))) {
            objects.extend(facts.iter().filter_map(|fact| fact.object()).filter(|&object| seen.insert(object)));
        }
    }
    for object in objects {
        let slots = inference.world.library.declared(object.class).map_or(0, |declared| declared.parameters.len());
        for slot in 0..slots as u8 {
            shard.ask(&inference, Goal::Element(object, slot, None));
        }
    }
}

/// Whether a query may ask for the goal.
fn is_kept(goal: Goal) -> bool {
    match goal {
        Goal::Value(_, context) | Goal::Argument(_, None, context) => context == Context::ALL_RUNS,
        Goal::Field { is_exact, .. } => !is_exact,
        Goal::Responders(_) | Goal::Callers(_) | Goal::Constant(..) | Goal::Element(_, _, None) => true,
        _ => false,
    }
}

impl FileAnswers {
    fn new(world: &World, file: &File, shard: &WholeShard) -> Self {
        let empty = |&unit: &UnitId| vec![OperationAnswers::default(); world.body(unit).ops.len()];
        let first_unit = file.units.first().copied().unwrap_or(0);
        let mut kept =
            Self { first_unit, operations: file.units.iter().map(empty).collect(), others: FxHashMap::default() };
        for (goal, answer) in shard.answers().filter(|&(goal, _)| is_kept(goal)) {
            match goal {
                Goal::Value(place, _) => kept.at_mut(place).facts = Fact::set_in(answer),
                Goal::Responders(place) => kept.at_mut(place).responders = Responder::set_in(answer),
                _ => _ = kept.others.insert(goal, answer.clone()),
            }
        }
        kept
    }

    fn of_library(shard: &WholeShard) -> Self {
        let is_asked = |&(goal, _): &(Goal, &Answer)| {
            matches!(goal, Goal::Element(_, _, None) | Goal::Field { .. } | Goal::Constant(..))
        };
        let others = shard.answers().filter(is_asked).map(|(goal, answer)| (goal, answer.clone()));
        Self { others: others.collect(), ..Self::default() }
    }

    fn at(&self, place: Place) -> &OperationAnswers {
        &self.operations[(place.unit - self.first_unit) as usize][place.op as usize]
    }

    fn at_mut(&mut self, place: Place) -> &mut OperationAnswers {
        &mut self.operations[(place.unit - self.first_unit) as usize][place.op as usize]
    }
}

impl Answers {
    /// `None` for a goal that was not solved.
    pub(crate) fn get(&self, inference: Inference<'_>, goal: Goal) -> Option<Answer> {
        let file = self.0.get(inference.home(goal)? as usize)?;
        match goal {
            Goal::Value(place, _) | Goal::Responders(place) if is_library_unit(place.unit) => None,
            Goal::Value(place, _) => {
                let body = inference.world.body(place.unit);
                let place = place.at(body.resolve(place.op));
                let facts = match body[place.op] {
                    Op::Literal { class, .. } => Set::from_iter([Fact::Instance(class)]),
                    _ => file.at(place).facts.clone(),
                };
                Some(Answer::Type(facts))
            }
            Goal::Responders(place) => Some(Answer::Responders(file.at(place).responders.clone())),
            _ => file.others.get(&goal).cloned(),
        }
    }
}
