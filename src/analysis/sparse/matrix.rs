//! A matrix that is stored row by row, without the entries that are always zero.

use crate::analysis::{components::strong_components, linear::Matrix};

/// One stored entry of a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Element {
    pub column: usize,
    pub value: f64,
}

impl Element {
    pub fn new(column: usize, value: f64) -> Self {
        Self { column, value }
    }
}

/// A matrix in compressed rows.
#[derive(Clone, Debug)]
pub struct Sparse {
    width: usize,
    /// Where each row begins among the elements, and where the last one ends.
    starts: Vec<usize>,
    /// Within a row, in the order of their columns.
    elements: Vec<Element>,
}

/// Building.
impl Sparse {
    /// A matrix that has no rows yet.
    pub fn with_width(width: usize) -> Self {
        Self {
            width,
            starts: vec![0],
            elements: Vec::new(),
        }
    }

    /// The identity matrix.
    pub fn identity(size: usize) -> Self {
        Self::from_rows(size, (0..size).map(|at| [Element::new(at, 1.0)]))
    }

    /// A matrix of these rows.
    pub fn from_rows<R>(width: usize, rows: impl IntoIterator<Item = R>) -> Self
    where
        R: IntoIterator<Item = Element>,
    {
        let mut matrix = Self::with_width(width);
        for row in rows {
            matrix.push_row(row);
        }
        matrix
    }

    /// A square matrix from each entry's row, column and value. Those of one place are added up.
    pub fn from_entries(
        size: usize,
        entries: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Self {
        let mut rows = vec![Vec::new(); size];
        for (row, column, value) in entries {
            rows[row].push(Element::new(column, value));
        }
        Self::from_rows(size, rows)
    }

    /// The same matrix, storing only what is not zero.
    pub fn without_zeros(&self) -> Self {
        let is_kept = |element: &Element| element.value != 0.0;
        let rows = self.rows().map(|row| row.iter().copied().filter(is_kept));
        Self::from_rows(self.width, rows)
    }

    /// Adds a row at the bottom. Its elements may come in any order, and those of one column are
    /// added up.
    pub fn push_row(&mut self, row: impl IntoIterator<Item = Element>) {
        let start = self.elements.len();
        self.elements.extend(row);
        self.elements[start..].sort_by_key(|element| element.column);

        let mut end = start;
        for at in start..self.elements.len() {
            let element = self.elements[at];
            if end > start && self.elements[end - 1].column == element.column {
                self.elements[end - 1].value += element.value;
            } else {
                self.elements[end] = element;
                end += 1;
            }
        }

        self.elements.truncate(end);
        self.starts.push(end);
    }

    /// The stored elements of a row, whose values may be changed.
    pub fn row_mut(&mut self, row: usize) -> &mut [Element] {
        &mut self.elements[self.starts[row]..self.starts[row + 1]]
    }
}

/// Reading.
impl Sparse {
    /// The number of rows.
    pub fn height(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of stored elements.
    pub fn stored(&self) -> usize {
        self.elements.len()
    }

    /// The stored elements of a row.
    pub fn row(&self, row: usize) -> &[Element] {
        &self.elements[self.starts[row]..self.starts[row + 1]]
    }

    /// All rows, from the top.
    pub fn rows(&self) -> impl Iterator<Item = &[Element]> {
        (0..self.height()).map(|row| self.row(row))
    }

    /// Every stored element, with the number of its row.
    pub fn elements(&self) -> impl Iterator<Item = (usize, Element)> {
        let rows = self.rows().enumerate();
        rows.flat_map(|(row, elements)| elements.iter().map(move |&element| (row, element)))
    }

    /// The stored values.
    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.elements.iter().map(|element| element.value)
    }

    /// The size of the largest entry.
    pub fn largest(&self) -> f64 {
        self.values().map(f64::abs).fold(0.0, f64::max)
    }

    /// Whether every entry is finite.
    pub fn is_finite(&self) -> bool {
        self.values().all(f64::is_finite)
    }

    /// The entries off the diagonal.
    pub fn couplings(&self) -> impl Iterator<Item = f64> {
        let beside = self.elements().filter(|(row, own)| *row != own.column);
        beside.map(|(_, element)| element.value)
    }

    /// The whole matrix, zeros and all.
    pub fn dense(&self) -> Matrix {
        let mut matrix = Matrix::zeros(self.height(), self.width);
        for (row, element) in self.elements() {
            matrix[(row, element.column)] = element.value;
        }
        matrix
    }
}

/// Arithmetic.
impl Sparse {
    /// The product with a vector.
    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        let term = |element: &Element| element.value * vector[element.column];
        self.rows().map(|row| row.iter().map(term).sum()).collect()
    }

    /// The matrix with each stored value changed, given its row and column.
    pub fn map(&self, change: impl Fn(usize, usize, f64) -> f64) -> Self {
        let mut matrix = self.clone();
        for row in 0..matrix.height() {
            for element in matrix.row_mut(row) {
                element.value = change(row, element.column, element.value);
            }
        }
        matrix
    }

    /// `self + factor * other`. It stores whatever either of them does.
    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        let rows = self.rows().zip(other.rows()).map(|(own, others)| {
            let scaled = others.iter().map(|element| Element {
                value: factor * element.value,
                ..*element
            });
            own.iter().copied().chain(scaled)
        });
        Self::from_rows(self.width, rows)
    }

    /// The matrix with rows and columns exchanged.
    pub fn transposed(&self) -> Self {
        let mut columns = vec![Vec::new(); self.width];
        for (row, element) in self.elements() {
            columns[element.column].push(Element::new(row, element.value));
        }
        Self::from_rows(self.height(), columns)
    }
}

/// Taking a square matrix apart.
impl Sparse {
    /// The sets of indices that feed each other through entries that are not zero.
    pub fn irreducible_sets(&self) -> Vec<Vec<usize>> {
        let links = self.elements().filter(|(_, element)| element.value != 0.0);
        strong_components(self.width, links.map(|(row, own)| (row, own.column)))
    }

    /// For each of some sets of indices that do not overlap, the matrix of those rows and columns.
    /// Zeros are left out.
    pub fn diagonal_blocks(&self, sets: &[Vec<usize>]) -> Vec<Self> {
        let mut places = vec![None; self.width];
        let mut blocks = Vec::new();

        for set in sets {
            for (place, &index) in set.iter().enumerate() {
                places[index] = Some(place);
            }

            let kept = |element: &Element| {
                let place = places[element.column].filter(|_| element.value != 0.0)?;
                Some(Element::new(place, element.value))
            };
            let rows = set.iter().map(|&row| self.row(row).iter().filter_map(kept));
            blocks.push(Self::from_rows(set.len(), rows));

            for &index in set {
                places[index] = None;
            }
        }
        blocks
    }

    /// Diagonal blocks that cannot be taken further apart. Together they have the matrix's
    /// eigenvalues.
    pub fn irreducible_blocks(&self) -> Vec<Self> {
        self.diagonal_blocks(&self.irreducible_sets())
    }
}
