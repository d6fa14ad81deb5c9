//! Some of the goals, which one thread at a time works on. A goal of another shard has a copy here, which mail keeps
//! up to date.

use super::{Fingerprinted, Part, Rules, ShardId, Tier};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};

/// A new goal runs at once, up to this depth. That spares most second runs.
const MAX_NESTING: usize = 48;

type NodeId = u32;
type LinkId = u32;
const END_OF_LIST: LinkId = LinkId::MAX;
/// What a goal reads without naming a part.
const NO_PART: Part = Part::MAX;

pub struct Shard<G, A, H> {
    id: ShardId,
    round: u32,
    tier: Tier,
    /// By the fingerprints of their goals.
    indexes: FxHashMap<u64, NodeId>,
    nodes: Vec<Node<A, H>>,
    /// The goals that are solved here, and that their fingerprints do not spell out.
    goals: Vec<G>,
    /// The lists of readers of all nodes, in one arena.
    links: Vec<Link>,
    free_links: LinkId,
    /// The goals that are running, innermost last.
    running: Vec<NodeId>,
    runs: usize,
    /// The goals that are to run: first in this round, then in each later one.
    agenda: VecDeque<VecDeque<NodeId>>,
    /// The goals that are to run when a later tier begins.
    postponed: Vec<(Tier, NodeId)>,
    /// The parts of each goal that have read an answer which has grown since.
    stale_parts: FxHashMap<NodeId, Vec<Part>>,
    /// The goals whose subscribers lack their latest answer.
    unpublished: Vec<NodeId>,
    incoming: Vec<Mail<G, A>>,
    outgoing: FxHashMap<ShardId, Mail<G, A>>,
}

struct Node<A, H> {
    /// The fingerprint of its goal, or the place of that in `goals`. A copy needs neither.
    goal: u64,
    is_spelled_out: bool,
    delay: u8,
    answer: A,
    history: H,
    state: State,
    is_unpublished: bool,
    /// The goals here that have read the answer since it last grew.
    readers: LinkId,
    /// Its copies in other shards.
    subscribers: LinkId,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Scheduled,
    Current,
    Copy,
}

#[derive(Clone, Copy)]
struct Link {
    node: NodeId,
    /// The `Part` of a reader, or the `ShardId` of a subscriber.
    label: u32,
    next: LinkId,
}

/// All that one shard has for another in one round.
pub(super) struct Mail<G, A> {
    sender: ShardId,
    /// The sender has a copy of each goal at that node.
    subscriptions: Vec<(G, NodeId)>,
    /// The new answers of the receiver's copies.
    updates: Vec<(NodeId, A)>,
}

impl<G, A> Mail<G, A> {
    fn new(sender: ShardId) -> Self {
        Self { sender, subscriptions: Vec::new(), updates: Vec::new() }
    }
}

impl<G: Fingerprinted, A: Clone + Default + PartialEq, H: Copy + Default> Shard<G, A, H> {
    pub(super) fn new(id: ShardId) -> Self {
        Self {
            id,
            round: 0,
            indexes: FxHashMap::default(),
            nodes: Vec::new(),
            links: Vec::new(),
            free_links: END_OF_LIST,
            running: Vec::new(),
            runs: 0,
            agenda: VecDeque::new(),
            postponed: Vec::new(),
            stale_parts: FxHashMap::default(),
            tier: 0,
            goals: Vec::new(),
            unpublished: Vec::new(),
            incoming: Vec::new(),
            outgoing: FxHashMap::default(),
        }
    }

    /// Makes room for about so many goals, so that the tables need seldom be copied as they grow.
    pub fn reserve(&mut self, goals: usize) {
        self.indexes.reserve(goals);
        self.nodes.reserve(goals);
        self.links.reserve(goals);
    }

    pub fn id(&self) -> ShardId {
        self.id
    }

    pub fn round(&self) -> u32 {
        self.round
    }

    pub fn tier(&self) -> Tier {
        self.tier
    }

    /// The answer so far. A running goal then depends on it.
    pub fn ask(&mut self, rules: &impl Rules<Goal = G, Answer = A, History = H>, goal: G) -> &A {
        self.ask_for_part(rules, goal, NO_PART)
    }

    /// The same, and the part is stale once that answer grows.
    pub fn ask_for_part(&mut self, rules: &impl Rules<Goal = G, Answer = A, History = H>, goal: G, part: Part) -> &A {
        let index = self.find_or_start(rules, goal);
        if let Some(&reader) = self.running.last() {
            let head = self.nodes[index as usize].readers;
            let is_linked = self.links.get(head as usize).is_some_and(|link| link.node == reader && link.label == part);
            if !is_linked {
                self.nodes[index as usize].readers = self.link(Link { node: reader, label: part, next: head });
            }
        }
        &self.nodes[index as usize].answer
    }

    /// Those of the running goal, which must now redo them.
    pub fn take_stale_parts(&mut self) -> Vec<Part> {
        self.running.last().and_then(|running| self.stale_parts.remove(running)).unwrap_or_default()
    }

    /// For a running goal: whether the tier has begun. If not, the goal runs again when it does.
    pub fn has_reached(&mut self, tier: Tier) -> bool {
        if let Some(&running) = self.running.last().filter(|_| self.tier < tier)
            && self.postponed.last() != Some(&(tier, running))
        {
            self.postponed.push((tier, running));
        }
        self.tier >= tier
    }

    /// The goals that this shard has solved itself.
    pub fn answers(&self) -> impl Iterator<Item = (G, &A)> {
        self.nodes.iter().filter(|node| node.state != State::Copy).map(|node| (self.goal_of(node), &node.answer))
    }

    fn goal_of(&self, node: &Node<A, H>) -> G {
        let spelled = if node.is_spelled_out { G::from_fingerprint(node.goal) } else { None };
        spelled.unwrap_or_else(|| self.goals[node.goal as usize])
    }

    fn find_or_start(&mut self, rules: &impl Rules<Goal = G, Answer = A, History = H>, goal: G) -> NodeId {
        let new = self.nodes.len() as NodeId;
        let fingerprint = goal.fingerprint();
        let index = *self.indexes.entry(fingerprint).or_insert(new);
        if index == new {
            self.start(rules, goal, fingerprint);
        }
        index
    }

    fn start(&mut self, rules: &impl Rules<Goal = G, Answer = A, History = H>, goal: G, fingerprint: u64) {
        let (index, delay) = (self.nodes.len() as NodeId, rules.delay(goal));
        let is_spelled_out = G::from_fingerprint(fingerprint).is_some();
        make_room(&mut self.nodes);
        self.nodes.push(Node {
            goal: if is_spelled_out { fingerprint } else { self.goals.len() as u64 },
            is_spelled_out,
            delay,
            answer: A::default(),
            history: H::default(),
            state: State::Copy,
            is_unpublished: false,
            readers: END_OF_LIST,
            subscribers: END_OF_LIST,
        });
        if let Some(home) = rules.home(goal).filter(|&home| home != self.id) {
            return self.outgoing.entry(home).or_insert_with(|| Mail::new(self.id)).subscriptions.push((goal, index));
        }
        if !is_spelled_out {
            make_room(&mut self.goals);
            self.goals.push(goal);
        }
        if rules.tier(goal) > self.tier {
            self.nodes[index as usize].state = State::Current;
            self.postponed.push((rules.tier(goal), index));
        } else if delay == 0 && self.running.len() < MAX_NESTING {
            self.run(rules, index);
        } else {
            self.schedule(index, delay);
        }
    }

    fn link(&mut self, link: Link) -> LinkId {
        let free = self.free_links;
        if free == END_OF_LIST {
            self.links.push(link);
            return self.links.len() as LinkId - 1;
        }
        self.free_links = std::mem::replace(&mut self.links[free as usize], link).next;
        free
    }

    fn schedule(&mut self, index: NodeId, delay: u8) {
        self.nodes[index as usize].state = State::Scheduled;
        if self.agenda.len() <= delay as usize {
            self.agenda.resize_with(delay as usize + 1, VecDeque::new);
        }
        self.agenda[delay as usize].push_back(index);
    }

    fn run(&mut self, rules: &impl Rules<Goal = G, Answer = A, History = H>, index: NodeId) {
        let goal = self.goal_of(&self.nodes[index as usize]);
        let node = &mut self.nodes[index as usize];
        node.state = State::Current;
        let (known, mut history) = (node.answer.clone(), node.history);
        self.runs += 1;
        self.running.push(index);
        let grown = rules.evaluate(self, goal, &known, &mut history);
        self.running.pop();
        self.nodes[index as usize].history = history;
        if let Some(answer) = grown {
            self.grow(index, answer);
        }
    }

    /// Stores the answer, and lets its readers run again. They become readers anew when they do.
    fn grow(&mut self, index: NodeId, answer: A) {
        let node = &mut self.nodes[index as usize];
        node.answer = answer;
        if node.subscribers != END_OF_LIST && !std::mem::replace(&mut node.is_unpublished, true) {
            self.unpublished.push(index);
        }
        let mut next = std::mem::replace(&mut node.readers, END_OF_LIST);
        while next != END_OF_LIST {
            let link = self.links[next as usize];
            self.links[next as usize].next = std::mem::replace(&mut self.free_links, next);
            if link.label != NO_PART {
                self.stale_parts.entry(link.node).or_default().push(link.label);
            }
            let reader = &self.nodes[link.node as usize];
            if reader.state == State::Current {
                self.schedule(link.node, reader.delay);
            }
            next = link.next;
        }
    }

    pub(super) fn begin_round(&mut self, round: u32) {
        let passed = ((round - self.round) as usize).min(self.agenda.len());
        self.agenda.drain(..passed);
        self.round = round;
    }

    /// Reads the mail and runs the goals of this round. Gives how many times goals have run.
    pub(super) fn work(
        &mut self,
        rules: &impl Rules<Goal = G, Answer = A, History = H>,
        cancelled: &AtomicBool,
    ) -> usize {
        let mut incoming = std::mem::take(&mut self.incoming);
        incoming.sort_unstable_by_key(|mail| mail.sender);
        for (copy, answer) in incoming.iter_mut().flat_map(|mail| mail.updates.drain(..)) {
            self.grow(copy, answer);
        }
        let mut subscriptions = Vec::new();
        for mail in incoming {
            for (goal, copy) in mail.subscriptions {
                subscriptions.push((self.find_or_start(rules, goal), mail.sender, copy));
            }
        }
        while let Some(index) = self.agenda.front_mut().and_then(VecDeque::pop_front) {
            if cancelled.load(Ordering::Relaxed) {
                break;
            }
            self.run(rules, index);
        }
        self.publish();
        for (index, shard, node) in subscriptions {
            self.subscribe(index, shard, node);
        }
        std::mem::take(&mut self.runs)
    }

    fn publish(&mut self) {
        while let Some(index) = self.unpublished.pop() {
            self.nodes[index as usize].is_unpublished = false;
            let mut next = self.nodes[index as usize].subscribers;
            while next != END_OF_LIST {
                let link = self.links[next as usize];
                self.send(index, link.label, link.node);
                next = link.next;
            }
        }
    }

    fn subscribe(&mut self, index: NodeId, shard: ShardId, copy: NodeId) {
        let next = self.nodes[index as usize].subscribers;
        self.nodes[index as usize].subscribers = self.link(Link { node: copy, label: shard, next });
        if self.nodes[index as usize].answer != A::default() {
            self.send(index, shard, copy);
        }
    }

    fn send(&mut self, index: NodeId, shard: ShardId, copy: NodeId) {
        let answer = self.nodes[index as usize].answer.clone();
        self.outgoing.entry(shard).or_insert_with(|| Mail::new(self.id)).updates.push((copy, answer));
    }

    pub(super) fn take_outgoing(&mut self) -> impl Iterator<Item = (ShardId, Mail<G, A>)> + use<G, A, H> {
        std::mem::take(&mut self.outgoing).into_iter()
    }

    pub(super) fn deliver(&mut self, mailbox: &mut Vec<Mail<G, A>>) {
        self.incoming.append(mailbox);
    }

    /// About how many goals are to run.
    pub(super) fn backlog(&self) -> usize {
        self.incoming.len() + self.agenda.iter().map(VecDeque::len).sum::<usize>()
    }

    pub(super) fn has_work(&self) -> bool {
        self.backlog() > 0
    }

    pub(super) fn has_work_in(&self, round: u32) -> bool {
        !self.incoming.is_empty() || self.agenda.get((round - self.round) as usize).is_some_and(|due| !due.is_empty())
    }

    pub(super) fn has_goals_of_later_tiers(&self) -> bool {
        !self.postponed.is_empty()
    }

    /// `round` is the one that has just ended.
    pub(super) fn begin_tier(&mut self, tier: Tier, round: u32) {
        self.begin_round(round);
        self.tier = tier;
        let due: Vec<_> = self.postponed.extract_if(.., |&mut (own, _)| own <= tier).collect();
        for (_, index) in due {
            if self.nodes[index as usize].state == State::Current {
                self.schedule(index, 1);
            }
        }
    }
}

/// For one more item. These lists are most of the memory of a solve, so they do not double.
fn make_room<T>(items: &mut Vec<T>) {
    if items.len() == items.capacity() {
        items.reserve_exact(items.len() / 2 + 4);
    }
}
