//! The little linear algebra of a Newton step.

use ndarray::{Array1, Array2, s};

/// Adds `weight` times the outer product of `vector` with itself.
pub fn add_outer(matrix: &mut Array2<f64>, weight: f64, vector: &Array1<f64>) {
    for (mut row, &factor) in matrix.rows_mut().into_iter().zip(vector) {
        if factor != 0.0 {
            row.scaled_add(weight * factor, vector);
        }
    }
}

/// A symmetric, positive definite matrix as L times its transpose.
pub struct Cholesky(Array2<f64>);

impl Cholesky {
    /// `None` if the matrix is not positive definite, or not finite.
    pub fn of(mut matrix: Array2<f64>) -> Option<Self> {
        for row in 0..matrix.nrows() {
            for column in 0..=row {
                let rest = matrix[(row, column)]
                    - matrix.slice(s![row, ..column]).dot(&matrix.slice(s![column, ..column]));
                matrix[(row, column)] =
                    if row == column { rest.sqrt() } else { rest / matrix[(column, column)] };
            }
        }
        matrix.diag().iter().all(|pivot| pivot.is_normal()).then_some(Self(matrix))
    }

    pub fn solve(&self, right_side: &Array1<f64>) -> Array1<f64> {
        let (lower, mut x) = (&self.0, right_side.clone());
        for i in 0..x.len() {
            x[i] = (x[i] - lower.slice(s![i, ..i]).dot(&x.slice(s![..i]))) / lower[(i, i)];
        }
        for i in (0..x.len()).rev() {
            x[i] = (x[i] - lower.slice(s![i + 1.., i]).dot(&x.slice(s![i + 1..]))) / lower[(i, i)];
        }
        x
    }
}

#[cfg(test)]
mod tests {
    use ndarray::array;

    use super::*;

    #[test]
    fn it_solves_what_is_positive_definite_and_nothing_else() {
        let matrix = array![[4.0, 2.0, -2.0], [2.0, 10.0, 2.0], [-2.0, 2.0, 6.0]];
        let x = array![1.0, -2.0, 3.0];
        assert_eq!(Cholesky::of(matrix.clone()).unwrap().solve(&matrix.dot(&x)), x);
        assert!(Cholesky::of(array![[1.0, 2.0], [2.0, 1.0]]).is_none());
    }
}
