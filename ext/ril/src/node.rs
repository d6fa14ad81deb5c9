//! `RIL::Node` and its subclasses, which are made from the declaration of the kinds.

use crate::errors::guarded;
use crate::program::{Program, Shared};
use crate::records::record;
use crate::reply::array_of;
use crate::scope::Scope;
use crate::values::{encoded, literal, location, symbol};
use magnus::prelude::*;
use magnus::value::{Lazy, Opaque};
use magnus::{DataType, DataTypeFunctions, Error, RArray, RClass, RModule, RString, Ruby, TypedData, Value};
use magnus::{function, method, typed_data::DataTypeBuilder};
use ril_flow::exposed_variables;
use ril_ir::{Category, Field, Id, KINDS, KindSchema, Layout};
use std::sync::{Arc, OnceLock};

/// A handle, made when Ruby asks for the node. It keeps its program alive.
pub struct Node {
    pub file: Arc<Shared>,
    pub id: Id,
}

/// The class of each kind.
static CLASSES: OnceLock<Vec<Opaque<RClass>>> = OnceLock::new();

impl DataTypeFunctions for Node {}

// SAFETY: the classes all descend from `RIL::Node`, which has no allocator, and a handle holds no Ruby value.
unsafe impl TypedData for Node {
    fn class(ruby: &Ruby) -> RClass {
        static CLASS: Lazy<RClass> = Lazy::new(|ruby| ruby.eval("RIL::Node").expect("`define` makes the class"));
        ruby.get_inner(&CLASS)
    }

    fn data_type() -> &'static DataType {
        static DATA_TYPE: DataType =
            DataTypeBuilder::<Node>::new(c"RIL::Node").free_immediately().wb_protected().build();
        &DATA_TYPE
    }

    fn class_for(ruby: &Ruby, node: &Self) -> RClass {
        CLASSES.get().map_or_else(|| Self::class(ruby), |classes| ruby.get_inner(classes[node.data().kind() as usize]))
    }
}

pub fn define(ruby: &Ruby, ril: RModule, native: RModule) -> Result<(), Error> {
    let class = ril.define_class("Node", ruby.class_object())?;
    class.undef_default_alloc_func();
    class.define_method("program", method!(|it: &Node| Program(it.file.clone()), 0))?;
    class
        .define_method("scope", method!(|it: &Node| Scope { file: it.file.clone(), id: it.ir().scope_of(it.id) }, 0))?;
    class.define_method("parent", method!(|it: &Node| it.other(it.ir().parent(it.id)), 0))?;
    class.define_method("statement", method!(|it: &Node| it.other(it.statement()), 0))?;
    class.define_method("children", method!(Node::children, 0))?;
    class.define_method("line", method!(|it: &Node| it.ir().source.line(it.ir().span(it.id).start), 0))?;
    class.define_method(
        "location",
        method!(|ruby: &Ruby, it: &Node| location(ruby, &it.ir().source, it.ir().span(it.id)), 0),
    )?;
    class.define_method("source", method!(Node::source, 0))?;
    class.define_method("reads", method!(|ruby: &Ruby, it: &Node| it.variables(ruby, false), 0))?;
    class.define_method("writes", method!(|ruby: &Ruby, it: &Node| it.variables(ruby, true), 0))?;
    class.define_method("to_s", method!(|ruby: &Ruby, it: &Node| it.print(ruby, ril_ir::to_text), 0))?;
    class.define_method("to_ruby", method!(Node::print_ruby, 0))?;
    class.define_method("==", method!(Node::equals, 1))?;
    class.define_method("eql?", method!(Node::equals, 1))?;
    class
        .define_method("hash", method!(|it: &Node| (Arc::as_ptr(&it.file) as usize >> 4) ^ (it.id.index() << 20), 0))?;
    crate::deconstruct::define(ruby, class)?;
    let classes =
        KINDS.iter().map(|kind| define_kind(ruby, ril, class, kind).map(Opaque::from)).collect::<Result<_, _>>()?;
    CLASSES.get_or_init(|| classes);
    let local: RClass = ril.const_get("Local")?;
    local.define_method("temporary?", method!(|it: &Node| it.ir().temporary(it.id).is_some(), 0))?;
    local.define_method(
        "origin",
        method!(|it: &Node| it.other(it.ir().temporary(it.id).and_then(|t| it.ir().origin(t))), 0),
    )?;
    native.define_singleton_method("kinds", function!(kinds, 0))?;
    native.define_singleton_method("resolve", function!(|it: &Node| Node::new(&it.file, it.ir().resolve(it.id)), 1))?;
    native.define_singleton_method("headline", function!(|it: &Node| ril_ir::headline(it.ir(), it.id), 1))?;
    native.define_singleton_method("descendants", function!(descendants, 3))
}

fn define_kind(ruby: &Ruby, ril: RModule, node: RClass, kind: &KindSchema) -> Result<RClass, Error> {
    let superclass = match kind.category {
        Category::Part => node,
        category => ril.define_class(format!("{category:?}").as_str(), node)?,
    };
    let class = ril.define_class(kind.name, superclass)?;
    ruby.gc_register_mark_object(class);
    for (index, schema) in kind.fields.iter().enumerate() {
        macro_rules! define_reader {
            ($($index:literal)*) => {
                match index {
                    $($index => {
                        let reader = method!(|ruby: &Ruby, node: &Node| node.field(ruby, $index), 0);
                        class.define_method(schema.name, reader)
                    })*
                    _ => unreachable!("no kind has more fields"),
                }
            };
        }
        define_reader!(0 1 2 3 4 5 6 7)?;
    }
    Ok(class)
}

impl Node {
    pub fn new(file: &Arc<Shared>, id: Id) -> Self {
        Self { file: file.clone(), id }
    }

    pub fn all(ruby: &Ruby, file: &Arc<Shared>, ids: &[Id]) -> RArray {
        ruby.ary_from_iter(ids.iter().map(|&id| Self::new(file, id)))
    }

    pub fn other(&self, id: Option<Id>) -> Option<Self> {
        id.map(|id| Self::new(&self.file, id))
    }

    pub fn ir(&self) -> &ril_ir::Program {
        &self.file.program
    }

    fn data(&self) -> &ril_ir::Node {
        &self.ir()[self.id]
    }

    /// The node itself if it is a statement, or else the innermost one around it.
    pub fn statement(&self) -> Option<Id> {
        std::iter::once(self.id).chain(self.ir().ancestors(self.id)).find(|&id| self.ir()[id].is_statement())
    }

    pub fn field(&self, ruby: &Ruby, index: usize) -> Result<Value, Error> {
        let program = self.ir();
        Ok(match self.data().field(index).unwrap_or(Field::Node(None)) {
            Field::Node(id) => ruby.into_value(self.other(id)),
            Field::Nodes(list) => Self::all(ruby, &self.file, &program[list]).as_value(),
            Field::Name(name) => self.file.symbol(ruby, name),
            Field::Word(word) => symbol(ruby, word),
            Field::Flag(flag) => ruby.into_value(flag),
            Field::Value(value) => literal(ruby, program, value)?,
            Field::Var(variable) => self.file.symbol(ruby, program[variable].name),
            Field::Vars(list) => self.file.variable_names(ruby, &program[list]).as_value(),
            Field::Span(span) => location(ruby, &program.source, span)?,
        })
    }

    fn children(ruby: &Ruby, it: &Self) -> RArray {
        ruby.ary_from_iter(it.ir().children(it.id).map(|id| Self::new(&it.file, id)))
    }

    fn source(ruby: &Ruby, it: &Self) -> RString {
        encoded(ruby, &it.ir().source, it.ir().source.slice(it.ir().span(it.id)))
    }

    fn variables(&self, ruby: &Ruby, written: bool) -> RArray {
        let program = self.ir();
        let mut variables = if written { program.writes(self.id) } else { program.reads(self.id) };
        variables.extend(program.local(self.id).filter(|_| program.is_stored(self.id) == written));
        variables.extend(exposed_variables(program, self.id));
        self.file.variable_names(ruby, &variables)
    }

    fn print(&self, ruby: &Ruby, printer: fn(&ril_ir::Program, Id) -> Vec<u8>) -> Result<RString, Error> {
        Ok(encoded(ruby, &self.ir().source, &guarded(ruby, self.ir(), || printer(self.ir(), self.id))?))
    }

    fn print_ruby(ruby: &Ruby, it: &Self) -> Result<RString, Error> {
        it.print(ruby, |program, id| ril_ir::to_ruby(program, id, Layout::Indented))
    }

    fn equals(ruby: &Ruby, it: &Self, other: Value) -> bool {
        other.is_kind_of(Self::class(ruby))
            && <&Self>::try_convert(other).is_ok_and(|other| it.id == other.id && Arc::ptr_eq(&it.file, &other.file))
    }
}

/// The kinds, in the order of the bits of a mask.
fn kinds(ruby: &Ruby) -> Result<RArray, Error> {
    let classes = CLASSES.get().expect("`define` runs first");
    array_of(ruby, KINDS.iter().zip(classes), |(kind, &class)| {
        let fields = array_of(ruby, kind.fields, |field| {
            record!(ruby, NodeField { name: symbol(ruby, field.name), rbs: field.rbs })
        })?;
        record!(ruby, NodeKind { name: kind.name, node_class: ruby.get_inner(class), doc: kind.doc, fields: fields })
    })
}

/// The descendants whose kinds are in the mask, in pre-order. When `outermost`, not those within one another.
fn descendants(ruby: &Ruby, node: &Node, mask: u64, outermost: bool) -> RArray {
    let (program, end) = (node.ir(), node.ir().end(node.id));
    let mut next = Id::new(node.id.index() + 1);
    ruby.ary_from_iter(std::iter::from_fn(|| {
        let found = (next.index()..end.index()).map(Id::new).find(|&id| mask >> program[id].kind() as u32 & 1 == 1)?;
        next = if outermost { program.end(found) } else { Id::new(found.index() + 1) };
        Some(Node::new(&node.file, found))
    }))
}
