//! Matches of regular expressions, and what they capture.

use super::Run;
use super::calls::Send;
use crate::code::Sort;
use crate::taint::patterns::Pattern;
use crate::taint::place::Key;
use crate::taint::value::{Atom, Reach, Value};
use ril_index::symbol::sym;
use ril_ir::Id;

/// These set `$~`, if the receiver or the first argument is a regular expression.
const MATCHING: [&str; 17] = [
    "=~",
    "!~",
    "===",
    "match",
    "[]",
    "slice",
    "slice!",
    "sub",
    "sub!",
    "gsub",
    "gsub!",
    "scan",
    "index",
    "rindex",
    "partition",
    "start_with?",
    "grep",
];
/// The part of a statement's allocations that stands for its match.
const MATCH: u32 = u32::MAX - 1;

impl Run<'_, '_> {
    /// None unless the value is surely one of some literals that are understood.
    pub(super) fn patterns_in(&self, value: &Value) -> Option<Vec<Pattern>> {
        let mut patterns = Vec::new();
        for (atom, _) in value.iter() {
            match atom {
                Atom::Pattern(site) => {
                    let pattern = Pattern::of(self.code.file(site).program(), site.node, self.analysis.rules.harmless);
                    patterns.push(pattern.unwrap_or_default());
                }
                Atom::Object(place) if self.is_shared(place) => {}
                _ => patterns.push(Pattern::default()),
            }
        }
        value.iter().any(|(atom, _)| matches!(atom, Atom::Pattern(_))).then_some(patterns)
    }

    /// Sets `$~` if the call may, and gives whether it has a regular expression for certain.
    pub(super) fn note_match(&mut self, send: &Send) -> bool {
        if !MATCHING.contains(&send.name) {
            return false;
        }
        let first = send.arguments.first();
        let (regexp, text) = if self.patterns_in(&send.receiver).is_some() {
            (&send.receiver, &first)
        } else {
            (&first, &send.receiver)
        };
        if self.patterns_in(regexp).is_some() {
            self.state.last_match = self.match_data(send.node, regexp, text);
            return true;
        }
        if !matches!(send.name, "[]" | "slice") {
            let taints = self.flatten(&regexp.clone().with(text), Reach::Content);
            self.state.last_match.add(&taints);
        }
        false
    }

    pub(super) fn match_data(&mut self, node: Id, regexp: &Value, text: &Value) -> Value {
        let taints = self.flatten(text, Reach::Content);
        let taints = self.passed(taints, self.statement);
        let patterns = self.patterns_in(regexp).unwrap_or_default();
        let [pattern] = &patterns[..] else { return taints };
        if !pattern.is_harmless && pattern.groups.iter().all(|group| !group.is_harmless) {
            return taints;
        }
        let data = self.allocate(node, MATCH, Sort::List);
        if !pattern.is_harmless {
            self.write(&data, Key::Index(0), &taints);
        }
        for (group, index) in pattern.groups.iter().zip(1..).filter(|(group, _)| !group.is_harmless) {
            for key in group.name.map(Key::Named).into_iter().chain([Key::Index(index)]) {
                self.write(&data, key, &taints);
            }
        }
        for around in ["@pre_match", "@post_match", "@string"] {
            self.write(&data, Key::Field(sym(around)), &taints);
        }
        data
    }

    /// For `$~`, `$1` and their kin.
    pub(super) fn part_of_last_match(&mut self, variable: &str) -> Option<Value> {
        let data = self.state.last_match.clone();
        Some(match variable {
            "$~" => data,
            "$&" => self.read(&data, Key::Index(0)),
            "$`" | "$'" | "$+" => self.flatten(&data, Reach::All),
            _ => self.read(&data, Key::Index(variable[1..].parse().ok().filter(|&index| index > 0)?)),
        })
    }

    /// For a call of which `note_match` has said that it matches.
    pub(super) fn run_matching_call(&mut self, send: &Send) -> Option<Value> {
        let data = self.state.last_match.clone();
        match send.name {
            "match" if send.arguments.block.is_empty() => Some(data),
            "[]" | "slice" => {
                let group = send.argument_nodes.get(1).map_or(Key::Index(0), |&group| self.key_of(group));
                Some(self.read(&data, group).with(&self.allocate(send.node, 0, Sort::Text)))
            }
            "scan" if send.arguments.block.is_empty() => {
                let taints = self.flatten(&data, Reach::Content);
                Some(self.list_of(send.node, &taints))
            }
            "gsub" if let [_, replacement] = &send.arguments.positional[..] => {
                let patterns = self.patterns_in(&send.arguments.first())?;
                let is_cleaning =
                    patterns.iter().all(|pattern| pattern.finds_all_harm) && self.is_plain_data(replacement);
                is_cleaning.then(|| self.allocate(send.node, 0, Sort::Text))
            }
            _ => None,
        }
    }
}
