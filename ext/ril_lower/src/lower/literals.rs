//! Operands: variables, literals, collections and interpolation.

use super::Lowerer;
use super::destination::Dest;
use super::order::Holds;
use crate::Error;
use crate::syntax::{span, span_of};
use lib_ruby_parser::{Loc, Node as Syntax};
use ril_ir::{CallForm, Heredoc, Id, Kind, List, Name, Node, Span, Value};
use smallvec::SmallVec;

pub(super) type Ids = SmallVec<[Id; 4]>;

/// The parts of an interpolation so far.
#[derive(Default)]
struct Parts {
    done: Ids,
    text: Vec<u8>,
    unicode: bool,
    is_dynamic: bool,
    /// Each part keeps its statements to itself.
    once: bool,
    /// The `to_s` calls that no effect has followed yet.
    conversions: Ids,
}

impl Lowerer<'_, '_> {
    pub(super) fn plain_operand(&mut self, node: &Syntax, at: Span) -> Id {
        use Syntax as S;
        let operand = match node {
            S::Lvar(it) => {
                return self.known_local(&it.name, at).unwrap_or_else(|| {
                    // lib-ruby-parser takes a `_1` in a method within a block for a parameter of that block.
                    self.may_be_misread = true;
                    self.local(&it.name, at)
                });
            }
            S::ForwardedArgs(_) => return self.local("...", at),
            S::Ivar(it) => Node::InstanceVariable { name: self.ir.names.intern(&it.name) },
            S::Cvar(it) => Node::ClassVariable { name: self.ir.names.intern(&it.name) },
            S::Gvar(it) => Node::GlobalVariable { name: self.ir.names.intern(&it.name) },
            S::BackRef(it) => Node::GlobalVariable { name: self.ir.names.intern(&it.name) },
            S::NthRef(it) => Node::GlobalVariable { name: self.ir.names.intern(&format!("${}", it.name)) },
            S::Const(it) => {
                // lib-ruby-parser takes the `_name` of `{ _name: }` for a constant.
                self.may_be_misread |= !it.name.starts_with(char::is_uppercase);
                return self.constant(it.scope.as_deref(), &it.name, at);
            }
            S::Self_(_) => Node::SelfValue {},
            S::Dstr(it) => return self.string(&it.parts, false, at),
            S::Dsym(it) => return self.string(&it.parts, true, at),
            S::Heredoc(it) => return self.heredoc(&it.parts, it.heredoc_body_l, at),
            S::Regexp(it) => self.regexp(&it.parts, at),
            S::Array(it) => Node::ArrayLiteral { elements: self.settled_items(&it.elements) },
            S::Hash(it) => Node::HashLiteral { entries: self.settled_items(&it.pairs) },
            S::Kwargs(it) => Node::HashLiteral { entries: self.settled_items(&it.pairs) },
            S::Irange(it) => self.range(it.left.as_deref(), it.right.as_deref(), false),
            S::Erange(it) => self.range(it.left.as_deref(), it.right.as_deref(), true),
            _ => Node::Literal { value: self.value(node, at) },
        };
        self.ir.add(operand, at)
    }

    fn value(&mut self, node: &Syntax, at: Span) -> Value {
        use Syntax as S;
        let unicode = self.tree.unicode.contains(&(at.start as usize));
        match node {
            S::Nil(_) => Value::Nil,
            S::True(_) => Value::True,
            S::False(_) => Value::False,
            S::File(_) => Value::File,
            S::Encoding(_) => Value::Encoding,
            S::Line(_) => Value::Integer(self.ir.names.intern(&self.source.line(at.start).to_string())),
            S::Int(_) => Value::Integer(self.number(at)),
            S::Float(_) => Value::Float(self.number(at)),
            S::Rational(_) => Value::Rational(self.number(at)),
            S::Complex(_) => Value::Imaginary(self.number(at)),
            S::Str(it) => Value::String(self.ir.text(&it.value.raw, unicode)),
            S::Sym(it) => Value::Symbol(self.ir.text(&it.name.raw, unicode)),
            _ => {
                let message = format!("ril does not expect `{}` here", node.str_type());
                self.error.get_or_insert_with(|| Error::syntax(self.source, at, message));
                Value::Nil
            }
        }
    }

    fn number(&mut self, at: Span) -> Name {
        self.ir.names.intern(self.source.text(at).trim_start_matches('+'))
    }

    pub(super) fn symbol(&mut self, name: &str, at: Span) -> Id {
        let bytes = self.source.encoding.encode(name).unwrap_or(name.as_bytes().into());
        let text = self.ir.text(&bytes, false);
        self.literal(Value::Symbol(text), at)
    }

    pub(super) fn constant(&mut self, scope: Option<&Syntax>, name: &str, at: Span) -> Id {
        let absolute = matches!(scope, Some(Syntax::Cbase(_)));
        let namespace = scope.filter(|_| !absolute).map(|scope| self.operand(scope));
        let name = self.ir.names.intern(name);
        self.ir.add(Node::Constant { namespace, name, absolute }, at)
    }

    fn range(&mut self, from: Option<&Syntax>, to: Option<&Syntax>, exclusive: bool) -> Node {
        let mut holds = Holds::new();
        let [from, to] = [from, to].map(|end| end.map(|end| self.held_operand(end, &mut holds)));
        self.settle(holds);
        Node::RangeLiteral { from, to, exclusive }
    }

    pub(super) fn held_operand(&mut self, node: &Syntax, holds: &mut Holds) -> Id {
        let operand = self.operand(node);
        self.hold(operand, holds)
    }

    pub(super) fn settled_items(&mut self, nodes: &[Syntax]) -> List {
        let mut holds = Holds::new();
        let items = self.items(nodes, &mut holds);
        self.settle(holds);
        self.ir.list(&items)
    }

    /// Arguments, elements or entries.
    pub(super) fn items(&mut self, nodes: &[Syntax], holds: &mut Holds) -> Ids {
        nodes.iter().map(|node| self.item(node, holds)).collect()
    }

    pub(super) fn item(&mut self, node: &Syntax, holds: &mut Holds) -> Id {
        let at = span_of(node);
        let item = match node {
            Syntax::Splat(it) => Node::Splat { value: it.value.as_deref().map(|value| self.operand(value)) },
            Syntax::Kwsplat(it) => Node::DoubleSplat { value: Some(self.operand(&it.value)) },
            Syntax::Pair(it) => {
                Node::Pair { key: self.held_operand(&it.key, holds), value: self.held_operand(&it.value, holds) }
            }
            Syntax::Kwargs(it) => self.keywords(&it.pairs, holds),
            Syntax::Hash(it) if it.begin_l.is_none() => self.keywords(&it.pairs, holds),
            Syntax::BlockPass(it) => match &it.value {
                Some(value) => Node::BlockPass { value: self.held_operand(value, holds) },
                None => Node::BlockPass { value: self.local("&", at) },
            },
            Syntax::ForwardedArgs(_) => return self.local("...", at),
            _ => return self.held_operand(node, holds),
        };
        let id = self.ir.add(item, at);
        if matches!(item.kind(), Kind::Splat | Kind::DoubleSplat) { self.hold(id, holds) } else { id }
    }

    fn keywords(&mut self, pairs: &[Syntax], holds: &mut Holds) -> Node {
        let entries = self.items(pairs, holds);
        Node::Keywords { entries: self.ir.list(&entries) }
    }

    pub(super) fn command(&mut self, node: &Syntax, dest: Dest, at: Span) -> Option<Id> {
        let command = match node {
            Syntax::XHeredoc(it) => self.heredoc(&it.parts, it.heredoc_body_l, at),
            Syntax::Xstr(it) => self.string(&it.parts, false, at),
            _ => return None,
        };
        let (name, arguments, form) = (self.ir.names.intern("`"), self.ir.list(&[command]), CallForm::Command);
        self.produce(dest, at, |target| Node::Call {
            target,
            receiver: None,
            name,
            arguments,
            block: None,
            form,
            name_location: at,
        })
    }

    fn heredoc(&mut self, parts: &[Syntax], body: Loc, at: Span) -> Id {
        let string = self.string(parts, false, at);
        if self.ir[string].kind() == Kind::Interpolation {
            // The heredocs in this one came last, and they are printed with it.
            let body = span(body);
            while self.ir.heredocs.pop_if(|inner| body.contains(inner.body)).is_some() {}
            self.ir.heredocs.push(Heredoc { body, opener: at.start });
        }
        string
    }

    fn string(&mut self, nodes: &[Syntax], symbol: bool, at: Span) -> Id {
        let mut parts = Parts::default();
        self.add_parts(nodes, &mut parts, at);
        if !parts.is_dynamic {
            let text = self.ir.text(&parts.text, parts.unicode);
            return self.literal(if symbol { Value::Symbol(text) } else { Value::String(text) }, at);
        }
        let parts = self.finish_parts(parts, at);
        self.ir.add(Node::Interpolation { parts, symbol }, at)
    }

    fn regexp(&mut self, nodes: &[Syntax], at: Span) -> Node {
        let options = self.regexp_options(at);
        let mut parts = Parts { once: options.contains('o'), ..Parts::default() };
        self.add_parts(nodes, &mut parts, at);
        Node::RegexpLiteral { parts: self.finish_parts(parts, at), options: self.ir.names.intern(&options) }
    }

    pub(super) fn regexp_options(&self, at: Span) -> String {
        let literal = self.source.slice(at);
        let length = literal.iter().rev().take_while(|byte| byte.is_ascii_alphabetic()).count();
        String::from_utf8_lossy(&literal[literal.len() - length..]).into()
    }

    fn add_parts(&mut self, nodes: &[Syntax], parts: &mut Parts, at: Span) {
        for node in nodes {
            match node {
                Syntax::Str(it) => {
                    parts.text.extend_from_slice(&it.value.raw);
                    parts.unicode |= self.tree.unicode.contains(&it.expression_l.begin);
                }
                Syntax::Dstr(it) => drop(self.nested(|this| this.add_parts(&it.parts, parts, at))),
                Syntax::Heredoc(it) => drop(self.nested(|this| this.add_parts(&it.parts, parts, at))),
                _ => {
                    self.end_text(parts, at);
                    parts.is_dynamic = true;
                    let part = if parts.once {
                        self.lazy(span_of(node), |it| it.conversion(node, &mut parts.conversions))
                    } else {
                        self.conversion(node, &mut parts.conversions)
                    };
                    parts.done.push(part);
                }
            }
        }
    }

    fn end_text(&mut self, parts: &mut Parts, at: Span) {
        if !parts.text.is_empty() {
            let text = self.ir.text(&std::mem::take(&mut parts.text), std::mem::take(&mut parts.unicode));
            parts.done.push(self.literal(Value::String(text), at));
        }
    }

    fn finish_parts(&mut self, mut parts: Parts, at: Span) -> List {
        self.end_text(&mut parts, at);
        self.ir.list(&parts.done)
    }

    /// The `to_s` of one part.
    fn conversion(&mut self, node: &Syntax, earlier: &mut Ids) -> Id {
        let effects = self.effects();
        let value = self.operand(node);
        if self.effects() > effects {
            // Ruby joins the parts last, so `"#{s}#{s << "b"}"` shows the change twice.
            for call in earlier.drain(..) {
                let mut shared = self.ir[call];
                if let Node::Call { form, .. } = &mut shared {
                    *form = CallForm::SharedInterpolation;
                }
                self.ir.replace(call, shared);
            }
        }
        let at = span_of(Self::unwrapped(node));
        let (target, name) = (self.temporary(at), self.ir.names.intern("to_s"));
        let (receiver, arguments, form) = (Some(value), List::EMPTY, CallForm::Interpolation);
        let call = Node::Call { target: Some(target), receiver, name, arguments, block: None, form, name_location: at };
        let call = self.emit(call, at);
        let is_variable = match self.ir[value] {
            Node::Constant { namespace, .. } => namespace.is_none_or(|it| self.ir[it].kind() != Kind::Lazy),
            ref other => matches!(
                other.kind(),
                Kind::Local | Kind::InstanceVariable | Kind::ClassVariable | Kind::GlobalVariable | Kind::SelfValue
            ),
        };
        earlier.extend(is_variable.then_some(call));
        self.copy(target)
    }
}
