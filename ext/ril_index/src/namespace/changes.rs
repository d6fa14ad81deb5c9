//! What differs between two namespaces, so that an edit wipes only the answers that it may change.

use super::Namespace;
use crate::index::Topic;

pub enum Changes {
    /// Classes or constants have come or gone.
    Topics(Vec<Topic>),
    /// Something that stays has changed, on which any answer may have relied.
    Everything,
}

impl Namespace {
    pub fn changes_since(&self, old: &Namespace) -> Changes {
        if !self.keeps_classes_of(old) || !self.keeps_openings_of(old) || self.object_mixins != old.object_mixins {
            return Changes::Everything;
        }
        let mut topics = Vec::new();
        self.add_topics_missing_in(old, &mut topics);
        old.add_topics_missing_in(self, &mut topics);
        Changes::Topics(topics)
    }

    /// Whether each class that both have is the same in both.
    fn keeps_classes_of(&self, old: &Namespace) -> bool {
        old.classes.iter().all(|(id, before)| self.classes.get(id).is_none_or(|after| after == before))
    }

    /// Whether each opening that both have means the same class in both, or none in both.
    fn keeps_openings_of(&self, old: &Namespace) -> bool {
        let is_kept = |(key, before)| match self.openings.get(key) {
            Some(after) => after == before,
            None => !self.unresolved.contains(key),
        };
        old.openings.iter().all(is_kept) && old.unresolved.iter().all(|key| !self.openings.contains_key(key))
    }

    fn add_topics_missing_in(&self, other: &Namespace, topics: &mut Vec<Topic>) {
        for class in self.classes.keys().filter(|class| !other.classes.contains_key(class)) {
            for side in [class.instances(), class.itself()] {
                topics.extend(self.ancestors(side).iter().flatten().map(|&ancestor| Topic::Descendants(ancestor)));
            }
        }
        for (&name, holders) in &self.constants {
            if other.constants.get(&name) != Some(holders) {
                topics.extend([Topic::Constant(name), Topic::ConstantNames]);
            }
        }
    }
}
