//! The factorisation's steps for up to three coordinates and τ, as most typed problems have. At a fixed size the loops
//! unroll, where otherwise they would cost more than their arithmetic. Unused rows are zero.

use super::factor::{LOST_PIVOT, Sparse};

pub const SIZE: usize = 4;

/// What lies below the diagonal means nothing.
pub type Matrix = [[f64; SIZE]; SIZE];

#[inline(always)]
pub fn add_outer(matrix: &mut Matrix, weight: f64, v: &Sparse) {
    if let [(index, value)] = v.entries[..] {
        matrix[index % SIZE][index % SIZE] += weight * value * value;
        return;
    }
    let mut dense = [0.0; SIZE];
    v.entries.iter().for_each(|&(index, value)| dense[index % SIZE] += value);
    for i in 0..SIZE {
        for j in i..SIZE {
            matrix[i][j] += weight * dense[i] * dense[j];
        }
    }
}

pub fn factor(matrix: &mut Matrix) -> f64 {
    let mut kept = 1.0;
    let diagonal = [matrix[0][0], matrix[1][1], matrix[2][2], matrix[3][3]];
    for i in 0..SIZE {
        let row = matrix[i];
        if diagonal[i] > 0.0 {
            let (share, least) = (row[i] / diagonal[i], LOST_PIVOT * diagonal[i]);
            kept = if share < kept { share } else { kept };
            matrix[i][i] = if row[i] > least { row[i] } else { least };
            let inverse = 1.0 / matrix[i][i];
            for j in i + 1..SIZE {
                matrix[i][j] = row[j] * inverse;
                for k in j..SIZE {
                    matrix[j][k] -= row[j] * inverse * row[k];
                }
            }
        } else {
            matrix[i] = [0.0; SIZE];
        }
    }
    kept
}

pub fn solve(matrix: &Matrix, b: &mut [f64]) {
    let entry = |i: usize| b.get(i).copied().unwrap_or(0.0);
    let mut x = [entry(0), entry(1), entry(2), entry(3)];
    for i in 0..SIZE {
        for j in i + 1..SIZE {
            x[j] -= x[i] * matrix[i][j];
        }
        x[i] = if matrix[i][i] > 0.0 { x[i] / matrix[i][i] } else { 0.0 };
    }
    for i in (0..SIZE).rev() {
        for j in i + 1..SIZE {
            x[i] -= matrix[i][j] * x[j];
        }
        if let Some(entry) = b.get_mut(i) {
            *entry = x[i];
        }
    }
}
