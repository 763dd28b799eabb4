//! The points in a tree's leaves. Each leaf's coordinates lie together, since a large search waits mostly on memory.

/// Points in a bucket. Scanning this many costs about as much as going one level deeper in the tree.
pub const BUCKET: usize = 16;

/// A bucket's points fill its first slots. Its owner keeps their count.
#[derive(Clone, Default)]
pub struct Buckets {
    dimension: usize,
    ids: Vec<[u32; BUCKET]>,
    coordinates: Vec<f64>,
    spare: Vec<usize>,
}

impl Buckets {
    pub fn new(dimension: usize) -> Self {
        Self { dimension, ..Self::default() }
    }

    pub fn take(&mut self) -> usize {
        self.spare.pop().unwrap_or_else(|| {
            self.ids.push([0; BUCKET]);
            self.coordinates.resize(self.ids.len() * BUCKET * self.dimension, 0.0);
            self.ids.len() - 1
        })
    }

    pub fn give_back(&mut self, bucket: usize) {
        self.spare.push(bucket);
    }

    #[inline]
    pub fn id(&self, bucket: usize, slot: usize) -> usize {
        self.ids[bucket][slot] as usize
    }

    #[inline]
    pub fn point(&self, bucket: usize, slot: usize) -> &[f64] {
        &self.coordinates[self.start(bucket, slot)..][..self.dimension]
    }

    pub fn put(&mut self, bucket: usize, slot: usize, id: usize, point: &[f64]) {
        let start = self.start(bucket, slot);
        self.ids[bucket][slot] = id as u32;
        self.coordinates[start..].iter_mut().zip(point).for_each(|(own, &value)| *own = value);
    }

    /// Puts the point of the last slot in use in the place of this one.
    pub fn remove(&mut self, bucket: usize, id: usize, last: usize) {
        let slot = (0..last).find(|&slot| self.id(bucket, slot) == id).unwrap_or(last);
        let (from, to) = (self.start(bucket, last), self.start(bucket, slot));
        self.ids[bucket][slot] = self.ids[bucket][last];
        (0..self.dimension).for_each(|axis| self.coordinates[to + axis] = self.coordinates[from + axis]);
    }

    #[inline]
    fn start(&self, bucket: usize, slot: usize) -> usize {
        (bucket * BUCKET + slot) * self.dimension
    }
}
