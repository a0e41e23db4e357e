//! A radix heap (Ahuja, Mehlhorn, Orlin and Tarjan, 1990): a priority queue for keys that never fall.

use crate::numbers::Int;

/// Nodes by rising key, and in their order of arrival among equal keys.
pub(super) struct RadixHeap<N> {
    /// The key of the last node taken.
    last: N,
    /// Bucket k holds the keys whose highest bit that differs from `last` is the kth, counted from 1.
    buckets: Vec<Vec<(N, u32)>>,
    /// A bit for each bucket that is not empty.
    used: u128,
    /// The entries of bucket 0 that have been taken.
    taken: usize,
}

impl<N: Int> RadixHeap<N> {
    pub(super) fn new() -> Self {
        Self { last: N::ZERO, buckets: vec![Vec::new(); 8 * size_of::<N>()], used: 0, taken: 0 }
    }

    /// A key below that of the last node taken, or below zero, counts as equal to it.
    #[inline]
    pub(super) fn push(&mut self, key: N, node: u32) {
        let key = key.max(self.last);
        let bucket = u128::BITS - (key.into() ^ self.last.into()).leading_zeros();
        self.buckets[bucket as usize].push((key, node));
        self.used |= 1 << bucket;
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<u32> {
        if self.taken == self.buckets[0].len() {
            self.buckets[0].clear();
            (self.taken, self.used) = (0, self.used & !1);
            let lowest = self.used.trailing_zeros() as usize;
            let mut entries = std::mem::take(self.buckets.get_mut(lowest)?);
            self.used &= self.used - 1;
            self.last = entries.iter().map(|entry| entry.0).min()?;
            entries.drain(..).for_each(|(key, node)| self.push(key, node));
            self.buckets[lowest] = entries;
        }
        self.taken += 1;
        Some(self.buckets[0][self.taken - 1].1)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::Rng as _;

    use super::*;

    #[test]
    fn nodes_come_out_as_from_a_sorted_set() {
        let rng = &mut sv_walk::seeded(0);
        let (mut heap, mut set, mut last) = (RadixHeap::<i128>::new(), BTreeSet::new(), 0);
        for node in 0..20_000 {
            let key = last + (rng.random_range(-2..6) << rng.random_range(0..100));
            heap.push(key, node);
            set.insert((key.max(last), node));
            while rng.random_bool(0.45) {
                let first = set.pop_first();
                assert_eq!(heap.pop(), first.map(|(_, node)| node));
                last = first.map_or(last, |(key, _)| key);
            }
        }
    }
}
