//! `Native::Code`: programs whose calls are joined to their callees, and the flows of taint in them.

use crate::errors::catch_panic;
use crate::node::Node;
use crate::program::{Program, Shared};
use crate::records::{field, list, record};
use crate::reply::array_of;
use crate::scope::Scope;
use crate::workers::{Cancellation, Job};
use magnus::prelude::*;
use magnus::{Error, RArray, RModule, Ruby, Symbol, TryConvert, Value, function, method};
use ril_index::symbol::sym;
use ril_interflow::taint::{self, Matcher, Matchers, Operand, Position, Reach, Rules};
use ril_interflow::{SharedProgram, Site};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[magnus::wrap(class = "RIL::Internal::Native::Code", free_immediately)]
pub struct Code {
    code: Arc<ril_interflow::Code>,
    /// By the numbers of the files.
    programs: Vec<Arc<Shared>>,
    /// The other way round, by the address of each program.
    numbers: FxHashMap<usize, u32>,
}

pub fn define(ruby: &Ruby, native: RModule) -> Result<(), Error> {
    let class = crate::wrapping_class::<Code>(ruby, native, "Code")?;
    class.define_singleton_method("unlinked", function!(Code::unlinked, 1))?;
    class.define_method("may_have_flows?", method!(Code::may_have_flows, 1))?;
    class.define_method("flows", method!(Code::flows, 2))
}

impl AsRef<ril_ir::Program> for Shared {
    fn as_ref(&self) -> &ril_ir::Program {
        &self.program
    }
}

impl Code {
    pub fn new(code: ril_interflow::Code, programs: Vec<Arc<Shared>>) -> Self {
        let numbers = programs.iter().map(|program| Arc::as_ptr(program) as usize).zip(0..).collect();
        Self { code: Arc::new(code), programs, numbers }
    }

    fn unlinked(program: &Program) -> Self {
        let shared: SharedProgram = program.0.clone();
        Self::new(ril_interflow::Code::unlinked(shared), vec![program.0.clone()])
    }

    fn may_have_flows(&self, rules: Value) -> Result<bool, Error> {
        Ok(taint::may_have_flows(&self.code, &self.read_rules(rules)?))
    }

    /// Gives `FoundFlow`s.
    fn flows(ruby: &Ruby, this: &Self, rules: Value, scope: Option<&Scope>) -> Result<RArray, Error> {
        let (code, rules, scope) = (this.code.clone(), this.read_rules(rules)?, scope.map(|scope| scope.id));
        let cancellation = Cancellation::default();
        let cancelled = cancellation.flag();
        let job = Job::start(ruby, move || catch_panic(|| Ok(taint::flows(&code, &rules, scope, &cancelled))))?;
        let flows = job.wait(ruby)?.map_err(|failure| failure.into_error(ruby, this.subject()))?;
        let nodes = |sites: Vec<Site>| {
            ruby.ary_from_iter(sites.into_iter().map(|site| Node::new(&this.programs[site.file as usize], site.node)))
        };
        array_of(ruby, flows, |flow| {
            record!(ruby, FoundFlow { path: nodes(flow.path), unresolved: nodes(flow.unresolved) })
        })
    }

    /// What an error names.
    fn subject(&self) -> &[u8] {
        match &self.programs[..] {
            [only] => &only.program.source.path,
            _ => crate::project::WHOLE_PROJECT,
        }
    }

    /// Of `TaintRules`.
    fn read_rules(&self, rules: Value) -> Result<Rules, Error> {
        let matchers = |role: &str| list(field(rules, role)?, |matcher| self.read_matcher(matcher)).map(Matchers::new);
        let harmless: Vec<u8> = field(rules, "harmless")?;
        Ok(Rules {
            sources: matchers("sources")?,
            sinks: matchers("sinks")?,
            positions: list(field(rules, "positions")?, |positions| {
                list(RArray::try_convert(positions)?, read_position)
            })?,
            sanitizers: matchers("sanitizers")?,
            max_steps: field::<Option<u32>>(rules, "max_steps")?.unwrap_or(u32::MAX),
            harmless: harmless.into_iter().filter(u8::is_ascii).fold(0, |all, byte| all | 1 << byte),
        })
    }

    /// Of a `TaintMatcher`.
    fn read_matcher(&self, matcher: Value) -> Result<Matcher, Error> {
        Ok(match &*field::<Symbol>(matcher, "kind")?.name()? {
            "name" => Matcher::Name(field(matcher, "name")?),
            "method" => Matcher::Method { owner: field(matcher, "owner")?, name: field(matcher, "name")? },
            "class" => Matcher::Class(field(matcher, "name")?),
            _ => {
                let sites = list(field(matcher, "nodes")?, |node| Ok(self.site_of(<&Node>::try_convert(node)?)))?;
                Matcher::Nodes(sites.into_iter().flatten().collect())
            }
        })
    }

    /// None for a node of another program.
    fn site_of(&self, node: &Node) -> Option<Site> {
        Some(Site { file: *self.numbers.get(&(Arc::as_ptr(&node.file) as usize))?, node: node.id })
    }
}

/// Of a `SinkPosition`.
fn read_position(position: Value) -> Result<Position, Error> {
    let operand = match &*field::<Symbol>(position, "kind")?.name()? {
        "receiver" => Operand::Receiver,
        "keyword" => Operand::Keyword(sym(&field::<String>(position, "name")?)),
        "positional" => {
            Operand::Positional(field(position, "from")?, field::<Option<usize>>(position, "to")?.unwrap_or(usize::MAX))
        }
        _ => Operand::Arguments,
    };
    Ok(Position { operand, reach: if field(position, "text_only")? { Reach::Text } else { Reach::All } })
}
