//! Turns the one declaration of the node kinds into the `Node` enum and a table that describes it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    /// Does one thing, and is a step in the control-flow graph.
    Statement,
    /// Gives a value to a statement.
    Operand,
    /// A node of the tree under `In`.
    Pattern,
    /// Has a meaning only within its parent.
    Part,
}

#[derive(Debug)]
pub struct KindSchema {
    pub name: &'static str,
    pub category: Category,
    pub doc: &'static str,
    pub fields: &'static [FieldSchema],
}

#[derive(Debug)]
pub struct FieldSchema {
    pub name: &'static str,
    pub rbs: &'static str,
}

macro_rules! nodes {
    ($($(#[doc = $doc:literal])* $category:ident $kind:ident { $($field:ident: $type:ty),* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Node {
            $($(#[doc = $doc])* $kind { $($field: $type),* },)*
        }

        /// A [`Node`] without its fields. As a number it is an index into [`KINDS`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            $($kind,)*
        }

        pub const KINDS: &[KindSchema] = &[$(KindSchema {
            name: stringify!($kind),
            category: Category::$category,
            doc: concat!($($doc),*),
            fields: &[$(FieldSchema { name: stringify!($field), rbs: <$type as FieldType>::RBS }),*],
        },)*];

        impl Node {
            pub fn kind(&self) -> Kind {
                match self {
                    $(Node::$kind { .. } => Kind::$kind,)*
                }
            }

            /// Visits the fields in the order of their declaration.
            #[inline]
            pub fn each_field(&self, mut visit: impl FnMut(Field)) {
                match *self {
                    $(Node::$kind { $($field),* } => { $(visit($field.field());)* })*
                }
            }

            /// A copy whose references went through `mapper`, in the order of their declaration.
            #[inline]
            pub fn map(&self, mapper: &mut impl Mapper) -> Node {
                match *self {
                    $(Node::$kind { $($field),* } => Node::$kind { $($field: $field.mapped(mapper)),* },)*
                }
            }
        }
    };
}

pub(crate) use nodes;
