//! The printed form of a namespace, for tests and for debugging.

use super::{Class, Constant, Link, Namespace};
use crate::symbol::{ClassId, Side, Texts};
use std::fmt::{Display, Formatter, Result, from_fn};

/// Stands for a class or a module that is not known.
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
        if let Some(superclass) = class.links.superclass {
            write!(out, " < {}", self.link_name(superclass))?;
        }
        writeln!(out, "{}", if class.is_dynamic { " (dynamic)" } else { "" })
    }

    /// Only for a side that has mixins or unknown ancestors, since the headings say the rest.
    fn write_ancestors(&self, out: &mut Formatter, label: &str, side: Side) -> Result {
        let common = [ClassId::OBJECT.instances(), ClassId::OBJECT.itself(), ClassId::MODULE.instances()];
        let ancestors = self.ancestors(side);
        let specific: Vec<Option<Side>> = ancestors
            .iter()
            .copied()
            .take_while(|ancestor| ancestor.is_none_or(|side| !common.contains(&side)))
            .collect();
        let is_mixin = |ancestor: Side| ancestor != side && self.is_module(ancestor.class);
        if specific.iter().all(|ancestor| ancestor.is_some_and(|ancestor| !is_mixin(ancestor))) {
            return Ok(());
        }
        let name = |ancestor: Option<Side>| match ancestor {
            Some(Side { class, singleton: true }) => format!("singleton({})", self.name(class)),
            Some(Side { class, singleton: false }) => self.name(class).to_owned(),
            None => UNKNOWN.to_owned(),
        };
        writeln!(out, "  {label}: {}", specific.into_iter().map(name).collect::<Vec<_>>().join(", "))
    }

    fn link_name(&self, link: Link) -> &str {
        match link {
            Link::Known(class) => self.name(class),
            Link::Unknown => UNKNOWN,
        }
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
