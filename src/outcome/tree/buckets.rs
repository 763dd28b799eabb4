//! The points in a tree's leaves, laid out so that several are compared at once and without a branch.

pub type Lanes = wide::f64x8;
pub const LANES: usize = 8;

/// Points in a bucket. Scanning this many costs about as much as going two levels deeper in the tree. The tests' small
/// sets must have branches too, and more than one group in a bucket.
pub const BUCKET: usize = if cfg!(test) { 2 * LANES } else { 32 };

/// In a slot without a point. It fails every comparison.
const VACANT: f64 = f64::NAN;

/// A bucket's points fill its first slots. Its owner keeps their count.
#[derive(Clone, Default)]
pub struct Buckets {
    dimension: usize,
    ids: Vec<[u32; BUCKET]>,
    /// For each group of slots, their coordinates by axes.
    columns: Vec<Lanes>,
    spare: Vec<usize>,
}

impl Buckets {
    pub fn new(dimension: usize) -> Self {
        Self { dimension, ..Self::default() }
    }

    pub fn take(&mut self) -> usize {
        self.spare.pop().unwrap_or_else(|| {
            self.ids.push([0; BUCKET]);
            self.columns.resize(self.start(self.ids.len(), 0), Lanes::splat(VACANT));
            self.ids.len() - 1
        })
    }

    pub fn give_back(&mut self, bucket: usize) {
        let own = self.start(bucket, 0)..self.start(bucket + 1, 0);
        self.columns[own].fill(Lanes::splat(VACANT));
        self.spare.push(bucket);
    }

    #[inline(always)]
    pub fn id(&self, bucket: usize, slot: usize) -> usize {
        self.ids[bucket][slot] as usize
    }

    /// The coordinates by axes of the group that starts at `slot`.
    #[inline(always)]
    pub fn group(&self, bucket: usize, slot: usize) -> &[Lanes] {
        &self.columns[self.start(bucket, slot)..][..self.dimension]
    }

    #[inline]
    pub fn put(&mut self, bucket: usize, slot: usize, id: usize, point: &[f64]) {
        let start = self.start(bucket, slot);
        self.ids[bucket][slot] = id as u32;
        self.columns[start..]
            .iter_mut()
            .zip(point)
            .for_each(|(lanes, &value)| lanes.as_mut_array()[slot % LANES] = value);
    }

    /// Puts the point of the last slot in use in the place of this one.
    pub fn remove(&mut self, bucket: usize, id: usize, last: usize) {
        let ids = &mut self.ids[bucket];
        let slot = ids[..last].iter().position(|&own| own as usize == id).unwrap_or(last);
        ids[slot] = ids[last];
        let (from, to) = (self.start(bucket, last), self.start(bucket, slot));
        for axis in 0..self.dimension {
            self.columns[to + axis].as_mut_array()[slot % LANES] = self.columns[from + axis].as_array()[last % LANES];
            self.columns[from + axis].as_mut_array()[last % LANES] = VACANT;
        }
    }

    #[inline(always)]
    fn start(&self, bucket: usize, slot: usize) -> usize {
        (bucket * BUCKET + slot) / LANES * self.dimension
    }
}
