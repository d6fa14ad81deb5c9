//! Everything that goals read, and that only edits change.

use crate::index::{Callable, Index, Place, Topic, UnitId};
use crate::namespace::Namespace;
use crate::outline::{Body, Graph, Mark, Meaning, Outline, Require, Structure, Unit};
use crate::signatures::{Library, Resolver};
use crate::symbol::{ClassId, Side, Sym, Texts};
use ril_ir::{Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Default)]
pub struct World {
    /// By their absolute paths.
    pub files: BTreeMap<Vec<u8>, File>,
    units: Vec<Option<Loaded>>,
    free: Vec<UnitId>,
    unit_ids: FxHashMap<Sym, UnitId>,
    pub index: Index,
    pub namespace: Namespace,
    pub library: Library,
    pub texts: Texts,
    pub contracts: ril_contracts::Contracts,
    /// How many all units have.
    pub operations: usize,
    has_foreign_code: OnceCell<bool>,
}

pub struct File {
    pub source: Arc<Source>,
    pub units: Vec<UnitId>,
    pub structure: Structure,
    pub marks: Vec<Mark>,
    pub requires: Vec<Require>,
}

struct Loaded {
    unit: Unit,
    source: Arc<Source>,
    graph: OnceCell<Graph>,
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
        let take = |&id: &UnitId| self.units[id as usize].take().map(|it| (id, it.unit));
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
                self.units[id as usize] = Some(Loaded { unit, source: source.clone(), graph: OnceCell::new() });
                id
            };
            let units = units.into_iter().map(load).collect();
            self.files.insert(path.to_vec(), File { source, units, structure, marks, requires });
        }
        for (key, (id, unit)) in left {
            self.index.replace(*id, Some(&unit.body), None, changed);
            changed.push(Topic::Unit(*id));
            self.unit_ids.remove(&key);
            self.free.push(*id);
        }
        let (File { source, structure, marks, requires, .. }, units) =
            (old?, old_units.into_iter().map(|it| it.1).collect());
        Some(Outline { source, units, structure, marks, requires, texts: Texts::default() })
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
    /// The order does not depend on past edits.
    pub fn keep_nearest(&self, unit: UnitId, places: &mut Vec<Place>, count: usize) {
        let (own, mut last) = (&self.source(unit).path, (std::ptr::null(), 0));
        places.sort_by_cached_key(|it| {
            let other = self.loaded(it.unit);
            if last.0 != Arc::as_ptr(&other.source) {
                last =
                    (Arc::as_ptr(&other.source), other.source.path.iter().zip(own).take_while(|(a, b)| a == b).count());
            }
            (std::cmp::Reverse(last.1), other.unit.key, it.op)
        });
        places.truncate(count);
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
            !self.files.values().flat_map(|it| &it.requires).all(is_own)
        })
    }

    pub fn locate(&self, unit: UnitId, span: Span) -> Location {
        Location { source: self.source(unit).clone(), span }
    }

    pub fn location(&self, place: Place) -> Location {
        self.locate(place.unit, self.unit(place.unit).spans[place.op as usize])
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
