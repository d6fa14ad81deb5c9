//! The way that a value has come. Ways share their beginnings, so one more step costs one entry.

use crate::Site;

/// A longer path keeps its two ends. Calls within calls can make one twice as long at each level.
const MAX_STEPS: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Trace(u32);

enum Link {
    Step(Trace, Site),
    /// The way to a call, and the way within its callee.
    Both(Trace, Trace),
}

/// Each link comes with the number of its steps.
#[derive(Default)]
pub struct Traces(Vec<(Link, u32)>);

impl Trace {
    pub const NONE: Trace = Trace(0);
}

impl Traces {
    pub fn step(&mut self, before: Trace, site: Site) -> Trace {
        match self.link(before) {
            Some(&Link::Step(_, last)) if last == site => before,
            _ => self.add(Link::Step(before, site)),
        }
    }

    pub fn both(&mut self, first: Trace, second: Trace) -> Trace {
        match (first, second) {
            (Trace::NONE, only) | (only, Trace::NONE) => only,
            _ => self.add(Link::Both(first, second)),
        }
    }

    /// From the first step to the last.
    pub fn steps(&self, trace: Trace) -> Vec<Site> {
        let mut steps = self.walk(trace, true, MAX_STEPS + 1);
        if steps.len() > MAX_STEPS {
            steps.truncate(MAX_STEPS / 2);
            steps.extend(self.walk(trace, false, MAX_STEPS / 2).into_iter().rev());
        }
        steps
    }

    fn walk(&self, trace: Trace, is_forward: bool, limit: usize) -> Vec<Site> {
        enum Work {
            Open(Trace),
            Give(Site),
        }
        let (mut steps, mut pending) = (Vec::new(), vec![Work::Open(trace)]);
        while steps.len() < limit
            && let Some(work) = pending.pop()
        {
            let (earlier, later) = match work {
                Work::Give(site) => {
                    steps.push(site);
                    continue;
                }
                Work::Open(trace) => match self.link(trace) {
                    None => continue,
                    Some(&Link::Step(before, site)) => (Work::Open(before), Work::Give(site)),
                    Some(&Link::Both(first, second)) => (Work::Open(first), Work::Open(second)),
                },
            };
            pending.extend(if is_forward { [later, earlier] } else { [earlier, later] });
        }
        steps
    }

    pub fn length(&self, trace: Trace) -> u32 {
        self.entry(trace).map_or(0, |&(_, length)| length)
    }

    fn entry(&self, trace: Trace) -> Option<&(Link, u32)> {
        self.0.get((trace.0 as usize).checked_sub(1)?)
    }

    fn link(&self, trace: Trace) -> Option<&Link> {
        self.entry(trace).map(|(link, _)| link)
    }

    fn add(&mut self, link: Link) -> Trace {
        let length = match link {
            Link::Step(before, _) => self.length(before).saturating_add(1),
            Link::Both(first, second) => self.length(first).saturating_add(self.length(second)),
        };
        self.0.push((link, length));
        Trace(self.0.len() as u32)
    }
}
