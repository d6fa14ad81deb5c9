//! The engine for all goals at once, on all cores.
//!
//! The goals are divided among shards, which work in rounds. Within a round a shard sees only its own goals change.
//! What it has for the others is delivered when the round ends, in the order of the senders. So every answer is the
//! same for any number of threads, even under rules that stop a goal from growing.

mod shard;
#[cfg(test)]
mod tests;

pub use shard::Shard;

use rayon::prelude::*;
use shard::Mail;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

pub type ShardId = u32;
/// The engine goes on to the next tier when nothing is left to do in this one.
pub type Tier = u8;
/// A goal that gathers from many others may number the parts of its work, and redo only those that are stale.
pub type Part = u32;

pub trait Fingerprinted: Copy {
    /// A number that stands for the goal. Among a billion goals, two may have the same.
    fn fingerprint(self) -> u64;

    /// None unless the number tells all of the goal. Such a goal takes far less memory.
    fn from_fingerprint(fingerprint: u64) -> Option<Self>;
}

pub trait Rules: Sized {
    type Goal: Fingerprinted + Send;
    type Answer: Clone + Default + PartialEq + Send;
    /// What the rules remember of each goal from one of its runs to the next.
    type History: Copy + Default + Send;

    /// The answer, if it is more than the one that is `known`.
    fn evaluate(
        &self,
        shard: &mut ShardOf<Self>,
        goal: Self::Goal,
        known: &Self::Answer,
        history: &mut Self::History,
    ) -> Option<Self::Answer>;

    /// The shard that solves the goal for all. Without one, each shard that asks solves it for itself.
    fn home(&self, goal: Self::Goal) -> Option<ShardId>;

    /// The first tier in which the goal runs.
    fn tier(&self, goal: Self::Goal) -> Tier;

    /// How many rounds the goal waits before each of its runs. What is near thus arrives before what is remote.
    fn delay(&self, goal: Self::Goal) -> u8;
}

type Mailbox<G, A> = Mutex<Vec<Mail<G, A>>>;
pub type ShardOf<R> = Shard<<R as Rules>::Goal, <R as Rules>::Answer, <R as Rules>::History>;

/// Lends a thread the rules, so that each thread can have caches of its own.
pub trait Workplace: Sync {
    type Goal: Fingerprinted + Send;
    type Answer: Clone + Default + PartialEq + Send;
    type History: Copy + Default + Send;
    type Rules<'a>: Rules<Goal = Self::Goal, Answer = Self::Answer, History = Self::History>;

    fn with_rules(&self, work: impl FnOnce(&Self::Rules<'_>));
}

/// How far the work has come, and whether it is still wanted.
#[derive(Default)]
pub struct Progress {
    pub cancelled: AtomicBool,
    /// How many times goals have run, and how many are waiting to.
    done: AtomicUsize,
    waiting: AtomicUsize,
}

pub struct Cancelled;

pub struct Engine<'a, W: Workplace> {
    workplace: &'a W,
    progress: &'a Progress,
    shards: Vec<Shard<W::Goal, W::Answer, W::History>>,
    /// What each shard has been sent in this round.
    mailboxes: Vec<Mailbox<W::Goal, W::Answer>>,
    round: u32,
    tier: Tier,
}

impl Progress {
    /// From 0 to 1. It is an estimate, since goals bring up others.
    pub fn share(&self) -> f64 {
        let done = self.done.load(Ordering::Relaxed) as f64;
        done / (done + self.waiting.load(Ordering::Relaxed) as f64).max(1.0)
    }

    pub fn check(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}

impl<'a, W: Workplace> Engine<'a, W> {
    pub fn new(workplace: &'a W, shard_count: u32, progress: &'a Progress) -> Self {
        let shards = (0..shard_count).map(Shard::new).collect();
        let mailboxes = (0..shard_count).map(|_| Mutex::default()).collect();
        Self { workplace, progress, shards, mailboxes, round: 0, tier: 0 }
    }

    /// Lets each shard ask for goals, and works until all answers agree.
    pub fn solve(
        &mut self,
        start: impl Fn(&W::Rules<'_>, &mut Shard<W::Goal, W::Answer, W::History>) + Sync,
    ) -> Result<(), Cancelled> {
        self.progress.waiting.store(self.shards.len(), Ordering::Relaxed);
        self.work(true, start)?;
        loop {
            if !self.shards.iter().any(Shard::has_work) {
                if !self.shards.iter().any(Shard::has_goals_of_later_tiers) {
                    return Ok(());
                }
                self.tier += 1;
                for shard in &mut self.shards {
                    shard.begin_tier(self.tier, self.round);
                }
            }
            self.work(false, |_, _| {})?;
        }
    }

    /// One round.
    fn work(
        &mut self,
        is_for_all: bool,
        start: impl Fn(&W::Rules<'_>, &mut Shard<W::Goal, W::Answer, W::History>) + Sync,
    ) -> Result<(), Cancelled> {
        self.round += 1;
        let (workplace, progress, mailboxes, round) = (self.workplace, self.progress, &self.mailboxes, self.round);
        let mut busy: Vec<_> = self.shards.iter_mut().filter(|shard| is_for_all || shard.has_work_in(round)).collect();
        // The round ends sooner if its longest work starts first.
        busy.sort_by_key(|shard| std::cmp::Reverse(shard.backlog()));
        busy.into_iter().take_while(|_| progress.check().is_ok()).par_bridge().for_each(|shard| {
            workplace.with_rules(|rules| {
                shard.begin_round(round);
                start(rules, shard);
                let runs = shard.work(rules, &progress.cancelled);
                progress.done.fetch_add(runs, Ordering::Relaxed);
            });
            for (receiver, mail) in shard.take_outgoing() {
                mailboxes[receiver as usize].lock().expect("nothing panics while it holds a mailbox").push(mail);
            }
        });
        for (shard, mailbox) in self.shards.iter_mut().zip(&mut self.mailboxes) {
            shard.deliver(mailbox.get_mut().expect("nothing panics while it holds a mailbox"));
        }
        progress.waiting.store(self.shards.iter().map(Shard::backlog).sum(), Ordering::Relaxed);
        progress.check()
    }

    pub fn into_shards(self) -> Vec<Shard<W::Goal, W::Answer, W::History>> {
        self.shards
    }
}
