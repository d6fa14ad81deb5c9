//! The numbers by which a whole project's goals are found. The most common goals are numbered by their place.

use super::{Context, Goal};
use crate::engine::whole::Fingerprinted;
use ril_index::index::{Place, UnitId};
use ril_index::outline::OpId;
use std::hash::{Hash, Hasher};

/// No number of a unit or of an operation is so large that it needs these bits.
const IS_HASH: u64 = 1 << 63;
const IS_RESPONDERS: u64 = 1 << 31;

impl Fingerprinted for Goal {
    fn fingerprint(self) -> u64 {
        let number_of = |place: Place| u64::from(place.unit) << OpId::BITS | u64::from(place.op);
        match self {
            Goal::Value(place, Context::ALL_RUNS) => number_of(place),
            Goal::Responders(place) => number_of(place) | IS_RESPONDERS,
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
        let place = Place { unit: (fingerprint >> OpId::BITS) as UnitId, op: (fingerprint & !IS_RESPONDERS) as OpId };
        let is_responders = fingerprint & IS_RESPONDERS != 0;
        Some(if is_responders { Goal::Responders(place) } else { Goal::Value(place, Context::ALL_RUNS) })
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
