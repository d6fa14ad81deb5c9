//! Copies the tree of the ruby-rbs parser, which cannot leave its thread, into plain data.

use super::*;
use crate::symbol::sym;
use ruby_rbs::node::{self as rbs, Node, NodeList};

/// The parser recurses without a limit of its own.
const MAX_NESTING: usize = 200;

pub fn parse_file(text: &str) -> Result<Signatures, String> {
    let mut depth = 0_usize;
    for line in text.lines().filter(|it| !it.trim_start().starts_with('#')) {
        for byte in line.bytes() {
            depth = (depth + usize::from(b"([{".contains(&byte))).saturating_sub(usize::from(b")]}".contains(&byte)));
            if depth > MAX_NESTING {
                return Err("a type is nested too deeply".into());
            }
        }
    }
    if text.contains('\0') {
        return Err("the file holds a NUL byte".into());
    }
    let mut reader = Reader { found: Signatures::default(), context: Vec::new() };
    // The lexer may look at the byte after the end.
    let padded = format!("{text}\n\0");
    rbs::parse(&padded[..padded.len() - 1])?.declarations().iter().for_each(|it| reader.declaration(it));
    Ok(reader.found)
}

/// The type of one method, such as `(Integer) -> String`.
pub fn parse_overloads(text: &str, texts: &mut Texts) -> Option<Arc<[Overload]>> {
    let mut found = parse_file(&format!("class A\ndef a: {text}\nend")).ok()?;
    texts.merge(found.texts);
    if let Member::Method { overloads, .. } = found.modules.pop()?.members.pop()?.2 { Some(overloads) } else { None }
}

struct Reader {
    found: Signatures,
    context: Vec<Sym>,
}

impl Reader {
    fn declaration(&mut self, node: Node) {
        match node {
            Node::Class(it) => {
                let superclass = it.super_class().map(|it| self.named(it.name(), it.args()));
                self.module(Form::Class, it.name(), it.type_params(), superclass, it.members());
            }
            Node::Module(it) => self.module(Form::Module, it.name(), it.type_params(), None, it.members()),
            Node::Interface(it) => self.module(Form::Interface, it.name(), it.type_params(), None, it.members()),
            Node::TypeAlias(it) => {
                let alias = (self.full_name(it.name()), self.parameters(it.type_params()), self.read(it.type_()));
                self.found.aliases.push(alias);
            }
            Node::Constant(it) => {
                let constant = (self.full_name(it.name()), self.read(it.type_()));
                self.found.values.push(constant);
            }
            Node::Global(it) => {
                let global = (vec![self.name(it.name())], self.read(it.type_()));
                self.found.values.push(global);
            }
            _ => {}
        }
    }

    fn module(
        &mut self,
        form: Form,
        name: rbs::TypeNameNode,
        parameters: NodeList,
        superclass: Option<Type>,
        members: NodeList,
    ) {
        let (names, parameters) = (self.full_name(name), self.parameters(parameters));
        let outer = std::mem::replace(&mut self.context, names.clone());
        let mut declared = Declared { names, form, parameters, superclass, mixins: Vec::new(), members: Vec::new() };
        let (at, mut is_private) = (self.found.modules.len(), false);
        members.iter().for_each(|member| self.member(member, &mut declared, &mut is_private));
        self.context = outer;
        self.found.modules.insert(at, declared);
    }

    fn member(&mut self, node: Node, declared: &mut Declared, is_private: &mut bool) {
        use rbs::{AttributeKind, MethodDefinitionKind as Kind};
        macro_rules! attribute {
            ($it:ident, $($writes:literal),*) => {{
                let (name, held, singleton) = ($it.name().to_string(), self.read($it.type_()), $it.kind() == AttributeKind::Singleton);
                declared.members.push((self.found.texts.add(&format!("@{name}")), singleton, Member::Variable(held.clone())));
                $(declared.members.push((self.found.texts.add(&format!("{name}{}", if $writes { "=" } else { "" })), singleton, accessor(&held, $writes)));)*
            }};
        }
        match node {
            Node::MethodDefinition(it) => {
                let overloads = it.overloads().iter().filter_map(|it| self.overload(it)).collect::<Arc<[_]>>();
                let is_hidden = *is_private || it.visibility() == rbs::MethodDefinitionVisibility::Private;
                let (name, kind) = (self.name(it.name()), it.kind());
                let method = |is_private| Member::Method {
                    overloads: overloads.clone(),
                    is_private,
                    extends_earlier: it.overloading(),
                };
                declared.members.extend(
                    (kind != Kind::Singleton).then(|| (name, false, method(is_hidden || kind != Kind::Instance))),
                );
                declared.members.extend((kind != Kind::Instance).then(|| (name, true, method(false))));
            }
            Node::Alias(it) => {
                let alias = Member::Alias(self.name(it.old_name()));
                declared.members.push((self.name(it.new_name()), it.kind() == rbs::AliasKind::Singleton, alias));
            }
            Node::AttrReader(it) => attribute!(it, false),
            Node::AttrWriter(it) => attribute!(it, true),
            Node::AttrAccessor(it) => attribute!(it, false, true),
            Node::InstanceVariable(it) => {
                declared.members.push((self.name(it.name()), false, Member::Variable(self.read(it.type_()))))
            }
            Node::ClassInstanceVariable(it) => {
                declared.members.push((self.name(it.name()), true, Member::Variable(self.read(it.type_()))))
            }
            Node::Include(it) => declared.mixins.push((Mixing::Include, self.named(it.name(), it.args()))),
            Node::Prepend(it) => declared.mixins.push((Mixing::Prepend, self.named(it.name(), it.args()))),
            Node::Extend(it) => declared.mixins.push((Mixing::Extend, self.named(it.name(), it.args()))),
            Node::Private(_) | Node::Public(_) => *is_private = matches!(node, Node::Private(_)),
            other => self.declaration(other),
        }
    }

    fn overload(&mut self, node: Node) -> Option<Overload> {
        let Node::MethodDefinitionOverload(overload) = node else { return None };
        let Node::MethodType(it) = overload.method_type() else { return None };
        let block = it.block().map(|block| (self.function(block.type_()), block.required()));
        Some(Overload { variables: self.parameters(it.type_params()), function: self.function(it.type_()), block })
    }

    fn function(&mut self, node: Node) -> Function {
        let Node::FunctionType(it) = node else {
            let result =
                if let Node::UntypedFunctionType(it) = node { Some(self.read(it.return_type())) } else { None };
            return Function { rest: Some(Type::Any), result, ..Function::default() };
        };
        let mut keywords = Vec::new();
        for (hash, is_required) in [(it.required_keywords(), true), (it.optional_keywords(), false)] {
            for (key, value) in hash.iter() {
                keywords.extend(if let Node::Symbol(key) = key {
                    Some((self.name(key), self.read(value), is_required))
                } else {
                    None
                });
            }
        }
        Function {
            required: self.all(it.required_positionals()),
            optional: self.all(it.optional_positionals()),
            rest: it.rest_positionals().map(|it| self.read(it)),
            trailing: self.all(it.trailing_positionals()),
            keywords,
            keyword_rest: it.rest_keywords().map(|it| self.read(it)),
            result: Some(self.read(it.return_type())),
        }
    }

    fn read(&mut self, node: Node) -> Type {
        match node {
            Node::FunctionParam(it) => self.read(it.type_()),
            Node::RecordFieldType(it) => self.read(it.type_()),
            Node::ClassInstanceType(it) => self.named(it.name(), it.args()),
            Node::InterfaceType(it) => self.named(it.name(), it.args()),
            Node::AliasType(it) => self.named(it.name(), it.args()),
            Node::ClassSingletonType(it) => Type::NamedSingleton(Arc::new(self.path(it.name()))),
            Node::VariableType(it) => Type::Variable(self.name(it.name())),
            Node::UnionType(it) => Type::Union(self.all(it.types()).into()),
            Node::TupleType(it) => Type::Tuple(self.all(it.types()).into()),
            Node::IntersectionType(it) => it.types().iter().next().map_or(Type::Any, |it| self.read(it)),
            Node::OptionalType(it) => Type::Union([self.read(it.type_()), Type::class(ClassId::NIL)].into()),
            Node::RecordType(it) => {
                let values = it.all_fields().iter().map(|(_, value)| self.read(value)).collect();
                Type::Class(ClassId::HASH, [Type::class(ClassId::SYMBOL), Type::Union(values)].into())
            }
            Node::LiteralType(it) => match it.literal() {
                Node::Bool(it) => Type::class(if it.value() { ClassId::TRUE } else { ClassId::FALSE }),
                Node::Integer(_) => Type::Literal(ClassId::INTEGER),
                Node::Symbol(_) => Type::Literal(ClassId::SYMBOL),
                _ => Type::Literal(ClassId::STRING),
            },
            Node::BoolType(_) => Type::Union([Type::class(ClassId::TRUE), Type::class(ClassId::FALSE)].into()),
            Node::NilType(_) => Type::class(ClassId::NIL),
            Node::ProcType(_) => Type::class(ClassId::PROC),
            Node::BottomType(_) => Type::Bottom,
            Node::SelfType(_) => Type::Receiver,
            Node::InstanceType(_) => Type::OwnInstance,
            Node::ClassType(_) => Type::OwnClass,
            _ => Type::Any,
        }
    }

    fn all(&mut self, nodes: NodeList) -> Vec<Type> {
        nodes.iter().map(|it| self.read(it)).collect()
    }

    fn named(&mut self, name: rbs::TypeNameNode, arguments: NodeList) -> Type {
        Type::Named(Arc::new(self.path(name)), self.all(arguments).into())
    }

    fn path(&mut self, name: rbs::TypeNameNode) -> Path {
        let outer =
            name.namespace().path().iter().filter_map(|it| if let Node::Symbol(it) = it { Some(it) } else { None });
        Path {
            absolute: name.namespace().absolute(),
            names: outer.chain([name.name()]).map(|it| self.name(it)).collect(),
        }
    }

    fn full_name(&mut self, name: rbs::TypeNameNode) -> Vec<Sym> {
        let path = self.path(name);
        if path.absolute { path.names } else { [&self.context[..], &path.names].concat() }
    }

    fn parameters(&mut self, nodes: NodeList) -> Vec<Sym> {
        nodes.iter().map(|it| if let Node::TypeParam(it) = it { self.name(it.name()) } else { sym("") }).collect()
    }

    fn name(&mut self, symbol: rbs::SymbolNode) -> Sym {
        self.found.texts.add(&String::from_utf8_lossy(symbol.as_bytes()))
    }
}

fn accessor(held: &Type, writes: bool) -> Member {
    let function = Function {
        required: writes.then(|| held.clone()).into_iter().collect(),
        result: Some(held.clone()),
        ..Function::default()
    };
    Member::Method {
        overloads: [Overload { variables: Vec::new(), function, block: None }].into(),
        is_private: false,
        extends_earlier: false,
    }
}
