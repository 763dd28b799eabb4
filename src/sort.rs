//! One sort for the whole crate. The library's is compiled anew for each caller, at some 3 kB of the page each.

/// Puts the items in the order of their keys. Those with equal keys keep their order.
pub fn by_value<T: Clone>(items: &mut Vec<T>, key: impl Fn(&T) -> f64) {
    if !items.is_sorted_by(|a, b| key(a) <= key(b)) {
        let mut keyed: Vec<(f64, usize)> = items.iter().map(key).zip(0..).collect();
        sort(&mut keyed);
        *items = keyed.iter().map(|&(_, index)| items[index].clone()).collect();
    }
}

pub fn by_index<T: Clone>(items: &mut Vec<T>, key: impl Fn(&T) -> usize) {
    by_value(items, |item| key(item) as f64);
}

/// Sorts indices, and drops repeats.
pub fn distinct(mut indices: Vec<usize>) -> Vec<usize> {
    by_index(&mut indices, |&index| index);
    indices.dedup();
    indices
}

#[inline(never)]
fn sort(keyed: &mut [(f64, usize)]) {
    keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
}
