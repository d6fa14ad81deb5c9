//! The calls that may run a method: those of its [candidates](super::candidates) that have it as a responder.

use super::*;

impl Solver<'_> {
    /// In a whole project, each run looks only at the calls whose responders have grown since the last.
    pub(super) fn callers(&mut self, method: Callable, has_examined_all: &mut bool) -> Vec<Caller> {
        let candidates = self.ask::<Candidate>(Goal::Candidates(method));
        let mut callers = Vec::new();
        for &candidate in candidates.iter() {
            let Candidate::Settled(caller) = candidate else { break };
            callers.push(caller);
        }
        let sites = &candidates[callers.len()..];
        let ranks = match &mut self.engine {
            Engine::Whole(shard) if *has_examined_all => shard.take_stale_parts(),
            _ => (0..sites.len() as Part).collect(),
        };
        *has_examined_all = !sites.is_empty();
        for rank in ranks {
            let Candidate::Site(_, site) = sites[rank as usize] else { continue };
            self.look_for_part(rank, Goal::Responders(site), |responders| {
                for &responder in Responder::slice_in(responders) {
                    match responder {
                        Responder::Method(callee, receiver) if callee == method => {
                            callers.push(Caller::Call(site, receiver))
                        }
                        Responder::UNKNOWN => callers.push(Caller::UNKNOWN),
                        _ => {}
                    }
                }
            });
        }
        callers
    }
}
