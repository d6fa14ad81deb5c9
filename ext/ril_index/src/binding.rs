//! Which parameter takes which positional argument. Methods, blocks and signatures all bind by this one rule.
//!
//! Required parameters are served first, from both ends. Optional ones take what is left over, in order, and a rest
//! parameter takes the remainder.

use crate::outline::Routine;
use crate::signatures::Function;
use ril_ir::ParameterKind;
use std::ops::Range;

/// The positional parameters, which are numbered in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Positionals {
    pub leading: usize,
    pub optional: usize,
    pub has_rest: bool,
    pub trailing: usize,
}

impl Positionals {
    pub fn of_routine(routine: &Routine) -> Self {
        Self::of_kinds(routine.parameters.iter().map(|parameter| parameter.kind))
    }

    pub fn of_kinds(kinds: impl Iterator<Item = ParameterKind>) -> Self {
        let mut positionals = Self::default();
        for kind in kinds {
            match kind {
                ParameterKind::Required if positionals.optional > 0 || positionals.has_rest => {
                    positionals.trailing += 1
                }
                ParameterKind::Required => positionals.leading += 1,
                ParameterKind::Optional => positionals.optional += 1,
                ParameterKind::Rest | ParameterKind::Forwarding => positionals.has_rest = true,
                _ => {}
            }
        }
        positionals
    }

    pub fn of_signature(function: &Function) -> Self {
        Self {
            leading: function.required.len(),
            optional: function.optional.len(),
            has_rest: function.rest.is_some(),
            trailing: function.trailing.len(),
        }
    }

    pub fn count(self) -> usize {
        self.leading + self.optional + usize::from(self.has_rest) + self.trailing
    }

    /// How many arguments a call must pass.
    pub fn least(self) -> usize {
        self.leading + self.trailing
    }

    /// How many arguments a call may pass.
    pub fn most(self) -> Option<usize> {
        (!self.has_rest).then_some(self.least() + self.optional)
    }

    /// Which of the `given` arguments the parameter takes. A block may be given too few, and then some take none.
    pub fn arguments_for(self, parameter: usize, given: usize) -> Range<usize> {
        let optional_end = self.leading + self.optional.min(given.saturating_sub(self.least()));
        let rest_end = if self.has_rest { given.saturating_sub(self.trailing).max(optional_end) } else { optional_end };
        let first_trailing = self.count() - self.trailing;
        let taken = if parameter < self.leading + self.optional {
            parameter..(parameter + 1).min(optional_end)
        } else if parameter < first_trailing {
            optional_end..rest_end
        } else {
            let argument = rest_end + parameter - first_trailing;
            argument..argument + 1
        };
        let end = taken.end.min(given);
        taken.start.min(end)..end
    }

    /// The parameter that takes one of the `given` arguments.
    pub fn parameter_for(self, argument: usize, given: usize) -> Option<usize> {
        (0..self.count()).find(|&parameter| self.arguments_for(parameter, given).contains(&argument))
    }
}

#[cfg(test)]
mod tests {
    use super::Positionals;

    /// The arguments `a`, `b` and so on, as each parameter takes them.
    fn bind(positionals: Positionals, given: usize) -> Vec<&'static str> {
        (0..positionals.count()).map(|parameter| &"abcdef"[positionals.arguments_for(parameter, given)]).collect()
    }

    #[test]
    fn binds_as_ruby_does() {
        // proc { |a, b = 0, *c, d| }
        let all = Positionals { leading: 1, optional: 1, has_rest: true, trailing: 1 };
        assert_eq!(bind(all, 1), ["a", "", "", ""]);
        assert_eq!(bind(all, 2), ["a", "", "", "b"]);
        assert_eq!(bind(all, 3), ["a", "b", "", "c"]);
        assert_eq!(bind(all, 5), ["a", "b", "cd", "e"]);
        // proc { |a = 0, b| }
        let no_rest = Positionals { optional: 1, trailing: 1, ..Positionals::default() };
        assert_eq!(bind(no_rest, 3), ["a", "b"]);
        assert_eq!([0, 1, 2].map(|argument| no_rest.parameter_for(argument, 3)), [Some(0), Some(1), None]);
    }
}
