//! Sets of small numbers. The solver copies one for each vertex, so those of ordinary methods must not allocate.

use smallvec::SmallVec;

/// It never ends in an empty word, so equal sets compare equal.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct BitSet(SmallVec<[u64; 2]>);

impl Clone for BitSet {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl BitSet {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, bit: u32) -> bool {
        self.0.get(bit as usize / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }

    /// Tells whether the bit is new.
    pub fn insert(&mut self, bit: u32) -> bool {
        let is_new = !self.contains(bit);
        self.grow(bit as usize / 64 + 1);
        self.0[bit as usize / 64] |= 1 << (bit % 64);
        is_new
    }

    pub fn remove(&mut self, bit: u32) {
        if let Some(word) = self.0.get_mut(bit as usize / 64) {
            *word &= !(1 << (bit % 64));
            self.trim();
        }
    }

    /// The four bits from `4 * index` on.
    pub fn nibble(&self, index: u32) -> u8 {
        self.0.get(index as usize / 16).map_or(0, |word| (word >> (index % 16 * 4)) as u8 & 15)
    }

    pub fn set_nibble(&mut self, index: u32, bits: u8) {
        let change = u64::from(self.nibble(index) ^ bits) << (index % 16 * 4);
        if change != 0 {
            self.grow(index as usize / 16 + 1);
            self.0[index as usize / 16] ^= change;
            self.trim();
        }
    }

    pub fn union(&mut self, other: &BitSet) {
        self.grow(other.0.len());
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    pub fn intersect(&mut self, other: &BitSet) {
        self.0.truncate(other.0.len());
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= other);
        self.trim();
    }

    pub fn subtract(&mut self, other: &BitSet) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= !other);
        self.trim();
    }

    pub fn overlaps(&self, other: &BitSet) -> bool {
        self.0.iter().zip(&other.0).any(|(word, other)| word & other != 0)
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let words = std::iter::successors((word != 0).then_some(word), |word| {
                Some(word & (word - 1)).filter(|&it| it != 0)
            });
            words.map(move |word| index as u32 * 64 + word.trailing_zeros())
        })
    }

    fn grow(&mut self, words: usize) {
        if self.0.len() < words {
            self.0.resize(words, 0);
        }
    }

    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }
}

impl FromIterator<u32> for BitSet {
    fn from_iter<I: IntoIterator<Item = u32>>(bits: I) -> Self {
        let mut set = Self::default();
        set.extend(bits);
        set
    }
}

impl Extend<u32> for BitSet {
    fn extend<I: IntoIterator<Item = u32>>(&mut self, bits: I) {
        bits.into_iter().for_each(|bit| _ = self.insert(bit));
    }
}
