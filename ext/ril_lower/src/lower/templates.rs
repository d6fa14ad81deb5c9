//! Templates and their holes.
//!
//! A name that a template reads first is the user's local, if one is in scope. A name that it assigns first is its own,
//! and gets a spelling that the file does not use.

use super::Lowerer;
use super::destination::Dest;
use super::literals::Ids;
use super::order::Holds;
use super::sites::Site;
use crate::{Error, Hole, Template};
use ril_ir::{Id, Kind, Name, Node, Span, Value, Var, is_method_name};

/// What lowering a replacement needs to know, and what it finds out.
pub(super) struct Splice<'a> {
    site: Site<'a>,
    /// A template uses the replaced statement and drops its value, so the statement keeps its own target.
    pub keeps_target: bool,
    /// What that statement writes instead when it ends a default, in which Ruby forbids reading the parameter.
    pub stand_in: Option<Id>,
    /// Names that a template assigns, but reads before that.
    read_first: Vec<Var>,
    /// A template's own variable that has not been written yet, and the user's variable of the same name.
    unwritten: Vec<(Var, Var)>,
    pub must_repeat: bool,
    /// New nodes that are copies of old ones.
    pub borrowed: Vec<(Id, Id)>,
}

/// The template that is being lowered.
pub(super) struct Filling<'a> {
    template: &'a Template,
    used: Vec<bool>,
}

impl<'a> Splice<'a> {
    pub fn new(site: Site<'a>) -> Self {
        Self {
            site,
            keeps_target: false,
            stand_in: None,
            read_first: Vec::new(),
            unwritten: Vec::new(),
            must_repeat: false,
            borrowed: Vec::new(),
        }
    }

    /// The user's variables that are in scope and whose names pass the test, the innermost first.
    fn visible(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<Var> {
        let (program, node) = (self.site.program, self.site.node);
        let is_visible = |&it: &Var| {
            let owner = program[it].owner;
            is_wanted(program.variable_name(it))
                && program.encloses(owner, node)
                && (owner.index()..program.end(node).index()).any(|id| program.local(Id::new(id)) == Some(it))
        };
        let locals =
            program[program.scope_of(node)].variables.iter().copied().take_while(|&it| !program.is_temporary(it));
        let mut visible: Vec<Var> = locals.filter(is_visible).collect();
        visible.sort_by_key(|&it| std::cmp::Reverse(program[it].owner));
        visible
    }
}

impl<'a> Lowerer<'a, '_> {
    /// The hole that an identifier stands for.
    pub(super) fn hole_named(&mut self, name: &str) -> Option<&'a Hole> {
        let filling = self.filling.as_mut()?;
        let index: usize = name.strip_prefix(Template::HOLE)?.trim_end_matches('=').parse().ok()?;
        *filling.used.get_mut(index)? = true;
        filling.template.holes.get(index)
    }

    fn refuse(&mut self, reason: &str) {
        let error = self.filling.as_ref().map_or_else(|| Error::Rewrite(reason.into()), |it| it.template.error(reason));
        self.error.get_or_insert(error);
    }

    /// The name of a method, which a hole may give.
    pub(super) fn method_name(&mut self, written: &str) -> Name {
        let name = match self.hole_named(written) {
            None => return self.ir.names.intern(written),
            Some(Hole::Text { bytes, is_symbol: true, .. }) => String::from_utf8_lossy(bytes).into_owned(),
            Some(_) => String::new(),
        };
        if !is_method_name(&name) {
            self.refuse("a hole in the place of a method's name takes a Symbol that is such a name");
        }
        self.ir.names.intern(&(name + if written.ends_with('=') { "=" } else { "" }))
    }

    /// The user's variable that a name in a template means, when the template has none of its own.
    pub(super) fn users_variable(&mut self, name: &str, is_write: bool) -> Option<Var> {
        let splice = self.splice.as_ref().filter(|_| self.env.is_top_level())?;
        splice.visible(|it| it == name).first().copied().filter(|it| !is_write || splice.read_first.contains(it))
    }

    /// The spelling of a variable that the code being lowered declares.
    pub(super) fn spelling(&mut self, name: Name) -> Name {
        if self.splice.is_none() || !self.env.is_top_level() || self.ir[name].starts_with(['*', '&', '.']) {
            return name;
        }
        let unused = (self.ir.next_id().index()..)
            .map(|it| format!("__{it}_{}", &self.ir[name]))
            .find(|it| self.ir.names.find(it).is_none());
        self.ir.names.intern(&unused.unwrap_or_default())
    }

    pub(super) fn note_own_variable(&mut self, variable: Var, name: &str) {
        if let Some((users, splice)) = self.users_variable(name, false).zip(self.splice.as_mut()) {
            splice.unwritten.push((variable, users));
        }
    }

    /// A read before the first write, as in `count += 1`, shows that the template means the user's variable.
    pub(super) fn note_read(&mut self, operand: Id) {
        if let (Node::Local { name }, Some(splice)) = (self.ir[operand], self.splice.as_mut())
            && let Some(&(_, users)) = splice.unwritten.iter().find(|it| it.0 == name)
            && self.env.last_write(name) == 0
        {
            splice.read_first.push(users);
            splice.must_repeat = true;
        }
    }

    pub(super) fn holes(&mut self, holes: &[Hole], dest: Dest, at: Span) -> Option<Id> {
        let Some((last, before)) = holes.split_last() else { return self.deliver_nil(dest, at) };
        before.iter().for_each(|hole| _ = self.hole(hole, Dest::Discard, at));
        self.hole(last, dest, at)
    }

    pub(super) fn hole(&mut self, hole: &Hole, dest: Dest, at: Span) -> Option<Id> {
        let value = match hole {
            Hole::Node(id) => return self.old_node(*id, dest, at),
            Hole::Template(template) => return self.template(template, dest),
            Hole::Sequence(holes) => return self.holes(holes, dest, at),
            Hole::Nil => self.nil(at),
            Hole::Boolean(truth) => self.boolean(*truth, at),
            Hole::Integer(spelling) | Hole::Float(spelling) => {
                let name = self.ir.names.intern(spelling);
                self.literal(if matches!(hole, Hole::Float(_)) { Value::Float(name) } else { Value::Integer(name) }, at)
            }
            Hole::Text { bytes, is_symbol, is_utf8 } => {
                let text = self.ir.text(bytes, *is_utf8 && !bytes.is_ascii());
                self.literal(if *is_symbol { Value::Symbol(text) } else { Value::String(text) }, at)
            }
            Hole::Array(holes) => {
                let elements = self.data(holes.iter(), at);
                let elements = self.ir.list(&elements);
                self.ir.add(Node::ArrayLiteral { elements }, at)
            }
            Hole::Hash(pairs) => {
                let parts = self.data(pairs.iter().flat_map(|(key, value)| [key, value]), at);
                let pairs: Ids =
                    parts.chunks(2).map(|it| self.ir.add(Node::Pair { key: it[0], value: it[1] }, at)).collect();
                let entries = self.ir.list(&pairs);
                self.ir.add(Node::HashLiteral { entries }, at)
            }
        };
        self.deliver(value, dest)
    }

    fn data<'h>(&mut self, holes: impl Iterator<Item = &'h Hole>, at: Span) -> Ids {
        let mut holds = Holds::new();
        let operands = holes.filter_map(|hole| {
            let operand = self.nested(|it| it.hole(hole, Dest::Operand, at))??;
            Some(self.hold(operand, &mut holds))
        });
        let operands = operands.collect();
        self.settle(holds);
        operands
    }

    fn template(&mut self, template: &Template, dest: Dest) -> Option<Id> {
        let splice = self.splice.as_deref()?;
        let program = splice.site.program;
        let locals = splice.visible(|name| template.text.contains(name));
        let locals: Vec<&str> = locals.into_iter().map(|it| program.variable_name(it)).collect();
        let heredocs = self.ir.heredocs.len();
        let result = template.with_tree(program, &locals, |tree, source| {
            Ok(self.reading(tree, source, Some(Filling { template, used: vec![false; template.holes.len()] }), |it| {
                let whole = Span::new(0, source.bytes.len());
                let result = match tree.root.as_deref() {
                    Some(root) => it.lower(root, dest),
                    None => it.deliver_nil(dest, whole),
                };
                if it.filling.as_ref().is_some_and(|it| it.used.contains(&false)) {
                    it.refuse("a hole must stand where an expression can, so within a string write #{%{name}}");
                }
                result
            }))
        });
        self.ir.heredocs.truncate(heredocs);
        result.unwrap_or_else(|error| {
            self.error.get_or_insert(error);
            None
        })
    }

    fn old_node(&mut self, id: Id, dest: Dest, at: Span) -> Option<Id> {
        let site = self.splice.as_ref()?.site;
        let (program, is_own) = (site.program, id == site.node);
        let is_inside = program.encloses(site.node, id);
        let has_edits = site
            .edited
            .iter()
            .skip(site.edited.partition_point(|&it| it <= id))
            .take(1)
            .any(|&it| program.encloses(id, it));
        let is_foreign = |it: Id| {
            let owner = program.local(it).map(|variable| program[variable].owner);
            owner.is_some_and(|owner| !program.encloses(id, owner) && !program.encloses(owner, site.node))
        };
        if !is_own && program.subtree(id).any(is_foreign) {
            self.refuse("a node uses a local that is not in scope here");
        } else if !is_inside && (has_edits && program[id].is_statement() || program.encloses(id, site.node)) {
            self.refuse("a node from elsewhere cannot hold a node that is replaced too");
            return self.deliver_nil(dest, at);
        }
        let mut node = if is_inside { self.ir[id] } else { program[id] };
        if !node.is_statement() {
            let copy = self.borrow(node, id);
            return self.deliver(copy, dest);
        }
        let splice = self.splice.as_mut()?;
        if is_own && dest == Dest::Discard && node.target().is_some() && !splice.keeps_target {
            (splice.keeps_target, splice.must_repeat) = (true, true);
        }
        match (splice.stand_in.filter(|_| is_own), &mut node) {
            (Some(temporary), Node::Assign { target, .. }) => *target = temporary,
            (Some(temporary), other) => other.optional_target().into_iter().for_each(|it| *it = Some(temporary)),
            _ => {}
        }
        let (gives_value, is_expression) = (is_own && !splice.keeps_target, node.optional_target().is_some());
        match node {
            Node::Assign { value, .. } | Node::Evaluate { value } if gives_value => {
                return self.old_node(value, dest, at);
            }
            _ if gives_value && is_expression => {
                let result = self.produce(dest, at, |target| {
                    node.optional_target().into_iter().for_each(|field| *field = target);
                    node
                });
                let copy = self.out.iter().rev().copied().find(|&it| self.ir[it] == node);
                self.splice.as_mut()?.borrowed.extend(copy.map(|copy| (copy, id)));
                return result;
            }
            // A statement within the replaced one stays itself, so that its own replacement applies.
            _ if is_inside && !is_own => self.out.push(id),
            _ => {
                let copy = self.borrow(node, id);
                self.out.push(copy);
            }
        }
        self.note_effects(&node);
        match node.target() {
            Some(target) if dest != Dest::Store(target) && !dest.is_implicit() => {
                let is_old = target.index() < program.end(Id::ROOT).index();
                let value = if is_old { self.borrow(program[target], target) } else { target };
                self.deliver(value, dest)
            }
            Some(_) => None,
            None => self.deliver_nil(dest, at),
        }
    }

    fn borrow(&mut self, node: Node, old: Id) -> Id {
        let copy = self.ir.add(node, Span::default());
        self.splice.iter_mut().for_each(|splice| splice.borrowed.push((copy, old)));
        copy
    }

    /// The variable in a hole that is assigned to.
    pub(super) fn hole_as_target(&mut self, hole: &Hole, at: Span) -> Id {
        let is_variable = |kind| {
            matches!(
                kind,
                Kind::Local | Kind::InstanceVariable | Kind::ClassVariable | Kind::GlobalVariable | Kind::Constant
            )
        };
        match hole {
            Hole::Node(id) if is_variable(self.ir[*id].kind()) => self.old_node(*id, Dest::Operand, at).unwrap_or(*id),
            _ => {
                self.refuse("a hole that is assigned to takes a variable's node");
                self.temporary(at)
            }
        }
    }
}
