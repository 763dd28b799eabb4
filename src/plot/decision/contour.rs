//! The outline of a region that is known only by a test, by marching squares.

use crate::plot::sheet::{Pixel, Rect, along, distance};

/// An outline is found to within this many pixels.
const PRECISION: f64 = 0.1;

/// Halves the way from a point that passes to one that does not. Gives the last point that passed.
pub fn boundary(mut inside: Pixel, mut outside: Pixel, test: &dyn Fn(Pixel) -> bool) -> Pixel {
    while distance(inside, outside) > PRECISION {
        let middle = along(inside, outside, 0.5);
        if test(middle) { inside = middle } else { outside = middle }
    }
    inside
}

/// Closed loops round all of `area` that passes the test, with holes running the other way. They close outside `area`.
pub fn outlines(area: Rect, cell: f64, test: &dyn Fn(Pixel) -> bool) -> Vec<Vec<Pixel>> {
    // The grid is one node wider than the area on each side, and then has a rim that never passes.
    let [columns, rows] = [area.width(), area.height()].map(|side| (side / cell) as usize + 6);
    let place = |node: usize| {
        [area.left + ((node % columns) as f64 - 1.63) * cell, area.top + ((node / columns) as f64 - 1.71) * cell]
    };
    let on_rim = |node: usize| (node + 1) % columns < 2 || node < columns || node >= (rows - 1) * columns;
    let passes: Vec<bool> = (0..columns * rows).map(|node| !on_rim(node) && test(place(node))).collect();

    let strides = [1, columns as isize, -1, -(columns as isize)];
    let beside = |node: usize, way: usize| node.wrapping_add_signed(strides[way % 4]);
    let mut visited = vec![false; passes.len()];
    let mut loops = Vec::new();
    for start in 0..passes.len() {
        if !passes[start] || passes[start + 1] || visited[start] {
            continue;
        }
        // Walks with one foot on a node that passes, and the other on the neighbour in the direction `way`.
        let (mut node, mut way, mut outline) = (start, 0, Vec::new());
        while way != 0 || !std::mem::replace(&mut visited[node], true) {
            let other = beside(node, way);
            outline.push(if on_rim(other) { place(node) } else { boundary(place(node), place(other), test) });
            let (ahead, across) = (beside(node, way + 1), beside(other, way + 1));
            (node, way) = match (passes[ahead], passes[across]) {
                (_, true) => (across, (way + 3) % 4),
                (true, false) => (ahead, way),
                (false, false) => (node, (way + 1) % 4),
            };
        }
        outline.push(outline[0]);
        loops.push(outline);
    }
    loops
}

/// One polygon that fills as the loops do: each is reached from the first corner and left by the same way.
pub fn joined(loops: &[Vec<Pixel>]) -> Vec<Pixel> {
    loops.iter().flat_map(|outline| outline.iter().chain(&loops[0][..1])).copied().collect()
}

/// The stretches of a path that pass a test, cut where they stop passing.
pub fn stretches(path: &[Pixel], test: &dyn Fn(Pixel) -> bool) -> Vec<Vec<Pixel>> {
    let mut pieces: Vec<Vec<Pixel>> = Vec::new();
    let mut before: Option<(Pixel, bool)> = None;
    for &at in path {
        let passes = test(at);
        match (before, passes, pieces.last_mut()) {
            (Some((_, true)), true, Some(piece)) => piece.push(at),
            (Some((last, true)), false, Some(piece)) => piece.push(boundary(last, at, test)),
            (Some((last, false)), true, _) => pieces.push(vec![boundary(at, last, test), at]),
            (None, true, _) => pieces.push(vec![at]),
            _ => {}
        }
        before = Some((at, passes));
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    const AREA: Rect = Rect { left: 0.0, top: 0.0, right: 100.0, bottom: 100.0 };

    fn filled(test: &dyn Fn(Pixel) -> bool) -> f64 {
        let corners = AREA.clip_polygon(&joined(&outlines(AREA, 4.0, test)));
        corners.iter().zip(corners.iter().cycle().skip(1)).map(|(a, b)| (a[0] * b[1] - a[1] * b[0]) / 2.0).sum()
    }

    #[test]
    fn regions_keep_their_holes_and_reach_the_edges() {
        let ring = std::f64::consts::PI * (1600.0 - 400.0);
        assert!((filled(&|at| (20.0..40.0).contains(&distance(at, [50.0, 50.0]))) - ring).abs() < 30.0);
        assert!((filled(&|[x, y]| x > y) - 5000.0).abs() < 10.0);
        assert!((filled(&|_| true) - 10_000.0).abs() < 1e-6);
        assert_eq!(filled(&|_| false), 0.0);
    }

    #[test]
    fn a_stretch_ends_where_the_test_does() {
        let pieces = stretches(&[[0.0, 0.0], [10.0, 0.0], [20.0, 0.0]], &|[x, _]| (3.0..14.0).contains(&x));
        let [piece] = &pieces[..] else { panic!("{pieces:?}") };
        assert!(distance(piece[0], [3.0, 0.0]) <= PRECISION && distance(piece[2], [14.0, 0.0]) <= PRECISION);
    }
}
