//! What a call may run when its receiver is unknown. An answer that rests on this is always incomplete.

use super::responders::{Callee, Search, Target};
use super::saturation::TIER_OF_GUESSES;
use super::*;
use ril_index::index::ArgumentCounts;
use ril_index::signatures::Type;
use ril_index::symbol::{NEW, sym};

/// A name that more methods have than this says too little.
const MAX_NAMESAKES: usize = 12;
/// With those of libraries, so many are compared with the receiver.
const MAX_COMPARED_NAMESAKES: usize = 48;
/// The classes of the values that are passed around most.
const COMMON_CLASSES: [ClassId; 5] = [ClassId::STRING, ClassId::ARRAY, ClassId::HASH, ClassId::INTEGER, ClassId::PROC];

const ARITHMETIC: [Sym; 4] = [sym("+"), sym("-"), sym("*"), sym("/")];
const FIND: Sym = sym("find");
const FLOAT: ClassId = ClassId(sym("Float"));

impl Solver<'_> {
    pub(super) fn guess(&mut self, search: Search, found: &mut Vec<Target>) {
        found.push(Target::unknown());
        if search.name == NEW || self.is_search_by_key(search) {
            return;
        }
        if ARITHMETIC.contains(&search.name) {
            self.guess_by_operand(search, found);
        } else if self
            .once_if_solving_all(&self.tables.shortcuts.common_names, search.name, |this| this.is_common(search.name))
        {
            let count = ArgumentCounts::of(self.call(search.place), 0).count;
            let stand_in = self.tables.stand_ins.get((search.name, count), || stand_in(self.world, search.name, count));
            if let Some(signature) = stand_in.and_then(|side| self.native(side, search.name)) {
                found.push(Target::new(Callee::Native(signature), UNKNOWN));
            }
        } else if !is_library_unit(search.place.unit) {
            self.guess_by_name(search, found);
        }
        let call = self.call(search.place);
        for definition in self.refined_namesakes(call) {
            self.follow(&definition, search, found);
        }
    }

    /// Ruby's own `find` would give an enumerator for an argument and no block, but nobody calls it so.
    fn is_search_by_key(&mut self, search: Search) -> bool {
        let call = self.call(search.place);
        search.name == FIND && !call.arguments.is_empty() && call.block.is_none()
    }

    /// The two sides of an operator are most often of one kind.
    fn guess_by_operand(&mut self, search: Search, found: &mut Vec<Target>) {
        let [operand] = *self.call(search.place).arguments else { return };
        let operands = self.values(search.place.at(operand.value), Context::ALL_RUNS);
        let has = |class: ClassId| operands.iter().any(|fact| fact.side() == Some(class.instances()));
        let may_be_number =
            has(ClassId::INTEGER) || has(FLOAT) || operands.contains(&UNKNOWN) && search.name != sym("+");
        for class in [ClassId::INTEGER, FLOAT, ClassId::STRING, ClassId::ARRAY] {
            let is_likely = if matches!(class, ClassId::INTEGER | FLOAT) { may_be_number } else { has(class) };
            if is_likely && let Some(signature) = self.native(class.instances(), search.name) {
                found.push(Target::new(Callee::Native(signature), UNKNOWN));
            }
        }
    }

    /// Among the project's written methods the name alone counts. Libraries and macros have too many for that.
    fn guess_by_name(&mut self, search: Search, found: &mut Vec<Target>) {
        let namesakes = self.definitions(search.name);
        let has_own = (1..=MAX_NAMESAKES).contains(&(namesakes.project_count() - namesakes.macro_count));
        let has_others =
            namesakes.library_count > 0 && namesakes.len() - namesakes.macro_count <= MAX_COMPARED_NAMESAKES;
        if !(has_own || has_others || namesakes.macro_count > 0) || !self.has_reached(TIER_OF_GUESSES) {
            return;
        }
        if namesakes.macro_count > 0 {
            self.guess_among_macro_methods(search, found);
        }
        let is_own = |definition: &Definition| !is_library_unit(definition.unit) && !definition.is_of_macro;
        let mut guessed = if has_others { self.likeliest(search).to_vec() } else { Vec::new() };
        let is_in_library = |definition: &Definition| is_library_unit(definition.unit);
        let has_better_in_library = !guessed.is_empty() && guessed.iter().all(is_in_library);
        if has_own && !has_better_in_library {
            guessed.retain(is_in_library);
            let callable = namesakes.all().filter(|definition| search.may_be_private || !definition.is_private);
            guessed.extend(callable.copied().filter(is_own));
        }
        for definition in &guessed {
            if self.sees_method(search.place.unit, definition.unit, definition.side) {
                self.follow(definition, search, found);
            }
        }
    }

    /// They give a likely type. Where they are defined is left out, unless the project has nothing else of the name.
    fn guess_among_macro_methods(&mut self, search: Search, found: &mut Vec<Target>) {
        let is_only_one = self.definitions(search.name).project_count() == 1;
        for definition in self.likeliest_of_macros(search).iter() {
            if is_only_one {
                self.follow(definition, search, found);
            } else if let Some(method) = self.callable(definition) {
                found.push(Target::new(Callee::Routine(method), search.receiver));
            }
        }
    }

    fn is_common(&mut self, name: Sym) -> bool {
        COMMON_CLASSES
            .iter()
            .any(|class| self.native(class.instances(), name).is_some_and(|signature| !signature.is_private))
    }
}

/// A core class that gives what most core classes give for the name, as for `to_s` and `size`.
fn stand_in(world: &World, name: Sym, count: u16) -> Option<Side> {
    let result_for = |&side: &Side| {
        let signature = world.resolver().method(side, side, name).filter(|signature| !signature.is_private)?;
        let counts = ArgumentCounts { count, ..ArgumentCounts::default() };
        // Versions of rbs list the overloads with and without a block in either order.
        let fitting = signature.overloads.iter().filter(|overload| overload.function.fits(counts));
        let overload = fitting.min_by_key(|overload| overload.block.is_none())?;
        let result = match overload.function.result() {
            Type::Class(class, _) => Type::class(*class),
            other => other.clone(),
        };
        Some((side, result))
    };
    let results: Vec<(Side, Type)> = world.library.declarers.get(&name)?.iter().filter_map(result_for).collect();
    let votes = |result: &Type| results.iter().filter(|(_, other)| other == result).count();
    let rank = |(side, result): &&(Side, Type)| {
        (votes(result), side.class == ClassId::STRING, side.class == ClassId::ARRAY, *side)
    };
    let (side, result) = results.iter().max_by_key(rank)?;
    let has_majority = 2 * votes(result) >= results.len();
    has_majority.then_some(*side)
}
