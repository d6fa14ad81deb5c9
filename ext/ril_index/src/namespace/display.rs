//! The printed form of a namespace, for tests and for debugging.

use super::ancestors::Ancestor;
use super::{Class, Constant, Namespace};
use crate::symbol::{ClassId, Side, Texts};
use std::fmt::{Display, Formatter, Result, from_fn};

/// Stands for a class or a module that is not known, and follows the name of one outside the project.
const UNKNOWN: &str = "?";

impl Namespace {
    /// The classes that the project opens, assigns constants in or gives signatures, sorted by name. The ancestors
    /// that all classes or modules have are left out.
    pub fn display(&self, texts: &Texts) -> impl Display {
        from_fn(move |out| {
            let mut classes = self.order.clone();
            classes.sort_by_key(|&class| self.name(class));
            for id in classes {
                let class = &self.classes[&id];
                let constants = self.assigned_constants(id, texts);
                if class.is_in_source || !self.is_bundled(id) || !constants.is_empty() {
                    self.write_heading(out, class)?;
                    self.write_ancestors(out, "ancestors", id.instances())?;
                    self.write_ancestors(out, "singleton ancestors", id.itself())?;
                    constants.iter().try_for_each(|constant| writeln!(out, "  {constant}"))?;
                }
            }
            Ok(())
        })
    }

    fn write_heading(&self, out: &mut Formatter, class: &Class) -> Result {
        write!(out, "{} {}", if class.is_module { "module" } else { "class" }, class.name)?;
        if let Some(superclass) = &class.links.superclass {
            write!(out, " < {}", self.ancestor_label(&Ancestor::of(superclass, false)))?;
        }
        writeln!(out, "{}", if class.is_dynamic { " (dynamic)" } else { "" })
    }

    /// Only for a side that has mixins or unknown ancestors, since the headings say the rest.
    fn write_ancestors(&self, out: &mut Formatter, label: &str, side: Side) -> Result {
        let common = [ClassId::OBJECT.instances(), ClassId::OBJECT.itself(), ClassId::MODULE.instances()];
        let is_specific = |ancestor: &&Ancestor| ancestor.side().is_none_or(|known| !common.contains(&known));
        let specific: Vec<&Ancestor> = self.lineage(side).iter().take_while(is_specific).collect();
        let is_own_or_superclass = |known: Side| known == side || !self.is_module(known.class);
        if specific.iter().all(|ancestor| ancestor.side().is_some_and(is_own_or_superclass)) {
            return Ok(());
        }
        let names: Vec<String> = specific.into_iter().map(|ancestor| self.ancestor_label(ancestor)).collect();
        writeln!(out, "  {label}: {}", names.join(", "))
    }

    fn ancestor_label(&self, ancestor: &Ancestor) -> String {
        let (name, singleton) = match ancestor {
            Ancestor::Known(side) => (self.name(side.class).to_owned(), side.singleton),
            Ancestor::Outside { name, singleton } => (format!("{}{UNKNOWN}", name.written), *singleton),
            Ancestor::Unknown => return UNKNOWN.into(),
        };
        if singleton { format!("singleton({name})") } else { name }
    }

    /// Those that are not simply the name of a class, sorted.
    fn assigned_constants(&self, holder: ClassId, texts: &Texts) -> Vec<String> {
        let mut lines = Vec::new();
        for &name in self.constants.keys() {
            match self.own_constant(holder, name) {
                Some(Constant::Value) => lines.push(format!("{} = a value", &texts[name])),
                Some(Constant::Module(class)) if class != holder.child(name) => {
                    lines.push(format!("{} = {}", &texts[name], self.name(class)));
                }
                _ => {}
            }
        }
        lines.sort_unstable();
        lines
    }
}
