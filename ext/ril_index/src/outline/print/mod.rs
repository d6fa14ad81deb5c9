//! The printed form of an outline, for people and for tests.
//!
//! `%3` is an operation, `#1` an opening, `unit 2` a unit and `block 1` a routine. Keys have no text, so all four are
//! numbered by their places. A `Join` of one value is left out, and that value is printed for it.

mod operations;

use super::{
    Body, Declaration, Meaning, MixinKind, OpeningKind, Outline, Owner, Routine, Superclass, TOP, This, UnitKind,
};
use crate::symbol::{Path, Sym};
use std::fmt::{Display, Formatter, Result};

impl Display for Outline {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        self.print_structure(out)?;
        for (index, unit) in self.units.iter().enumerate() {
            write!(out, "unit {index}: ")?;
            let printer = BodyPrinter { outline: self, body: &unit.body };
            printer.print(out)?;
            for named in &unit.method_names {
                let holder = named.receiver.map_or_else(|| self.owner(named.owner), |receiver| printer.value(receiver));
                writeln!(out, "  `{}` names {} of {holder}", self.source.text(named.span), self.text(named.name))?;
            }
        }
        Ok(())
    }
}

impl Outline {
    fn print_structure(&self, out: &mut Formatter<'_>) -> Result {
        let structure = &self.structure;
        for (index, opening) in structure.openings.iter().enumerate() {
            let name = opening.path.as_ref().map_or("(anonymous)".into(), |path| self.path(path));
            let heading = match &opening.kind {
                OpeningKind::Module => format!("module {name}"),
                OpeningKind::Reference => format!("reference {name}"),
                OpeningKind::Class(Superclass::Omitted) => format!("class {name}"),
                OpeningKind::Class(Superclass::Unknown) => format!("class {name} < ?"),
                OpeningKind::Class(Superclass::Named(path)) => format!("class {name} < {}", self.path(path)),
                OpeningKind::Class(Superclass::Opening(key)) => format!("class {name} < {}", self.opening(*key)),
            };
            let has_maker = structure.method_makers.iter().any(|&(holder, _)| holder == opening.key);
            let openness = if has_maker || structure.dynamic.contains(&opening.key) { ", dynamic" } else { "" };
            writeln!(out, "#{index}: {heading} in {}{openness}", self.opening(opening.lexical))?;
        }
        for mixin in &structure.mixins {
            let verb = match mixin.kind {
                MixinKind::Include => "includes",
                MixinKind::Prepend => "prepends",
                MixinKind::ExtendIncluder => "extends its includers with",
            };
            writeln!(out, "{} {verb} {}", self.owner(mixin.owner), self.optional_path(mixin.module.as_ref()))?;
        }
        for (lexical, path) in &structure.handed_constants {
            writeln!(out, "{} hands on {}", self.opening(*lexical), self.path(path))?;
        }
        for constant in &structure.constants {
            let value = self.optional_path(constant.value.as_ref());
            writeln!(out, "constant {} = {value} in {}", self.path(&constant.path), self.opening(constant.lexical))?;
        }
        for require in &self.requires {
            let verb = if require.is_relative { "require_relative" } else { "require" };
            writeln!(out, "{verb} {:?}", require.feature)?;
        }
        Ok(())
    }

    /// The text of a string is not kept, unless it is also a name.
    fn text(&self, name: Sym) -> &str {
        match &self.texts[name] {
            "" => "?",
            text => text,
        }
    }

    fn path(&self, path: &Path) -> String {
        if path.names.is_empty() {
            return "self".into();
        }
        let names: Vec<&str> = path.names.iter().map(|&name| self.text(name)).collect();
        format!("{}{}", if path.absolute { "::" } else { "" }, names.join("::"))
    }

    fn optional_path(&self, path: Option<&Path>) -> String {
        path.map_or("?".into(), |path| self.path(path))
    }

    fn opening(&self, key: Sym) -> String {
        match self.structure.openings.iter().position(|opening| opening.key == key) {
            Some(index) => format!("#{index}"),
            None if key == TOP => "Object".into(),
            None => "?".into(),
        }
    }

    fn owner(&self, owner: Option<Owner>) -> String {
        match owner {
            Some(Owner { opening, singleton: true }) => format!("singleton({})", self.opening(opening)),
            Some(Owner { opening, singleton: false }) => self.opening(opening),
            None => "?".into(),
        }
    }

    fn unit_named(&self, key: Sym) -> String {
        let index = self.units.iter().position(|unit| unit.key == key);
        index.map_or("?".into(), |index| format!("unit {index}"))
    }
}

struct BodyPrinter<'a> {
    outline: &'a Outline,
    body: &'a Body,
}

impl BodyPrinter<'_> {
    fn print(&self, out: &mut Formatter<'_>) -> Result {
        let body = self.body;
        for (id, routine) in (0..).zip(&body.routines) {
            let (heading, indent) = match (id, body.kind) {
                (0, UnitKind::Main) => ("main".into(), "  "),
                (0, UnitKind::Module) => ("body".into(), "  "),
                (0, UnitKind::Method) if body.is_generated => ("generated method".into(), "  "),
                (0, UnitKind::Method) => ("method".into(), "  "),
                _ if routine.is_lambda => (format!("  block {id}, a lambda"), "    "),
                _ => (format!("  block {id}"), "    "),
            };
            let name = routine.name.map(|name| format!(" {}", self.outline.text(name))).unwrap_or_default();
            writeln!(out, "{heading}{name}{}", self.this(routine))?;
            for op in body.ids().filter(|&op| body.homes[op as usize] == id && op != routine.result) {
                if let Some(text) = self.operation(op) {
                    writeln!(out, "{indent}%{op} = {text}")?;
                }
            }
            if let Some(text) = self.operation(routine.result) {
                writeln!(out, "{indent}{text}")?;
            }
        }
        for declaration in &body.declarations {
            writeln!(out, "  {}", self.declaration(declaration))?;
        }
        self.print_names(out, "mentions", &body.mentions)?;
        self.print_names(out, "nil lacks", &body.lacked_by_nil)
    }

    fn print_names(&self, out: &mut Formatter<'_>, title: &str, names: &[Sym]) -> Result {
        let mut texts: Vec<&str> = names.iter().map(|&name| self.outline.text(name)).collect();
        texts.sort_unstable();
        if texts.is_empty() { Ok(()) } else { writeln!(out, "  {title} {}", texts.join(", ")) }
    }

    fn this(&self, routine: &Routine) -> String {
        let outline = self.outline;
        match routine.this {
            This::Main | This::Outer => String::new(),
            This::Module(owner) => format!(", self is {}", outline.owner(Some(owner))),
            This::Instance(owner, false) => format!(", self is a {}", outline.owner(Some(owner))),
            This::Instance(owner, true) => format!(", self is a {} or that module", outline.owner(Some(owner))),
            This::Value(op) => format!(", self is {}", self.value(op)),
            This::Unknown => ", self is unknown".into(),
        }
    }

    fn declaration(&self, declaration: &Declaration) -> String {
        let outline = self.outline;
        let meaning = match declaration.meaning {
            Meaning::Routine(unit, 0) => outline.unit_named(unit),
            Meaning::Routine(_, routine) => format!("block {routine}"),
            Meaning::Alias(name) => format!("an alias of {}", outline.text(name)),
            Meaning::Undefined => "undefined".into(),
            Meaning::Opaque => "opaque".into(),
        };
        let owner = match (declaration.owner, declaration.object) {
            (None, Some(object)) => self.value(object),
            (owner, _) => outline.owner(owner),
        };
        let mut text =
            format!("%{} declares {} of {owner} as {meaning}", declaration.op, outline.text(declaration.name));
        if declaration.is_private {
            text.push_str(", private");
        }
        if declaration.is_protected {
            text.push_str(", protected");
        }
        if let Some(module) = declaration.refinement {
            text.push_str(&format!(", refined by {}", outline.opening(module)));
        }
        if !declaration.is_certain {
            text.push_str(", maybe");
        }
        text
    }
}
