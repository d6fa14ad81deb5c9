//! Which of the many namesakes in libraries a call on an unknown receiver is likely to run.

use super::responders::Search;
use super::*;
use ril_index::index::ArgumentCounts;
use ril_index::outline::name_of_value;
use ril_index::signatures::Origin;
use ril_index::symbol::sym;
use smallvec::SmallVec;

/// How many of the other methods that are called on the receiver are looked for.
const MAX_COMPARED: usize = 8;
/// A shorter name of a variable fits too many classes.
const MIN_TELLING_NAME: usize = 3;
/// So many may fit equally well, and so many of those may also take the arguments.
const MAX_EQUALS: usize = 8;
const MAX_LIKELIEST: usize = 4;
const MAX_LIKELIEST_OF_MACROS: usize = 2;

/// What the text says of a call and its receiver.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Clues {
    name: Sym,
    wants_macro_methods: bool,
    may_be_private: bool,
    counts: ArgumentCounts,
    /// Of the other methods that are called on the receiver.
    other_names: SmallVec<[Sym; MAX_COMPARED]>,
    /// Or the parameter or the method from which the receiver comes.
    variable: Option<Sym>,
}

/// How well a class fits the receiver. An earlier field weighs more than all later ones.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Likeness {
    /// How many of the other methods that are called on the receiver it has.
    shared_methods: usize,
    /// It is the project's, or the project names the library's outermost module.
    is_known_to_project: bool,
    /// It is named like the variable, as `Line::Fragment` is like `fragment`.
    is_namesake: bool,
}

impl Solver<'_> {
    /// Those that fit best and take the arguments. None if they are too many.
    pub(super) fn likeliest(&mut self, search: Search) -> Arc<[Definition]> {
        let clues = self.clues(search, false);
        self.once_if_solving_all(&self.tables.shortcuts.likeliest, clues.clone(), |this| this.best_fits(&clues).into())
    }

    /// A few of those of macros that fit best. Their namesakes mostly give the same, as columns of one name do.
    pub(super) fn likeliest_of_macros(&mut self, search: Search) -> Arc<[Definition]> {
        let clues = self.clues(search, true);
        self.once_if_solving_all(&self.tables.shortcuts.likeliest, clues.clone(), |this| {
            let ranked = this.ranked(&clues);
            let best = ranked.iter().take_while(|(likeness, _)| *likeness == ranked[0].0);
            best.take(MAX_LIKELIEST_OF_MACROS).map(|&(_, definition)| definition).collect()
        })
    }

    /// Those of the definitions that fit the receiver of the call best.
    pub fn likeliest_among(&mut self, site: Place, declarations: &[DeclarationId]) -> Vec<DeclarationId> {
        let call = self.call(site);
        let clues = self.clues(Search::new(UNKNOWN, call.name, site, call.may_be_private), false);
        let mut ranked = Vec::new();
        for definition in self.definitions(call.name).all().filter(|definition| declarations.contains(&definition.id()))
        {
            let fits = self.callable(definition).is_none_or(|method| self.accepts_counts(method, clues.counts));
            let likeness = definition.side.map(|side| self.likeness(&clues, side)).unwrap_or_default();
            ranked.push(((fits, likeness), definition.id()));
        }
        let best = ranked.iter().map(|&(rank, _)| rank).max();
        ranked.into_iter().filter(|&(rank, _)| Some(rank) == best).map(|(_, declaration)| declaration).collect()
    }

    fn clues(&mut self, search: Search, wants_macro_methods: bool) -> Clues {
        let (world, body, call) = (self.world, self.body(search.place.unit), self.call(search.place));
        let called = world.ducks(search.place.unit).called_on(body, call.receiver).iter().copied();
        Clues {
            name: search.name,
            wants_macro_methods,
            may_be_private: search.may_be_private,
            counts: ArgumentCounts::of(call, 0),
            other_names: called.filter(|&name| name != search.name).take(MAX_COMPARED).collect(),
            variable: name_of_value(body, call.receiver),
        }
    }

    /// The likeliest first.
    fn ranked(&mut self, clues: &Clues) -> Vec<(Likeness, Definition)> {
        let mut ranked: Vec<(Likeness, Definition)> = Vec::new();
        for &definition in self.definitions(clues.name).all() {
            let is_wanted = definition.is_of_macro == clues.wants_macro_methods;
            if is_wanted && (clues.may_be_private || !definition.is_private) {
                let likeness = definition.side.map(|side| self.likeness(clues, side));
                ranked.push((likeness.unwrap_or_default(), definition));
            }
        }
        ranked.sort_by_key(|&(likeness, definition)| (std::cmp::Reverse(likeness), definition.key));
        ranked
    }

    fn best_fits(&mut self, clues: &Clues) -> Vec<Definition> {
        let ranked = self.ranked(clues);
        for equals in ranked.chunk_by(|(one, _), (next, _)| one == next) {
            if equals.len() > MAX_EQUALS {
                break;
            }
            let mut fitting: Vec<Definition> = equals.iter().map(|&(_, definition)| definition).collect();
            fitting.retain(|fit| self.callable(fit).is_none_or(|method| self.accepts_counts(method, clues.counts)));
            if !fitting.is_empty() {
                return if fitting.len() <= MAX_LIKELIEST { fitting } else { Vec::new() };
            }
        }
        Vec::new()
    }

    fn likeness(&mut self, clues: &Clues, side: Side) -> Likeness {
        let world = self.world;
        // A module that a macro has made within a class stands for that class.
        let generated =
            world.namespace.classes.get(&side.class).filter(|class| class.signature == Some(Origin::Generated));
        let holder = generated.filter(|class| class.is_module && !class.is_in_source).map(|class| class.parent);
        let side = Side { class: holder.unwrap_or(side.class), ..side };
        let variable = clues.variable.map_or("", |name| &world.texts[name]);
        Likeness {
            shared_methods: clues.other_names.iter().filter(|&&name| self.may_have(side, name)).count(),
            is_known_to_project: self.is_known_to_project(side.class),
            is_namesake: is_named_like(world.namespace.name(side.class), variable),
        }
    }

    /// Whether some object that has the methods of the side has one of this name too.
    fn may_have(&mut self, side: Side, name: Sym) -> bool {
        if !self.lookup(side, name).providers.is_empty() {
            return true;
        }
        let is_shared_by_all = self.world.namespace.is_a(ClassId::OBJECT.itself(), side);
        if is_shared_by_all {
            return false;
        }
        let family = self.family(side, false);
        self.definitions(name).sides().any(|owner| family.sides.contains(&owner))
    }

    fn is_known_to_project(&mut self, class: ClassId) -> bool {
        let namespace = &self.world.namespace;
        let outermost = namespace.outward(class).last().unwrap_or(class);
        let name = sym(namespace.name(outermost));
        !self.project_entries(Topic::Reads(name)).is_empty() || !self.project_entries(Topic::Writes(name)).is_empty()
    }
}

/// Whether the last word of the variable stands in the last name of the class.
fn is_named_like(class: &str, variable: &str) -> bool {
    let word = variable.rsplit(['@', '_']).next().unwrap_or_default().as_bytes();
    let last_name = class.rsplit(':').next().unwrap_or_default().as_bytes();
    word.len() >= MIN_TELLING_NAME && last_name.windows(word.len()).any(|part| part.eq_ignore_ascii_case(word))
}
