//! Whether a method takes a block.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum BlockUse {
    /// The file does not say. No call of it is known to have had a block.
    #[default]
    Unrecorded,
    /// Its source asks for no block, and no call gave one.
    None,
    Optional,
    /// Every call gave one.
    Required,
}

impl BlockUse {
    /// What holds for the calls of both. It is commutative, associative and idempotent.
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Unrecorded, Self::None) | (Self::None, Self::Unrecorded) => Self::None,
            _ => Self::Optional,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Unrecorded => "unrecorded",
            Self::None => "none",
            Self::Optional => "optional",
            Self::Required => "required",
        }
    }

    pub(crate) fn is_unrecorded(&self) -> bool {
        *self == Self::Unrecorded
    }
}
