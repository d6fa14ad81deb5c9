//! Everything that goals read, and that only edits change.

use crate::index::{Callable, Index, Method, Place, Topic, UnitId};
use crate::namespace::{Changes, Namespace};
use crate::outline::{Body, Call, Graph, Mark, Meaning, Outline, Require, Routine, Structure, Unit};
use crate::signatures::{Library, Resolver};
use crate::symbol::{ClassId, Side, Sym, Texts};
use ril_ir::{Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

#[derive(Default)]
pub struct World {
    /// By their absolute paths.
    pub files: BTreeMap<Vec<u8>, File>,
    units: Vec<Option<Arc<Loaded>>>,
    free: Vec<UnitId>,
    unit_ids: FxHashMap<Sym, UnitId>,
    pub index: Index,
    pub namespace: Arc<Namespace>,
    pub library: Arc<Library>,
    pub texts: Texts,
    pub contracts: Arc<ril_contracts::Contracts>,
    /// How many all units have.
    pub operations: usize,
    has_foreign_code: OnceLock<bool>,
    /// By `UnitId`.
    ranks: OnceLock<Vec<Rank>>,
}

#[derive(Clone)]
pub struct File {
    pub source: Arc<Source>,
    pub units: Vec<UnitId>,
    pub structure: Arc<Structure>,
    pub marks: Arc<Vec<Mark>>,
    pub requires: Arc<Vec<Require>>,
}

struct Loaded {
    unit: Unit,
    source: Arc<Source>,
    graph: OnceLock<Graph>,
}

/// Where a unit stands when files are in the order of their paths, and units in their order in the file.
#[derive(Clone, Copy, Default)]
struct Rank {
    file: u32,
    unit: UnitId,
}

/// A range of one file.
#[derive(Clone)]
pub struct Location {
    pub source: Arc<Source>,
    pub span: Span,
}

impl World {
    /// Puts the outline in the place of the file's old one, which it gives back.
    pub fn replace(&mut self, path: &[u8], outline: Option<Outline>, changed: &mut Vec<Topic>) -> Option<Outline> {
        let old = self.files.remove(path);
        self.has_foreign_code.take();
        self.ranks.take();
        let take = |&id: &UnitId| self.units[id as usize].take().map(|loaded| (id, Loaded::into_unit(loaded)));
        let old_units: Vec<(UnitId, Unit)> = old.iter().flat_map(|it| &it.units).filter_map(take).collect();
        self.operations -= old_units.iter().map(|it| it.1.body.ops.len()).sum::<usize>();
        self.operations += outline.iter().flat_map(|it| &it.units).map(|it| it.body.ops.len()).sum::<usize>();
        let mut left: FxHashMap<Sym, &(UnitId, Unit)> = old_units.iter().map(|it| (it.1.key, it)).collect();
        if let Some(Outline { source, units, structure, marks, requires, texts }) = outline {
            self.texts.merge(texts);
            let load = |unit: Unit| {
                let earlier = left.remove(&unit.key);
                let id = earlier.map(|it| it.0).or_else(|| self.free.pop()).unwrap_or(self.units.len() as UnitId);
                if earlier.is_none_or(|it| it.1.body != unit.body) {
                    self.index.replace(id, earlier.map(|it| &it.1.body), Some(&unit.body), changed);
                    changed.push(Topic::Unit(id));
                }
                self.unit_ids.insert(unit.key, id);
                self.units.resize_with(self.units.len().max(id as usize + 1), || None);
                self.units[id as usize] =
                    Some(Arc::new(Loaded { unit, source: source.clone(), graph: OnceLock::new() }));
                id
            };
            let units = units.into_iter().map(load).collect();
            self.files.insert(
                path.to_vec(),
                File { source, units, structure: structure.into(), marks: marks.into(), requires: requires.into() },
            );
        }
        for (key, (id, unit)) in left {
            self.index.replace(*id, Some(&unit.body), None, changed);
            changed.push(Topic::Unit(*id));
            self.unit_ids.remove(&key);
            self.free.push(*id);
        }
        let old = old?;
        Some(Outline {
            source: old.source,
            units: old_units.into_iter().map(|(_, unit)| unit).collect(),
            structure: Arc::unwrap_or_clone(old.structure),
            marks: Arc::unwrap_or_clone(old.marks),
            requires: Arc::unwrap_or_clone(old.requires),
            texts: Texts::default(),
        })
    }

    /// A copy that later edits do not touch. Its units are numbered from 0 in the order of their files' paths and of
    /// their places in the file, so it is the same for any order of loading and any history of edits.
    pub fn snapshot(&self) -> World {
        let ranks = self.ranks();
        let renumber = |id: UnitId| ranks[id as usize].unit;
        let mut files = self.files.clone();
        let mut units = Vec::with_capacity(self.unit_count());
        let mut unit_ids = FxHashMap::with_capacity_and_hasher(self.unit_count(), Default::default());
        for id in files.values_mut().flat_map(|file| &mut file.units) {
            units.push(self.units[*id as usize].clone());
            unit_ids.insert(self.unit(*id).key, renumber(*id));
            *id = renumber(*id);
        }
        World {
            files,
            units,
            free: Vec::new(),
            unit_ids,
            index: self.index.renumbered(renumber),
            namespace: self.namespace.clone(),
            library: self.library.clone(),
            texts: self.texts.clone(),
            contracts: self.contracts.clone(),
            operations: self.operations,
            has_foreign_code: self.has_foreign_code.clone(),
            ranks: OnceLock::new(),
        }
    }

    /// Resolves the classes and constants anew, from the files, the library and the contracts as they are now.
    pub fn rebuild_namespace(&mut self) -> Changes {
        let structures: Vec<&Structure> = self.files.values().map(|file| &*file.structure).collect();
        let namespace = Namespace::new(&structures, &self.library, &self.contracts, &self.texts);
        let changes = namespace.changes_since(&self.namespace);
        self.namespace = Arc::new(namespace);
        changes
    }

    fn ranks(&self) -> &[Rank] {
        self.ranks.get_or_init(|| {
            let mut ranks = vec![Rank::default(); self.units.len()];
            let mut next = 0;
            for (number, file) in self.files.values().enumerate() {
                for &id in &file.units {
                    ranks[id as usize] = Rank { file: number as u32, unit: next };
                    next += 1;
                }
            }
            ranks
        })
    }

    /// In a snapshot, the units are `0..unit_count()`.
    pub fn unit_count(&self) -> usize {
        self.units.len() - self.free.len()
    }

    /// The place of the unit's file among `files`.
    pub fn file_number(&self, unit: UnitId) -> u32 {
        self.ranks()[unit as usize].file
    }

    fn loaded(&self, id: UnitId) -> &Loaded {
        self.units[id as usize].as_ref().expect("the goals of a unit are wiped with it")
    }

    pub fn unit(&self, id: UnitId) -> &Unit {
        &self.loaded(id).unit
    }

    pub fn body(&self, id: UnitId) -> &Body {
        &self.unit(id).body
    }

    pub fn routine(&self, callable: Callable) -> &Routine {
        &self.body(callable.unit).routines[callable.routine as usize]
    }

    /// None if the operation is no call.
    pub fn call(&self, place: Place) -> Option<&Call> {
        self.body(place.unit).call(place.op)
    }

    /// All operations of the unit.
    pub fn places(&self, unit: UnitId) -> impl Iterator<Item = Place> + use<> {
        self.body(unit).ids().map(move |op| Place { unit, op })
    }

    /// None for a method of a single object, or of a class that is not known.
    pub fn owner(&self, method: &Method) -> Option<Side> {
        self.namespace.side_of(method.declaration.owner?)
    }

    pub fn graph(&self, id: UnitId) -> &Graph {
        self.loaded(id).graph.get_or_init(|| Graph::new(self.body(id)))
    }

    pub fn source(&self, id: UnitId) -> &Arc<Source> {
        &self.loaded(id).source
    }

    pub fn is_same_file(&self, one: UnitId, other: UnitId) -> bool {
        Arc::ptr_eq(self.source(one), self.source(other))
    }

    /// Sorts by how much of their paths they share with the unit, so that a pruned query has seen what matters most.
    /// Ties go by path and position, so the order depends neither on past edits nor on where the project lies.
    pub fn keep_nearest(&self, unit: UnitId, places: &mut Vec<Place>, count: usize) {
        let ranks = self.ranks();
        let own_path = &self.source(unit).path;
        let mut last_file = None;
        let mut shared_bytes = 0;
        let mut by_distance = Vec::with_capacity(places.len());
        for place in places.drain(..) {
            let rank = ranks[place.unit as usize];
            if last_file != Some(rank.file) {
                last_file = Some(rank.file);
                let path = &self.source(place.unit).path;
                shared_bytes = path.iter().zip(own_path).take_while(|(one, other)| one == other).count();
            }
            by_distance.push(((Reverse(shared_bytes), rank.unit), place));
        }
        if count < by_distance.len() {
            by_distance.select_nth_unstable(count);
            by_distance.truncate(count);
        }
        by_distance.sort_unstable();
        places.extend(by_distance.into_iter().map(|(_, place)| place));
    }

    pub fn unit_id(&self, key: Sym) -> Option<UnitId> {
        self.unit_ids.get(&key).copied()
    }

    pub fn callable(&self, meaning: Meaning) -> Option<Callable> {
        let Meaning::Routine(key, routine) = meaning else { return None };
        Some(Callable { unit: self.unit_id(key)?, routine })
    }

    /// Whether some file requires what is no file of the project.
    pub fn has_foreign_code(&self) -> bool {
        *self.has_foreign_code.get_or_init(|| {
            let stems = self.files.keys().filter_map(|it| it.strip_suffix(b".rb"));
            let features: FxHashSet<&[u8]> =
                stems.flat_map(|it| (0..it.len()).filter(|&at| it[at] == b'/').map(|at| &it[at + 1..])).collect();
            let is_own =
                |it: &Require| it.is_relative || features.contains(it.feature.trim_end_matches(".rb").as_bytes());
            !self.files.values().flat_map(|it| it.requires.iter()).all(is_own)
        })
    }

    pub fn locate(&self, unit: UnitId, span: Span) -> Location {
        Location { source: self.source(unit).clone(), span }
    }

    pub fn location(&self, place: Place) -> Location {
        self.locate(place.unit, self.unit(place.unit).spans[place.op as usize])
    }

    /// Where the name of one of the unit's declarations is written.
    pub fn name_location(&self, unit: UnitId, ordinal: usize) -> Location {
        self.locate(unit, self.unit(unit).name_spans[ordinal])
    }

    pub fn resolver(&self) -> Resolver<'_> {
        Resolver { library: &self.library, namespace: &self.namespace }
    }

    /// What `value.class.name` gives.
    pub fn class_name(&self, side: Side) -> String {
        let namespace = &self.namespace;
        let of_module = if namespace.is_module(side.class) { ClassId::MODULE } else { ClassId::CLASS };
        namespace.name(if side.singleton { of_module } else { side.class }).to_owned()
    }

    /// `Cart#total` or `Cart.build`.
    pub fn method_name(&self, side: Side, name: Sym) -> String {
        format!("{}{}{}", self.namespace.name(side.class), if side.singleton { '.' } else { '#' }, &self.texts[name])
    }
}

// Threads share a snapshot.
const _: fn(&World) -> &(dyn Send + Sync) = |world| world;

impl Loaded {
    /// It is copied only if a snapshot still holds it.
    fn into_unit(loaded: Arc<Self>) -> Unit {
        Arc::try_unwrap(loaded).map_or_else(|shared| shared.unit.clone(), |own| own.unit)
    }
}

impl Mark {
    pub fn place(self, file: &File) -> Place {
        Place { unit: file.units[self.unit as usize], op: self.op }
    }
}

impl Location {
    pub fn key(&self) -> (&[u8], Span) {
        (&self.source.path, self.span)
    }
}

/// As the command line spells it, with columns from 1.
impl std::fmt::Display for Location {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let position = self.source.position(self.span.start);
        write!(f, "{}:{}:{}", String::from_utf8_lossy(&self.source.path), position.line, position.column + 1)
    }
}
