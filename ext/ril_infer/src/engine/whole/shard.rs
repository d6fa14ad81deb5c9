//! Some of the goals, which one thread at a time works on. A goal of another shard has a copy here, which mail keeps
//! up to date.

use super::{Rules, ShardId};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::hash::Hash;
use std::sync::atomic::{AtomicBool, Ordering};

/// A new goal runs at once, up to this depth. That spares most second runs.
const MAX_NESTING: usize = 48;

type NodeId = u32;
type LinkId = u32;
const END_OF_LIST: LinkId = LinkId::MAX;

pub struct Shard<G, A, H> {
    id: ShardId,
    round: u32,
    indexes: FxHashMap<G, NodeId>,
    nodes: Vec<Node<G, A, H>>,
    /// The lists of readers of all nodes, in one arena.
    links: Vec<Link>,
    free_links: LinkId,
    /// The goals that are running, innermost last.
    running: Vec<NodeId>,
    runs: usize,
    /// The goals that are to run: first in this round, then in each later one.
    agenda: VecDeque<VecDeque<NodeId>>,
    waiting_for_rest: Vec<NodeId>,
    has_rested: bool,
    /// The goals whose subscribers lack their latest answer.
    unpublished: Vec<NodeId>,
    incoming: Vec<Mail<G, A>>,
    outgoing: Vec<(ShardId, Message<G, A>)>,
}

struct Node<G, A, H> {
    goal: G,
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
    shard: ShardId,
    node: NodeId,
    next: LinkId,
}

/// All that one shard has for another in one round.
pub(super) struct Mail<G, A> {
    sender: ShardId,
    messages: Vec<Message<G, A>>,
}

enum Message<G, A> {
    /// The sender has a copy of the goal at that node.
    Subscribe(G, NodeId),
    Update(NodeId, A),
}

impl<G: Copy + Eq + Hash, A: Clone + Default + PartialEq, H: Copy + Default> Shard<G, A, H> {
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
            waiting_for_rest: Vec::new(),
            has_rested: false,
            unpublished: Vec::new(),
            incoming: Vec::new(),
            outgoing: Vec::new(),
        }
    }

    pub fn id(&self) -> ShardId {
        self.id
    }

    pub fn round(&self) -> u32 {
        self.round
    }

    /// The answer so far. A running goal then depends on it.
    pub fn ask(&mut self, rules: &impl Rules<Goal = G, Answer = A, History = H>, goal: G) -> &A {
        let index = self.find_or_start(rules, goal);
        if let Some(&reader) = self.running.last() {
            let head = self.nodes[index as usize].readers;
            if head == END_OF_LIST || self.links[head as usize].node != reader {
                self.nodes[index as usize].readers = self.link(Link { shard: self.id, node: reader, next: head });
            }
        }
        &self.nodes[index as usize].answer
    }

    /// For a running goal: whether the engine has once had nothing left to do. If not, the goal runs again at that time.
    pub fn has_rested(&mut self) -> bool {
        if !self.has_rested {
            self.waiting_for_rest.extend(self.running.last());
        }
        self.has_rested
    }

    /// The goals that this shard has solved itself.
    pub fn answers(&self) -> impl Iterator<Item = (G, &A)> {
        self.nodes.iter().filter(|node| node.state != State::Copy).map(|node| (node.goal, &node.answer))
    }

    fn find_or_start(&mut self, rules: &impl Rules<Goal = G, Answer = A, History = H>, goal: G) -> NodeId {
        let new = self.nodes.len() as NodeId;
        let index = *self.indexes.entry(goal).or_insert(new);
        if index != new {
            return index;
        }
        let elsewhere = rules.home(goal).filter(|&home| home != self.id);
        self.nodes.push(Node {
            goal,
            answer: A::default(),
            history: H::default(),
            state: State::Copy,
            is_unpublished: false,
            readers: END_OF_LIST,
            subscribers: END_OF_LIST,
        });
        match (elsewhere, rules.delay(goal)) {
            (Some(home), _) => self.outgoing.push((home, Message::Subscribe(goal, index))),
            (None, 0) if self.running.len() < MAX_NESTING => self.run(rules, index),
            (None, delay) => self.schedule(index, delay),
        }
        index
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

    fn schedule(&mut self, index: NodeId, delay: u32) {
        self.nodes[index as usize].state = State::Scheduled;
        if self.agenda.len() <= delay as usize {
            self.agenda.resize_with(delay as usize + 1, VecDeque::new);
        }
        self.agenda[delay as usize].push_back(index);
    }

    fn run(&mut self, rules: &impl Rules<Goal = G, Answer = A, History = H>, index: NodeId) {
        let node = &mut self.nodes[index as usize];
        node.state = State::Current;
        let (goal, known, mut history) = (node.goal, node.answer.clone(), node.history);
        self.runs += 1;
        self.running.push(index);
        let grown = rules.evaluate(self, goal, &known, &mut history);
        self.running.pop();
        self.nodes[index as usize].history = history;
        if let Some(answer) = grown {
            self.grow(rules, index, answer);
        }
    }

    /// Stores the answer, and lets its readers run again. They become readers anew when they do.
    fn grow(&mut self, rules: &impl Rules<Goal = G, Answer = A, History = H>, index: NodeId, answer: A) {
        let node = &mut self.nodes[index as usize];
        node.answer = answer;
        if node.subscribers != END_OF_LIST && !std::mem::replace(&mut node.is_unpublished, true) {
            self.unpublished.push(index);
        }
        let mut next = std::mem::replace(&mut node.readers, END_OF_LIST);
        while next != END_OF_LIST {
            let link = self.links[next as usize];
            self.links[next as usize].next = std::mem::replace(&mut self.free_links, next);
            let reader = &self.nodes[link.node as usize];
            if reader.state == State::Current {
                self.schedule(link.node, rules.delay(reader.goal));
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
        let mut subscriptions = Vec::new();
        for Mail { sender, messages } in incoming {
            for message in messages {
                match message {
                    Message::Update(copy, answer) => self.grow(rules, copy, answer),
                    Message::Subscribe(goal, copy) => subscriptions.push((goal, sender, copy)),
                }
            }
        }
        let subscriptions: Vec<_> = subscriptions
            .into_iter()
            .map(|(goal, sender, copy)| (self.find_or_start(rules, goal), sender, copy))
            .collect();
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
        for index in self.unpublished.drain(..) {
            let node = &mut self.nodes[index as usize];
            node.is_unpublished = false;
            let mut next = node.subscribers;
            while next != END_OF_LIST {
                let link = self.links[next as usize];
                self.outgoing.push((link.shard, Message::Update(link.node, node.answer.clone())));
                next = link.next;
            }
        }
    }

    fn subscribe(&mut self, index: NodeId, shard: ShardId, copy: NodeId) {
        let next = self.nodes[index as usize].subscribers;
        self.nodes[index as usize].subscribers = self.link(Link { shard, node: copy, next });
        let answer = &self.nodes[index as usize].answer;
        if *answer != A::default() {
            self.outgoing.push((shard, Message::Update(copy, answer.clone())));
        }
    }

    pub(super) fn take_outgoing(&mut self) -> Vec<(ShardId, Mail<G, A>)> {
        let mut by_receiver = FxHashMap::<ShardId, Vec<Message<G, A>>>::default();
        for (receiver, message) in std::mem::take(&mut self.outgoing) {
            by_receiver.entry(receiver).or_default().push(message);
        }
        by_receiver.into_iter().map(|(receiver, messages)| (receiver, Mail { sender: self.id, messages })).collect()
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

    pub(super) fn has_goals_waiting_for_rest(&self) -> bool {
        !self.waiting_for_rest.is_empty()
    }

    /// `round` is the one that has just ended.
    pub(super) fn come_to_rest(&mut self, round: u32) {
        self.begin_round(round);
        self.has_rested = true;
        for index in std::mem::take(&mut self.waiting_for_rest) {
            if self.nodes[index as usize].state == State::Current {
                self.schedule(index, 1);
            }
        }
    }
}
