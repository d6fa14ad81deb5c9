//! Goals and their answers as text, for tests and for debugging.

use super::*;

/// A place is spelt as its line and its source, as in ``3 `cart.total` ``.
pub struct Printer<'a>(pub &'a World);

impl Printer<'_> {
    /// Such as ``the callers of total: 7 `cart.total` ``.
    pub fn line(&self, goal: Goal, answer: &Answer) -> String {
        let mut members = self.members(answer);
        members.sort();
        members.dedup();
        let members = if members.is_empty() { "nothing".to_owned() } else { members.join(", ") };
        format!("{}: {members}", self.goal(goal))
    }

    fn goal(&self, goal: Goal) -> String {
        let texts = &self.0.texts;
        match goal {
            Goal::Atomic(topic) => format!("the topic {topic:?}"),
            Goal::Value(place, context) => format!("the value of {}{}", self.place(place), self.context(context)),
            Goal::SelfType(method, context) => format!("self in {}{}", self.callable(method), self.context(context)),
            Goal::Argument(place, key, context) => {
                format!("the argument for {}{}{}", self.place(place), self.key(key), self.context(context))
            }
            Goal::Block(method, context) => format!("the block of {}{}", self.callable(method), self.context(context)),
            Goal::Yielded(call, context, want) => {
                format!("{} from {}{}", self.want(want), self.place(call), self.context(context))
            }
            Goal::Enumerated(side) => format!("what {} enumerates", self.side(side)),
            Goal::Field { side, is_exact, name } => {
                format!("{} of {}{}", &texts[name], if is_exact { "exactly " } else { "" }, self.side(side))
            }
            Goal::Shared(None, name) => texts[name].to_owned(),
            Goal::Shared(Some(class), name) => format!("{} of {}", &texts[name], self.0.namespace.name(class)),
            Goal::Constant(class, name) => format!("{}::{}", self.0.namespace.name(class), &texts[name]),
            Goal::Element(object, slot, key) => format!("slot {slot}{} of {}", self.key(key), self.object(object)),
            Goal::Responders(call) => format!("the responders of {}", self.place(call)),
            Goal::Callers(method) => format!("the callers of {}", self.callable(method)),
            Goal::Candidates(method) => format!("the possible callers of {}", self.callable(method)),
            Goal::Usages(place, tracked) => {
                format!("the usages of {}{}", if tracked.is_within { "what is in " } else { "" }, self.place(place))
            }
            Goal::InForce(unit, side, name) => format!("{} before unit {unit}", self.0.method_name(side, name)),
            Goal::Effect(unit, side, name) => format!("{} after unit {unit}", self.0.method_name(side, name)),
        }
    }

    fn members(&self, answer: &Answer) -> Vec<String> {
        match answer {
            Answer::Empty => Vec::new(),
            Answer::Type(facts) => facts.iter().map(|&fact| self.fact(fact)).collect(),
            Answer::Responders(responders) => responders.iter().map(|&responder| self.responder(responder)).collect(),
            Answer::Callers(callers) => callers.iter().map(|&caller| self.caller(caller)).collect(),
            Answer::Candidates(candidates) => candidates.iter().map(|&candidate| self.candidate(candidate)).collect(),
            Answer::Usages(usages) => usages.iter().map(|&usage| self.usage(usage)).collect(),
            Answer::InForce(definitions) => definitions.iter().map(|definition| format!("{definition:?}")).collect(),
        }
    }

    fn fact(&self, fact: Fact) -> String {
        match fact {
            Fact::Caveat(caveat) => self.caveat(caveat),
            Fact::Absent => "absent".to_owned(),
            Fact::Instance(class) => self.side(class.instances()),
            Fact::Module(class) => self.side(class.itself()),
            Fact::Made(object) => self.object(object),
            Fact::Closure(place) => format!("the closure {}", self.place(place)),
        }
    }

    fn responder(&self, responder: Responder) -> String {
        match responder {
            Responder::Caveat(caveat) => self.caveat(caveat),
            Responder::Closure(place) => self.fact(Fact::Closure(place)),
            Responder::Method(method, receiver) => self.callable(method) + &self.context(Context::on(receiver)),
            Responder::Declaration(declaration, _) => format!("declared as {}", &self.0.texts[declaration.name]),
            Responder::Native(owner, name) => self.0.method_name(owner, name),
            Responder::GuessedNative => "some core method".to_owned(),
            Responder::Allocation => "an allocation".to_owned(),
        }
    }

    fn caller(&self, caller: Caller) -> String {
        match caller {
            Caller::Caveat(caveat) => self.caveat(caveat),
            Caller::Call(call, receiver) => self.place(call) + &self.context(Context::on(receiver)),
        }
    }

    fn candidate(&self, candidate: Candidate) -> String {
        match candidate {
            Candidate::Settled(caller) => self.caller(caller),
            Candidate::Site(_, call) => format!("perhaps {}", self.place(call)),
        }
    }

    fn usage(&self, usage: Usage) -> String {
        match usage {
            Usage::Caveat(caveat) => self.caveat(caveat),
            Usage::Receiver(call) => format!("the receiver of {}", self.place(call)),
            Usage::Block(call) => format!("the block of {}", self.place(call)),
        }
    }

    fn caveat(&self, caveat: Caveat) -> String {
        match caveat {
            Caveat::Unknown => "unknown".to_owned(),
            Caveat::Given(method) => format!("if {} is called", self.callable(method)),
            Caveat::Observed => "observed".to_owned(),
        }
    }

    fn want(&self, want: Want) -> String {
        match want {
            Want::Parameter(parameter, key) => self.place(parameter) + &self.key(key),
            Want::First => "the first value".to_owned(),
            Want::This => "self".to_owned(),
        }
    }

    fn context(&self, context: Context) -> String {
        let receiver = context.receiver.map(|side| format!(" on {}", self.side(side)));
        let sites = context.sites.iter().flatten().map(|&site| format!(" from {}", self.place(site)));
        receiver.into_iter().chain(sites).collect()
    }

    fn key(&self, key: Option<Key>) -> String {
        match key {
            None => String::new(),
            Some(Key::Index(index)) => format!(" at {index}"),
            Some(Key::Symbol(name)) => format!(" at :{}", &self.0.texts[name]),
            Some(Key::String(text)) => format!(" at {:?}", &self.0.texts[text]),
        }
    }

    fn object(&self, object: Object) -> String {
        format!("the {} of {}", self.0.namespace.name(object.class), self.place(object.place))
    }

    fn side(&self, side: Side) -> String {
        let name = self.0.namespace.name(side.class);
        if side.singleton { format!("singleton({name})") } else { name.to_owned() }
    }

    fn callable(&self, callable: Callable) -> String {
        let routine = self.0.routine(callable);
        match (routine.name, routine.closure) {
            (Some(name), _) => self.0.texts[name].to_owned(),
            (None, Some(op)) => self.place(Place { unit: callable.unit, op }),
            (None, None) => format!("unit {}", callable.unit),
        }
    }

    fn place(&self, place: Place) -> String {
        let location = self.0.location(place);
        let text = location.source.text(location.span);
        format!("{} `{}`", location.source.line(location.span.start), text.lines().next().unwrap_or_default())
    }
}
