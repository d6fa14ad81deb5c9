//! The numbers by which a whole project's goals are found. The most common goals are numbered by their place.

use super::{Callable, Context, Goal, Tracked};
use crate::engine::whole::Fingerprinted;
use ril_index::index::{Place, UnitId};
use ril_index::outline::OpId;
use std::hash::{Hash, Hasher};

/// No number of a unit is so large that it needs this bit.
const IS_HASH: u64 = 1 << 63;
/// The number of an operation or of a routine needs no more. Above them stands the kind of the goal, and then the unit.
const INDEX_BITS: u32 = 28;

const VALUE: u32 = 0;
const RESPONDERS: u32 = 1;
const ARGUMENT: u32 = 2;
const SELF_TYPE: u32 = 3;
const CALLERS: u32 = 4;
const CANDIDATES: u32 = 5;
/// With any of the two bits below.
const USAGES: u32 = 8;
const OF_CLOSURE: u32 = 1;
const WITHIN: u32 = 2;

impl Fingerprinted for Goal {
    fn fingerprint(self) -> u64 {
        let number =
            |kind: u32, unit: UnitId, index: u32| u64::from(unit) << OpId::BITS | u64::from(kind << INDEX_BITS | index);
        match self {
            Goal::Value(place, Context::ALL_RUNS) => number(VALUE, place.unit, place.op),
            Goal::Responders(place) => number(RESPONDERS, place.unit, place.op),
            Goal::Argument(place, None, Context::ALL_RUNS) => number(ARGUMENT, place.unit, place.op),
            Goal::SelfType(method, Context::ALL_RUNS) => number(SELF_TYPE, method.unit, method.routine),
            Goal::Callers(method) => number(CALLERS, method.unit, method.routine),
            Goal::Candidates(method) => number(CANDIDATES, method.unit, method.routine),
            Goal::Usages(place, tracked) => {
                let of_closure = if tracked.is_closure { OF_CLOSURE } else { 0 };
                let within = if tracked.is_within { WITHIN } else { 0 };
                number(USAGES | of_closure | within, place.unit, place.op)
            }
            _ => {
                let mut hasher = Fingerprint(0);
                self.hash(&mut hasher);
                hasher.0 | IS_HASH
            }
        }
    }

    fn from_fingerprint(fingerprint: u64) -> Option<Self> {
        if fingerprint & IS_HASH != 0 {
            return None;
        }
        let unit = (fingerprint >> OpId::BITS) as UnitId;
        let (kind, index) = (fingerprint as u32 >> INDEX_BITS, fingerprint as u32 & ((1 << INDEX_BITS) - 1));
        let (place, method) = (Place { unit, op: index }, Callable { unit, routine: index });
        Some(match kind {
            VALUE => Goal::Value(place, Context::ALL_RUNS),
            RESPONDERS => Goal::Responders(place),
            ARGUMENT => Goal::Argument(place, None, Context::ALL_RUNS),
            SELF_TYPE => Goal::SelfType(method, Context::ALL_RUNS),
            CALLERS => Goal::Callers(method),
            CANDIDATES => Goal::Candidates(method),
            _ => Goal::Usages(place, Tracked { is_closure: kind & OF_CLOSURE != 0, is_within: kind & WITHIN != 0 }),
        })
    }
}

/// A hash that mixes well enough to stand for what it is made of.
struct Fingerprint(u64);

impl Hasher for Fingerprint {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            self.write_u64(u64::from_le_bytes(word));
        }
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }
}
