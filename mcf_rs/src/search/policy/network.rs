//! The edit policy's neural network, which torch trains and the search runs.

use super::features::{FIGURES, Features, ROWS};
use crate::error::{Result, require};

/// The sizes of a row of the table, and of the two hidden layers.
pub const EMBEDDING: usize = 16;
pub const HIDDEN: [usize; 2] = [64, 16];
const INPUTS: usize = FIGURES.len() + EMBEDDING;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row<const N: usize>([f32; N]);

struct Layer<const IN: usize, const OUT: usize> {
    weights: Vec<Row<OUT>>,
    bias: Row<OUT>,
}

/// What an edit is expected to give and to take, as logarithms.
#[derive(Clone, Copy, Debug)]
pub struct Prediction {
    pub reward: f32,
    pub work: f32,
}

pub struct Weights {
    table: Vec<Row<EMBEDDING>>,
    first: Layer<INPUTS, { HIDDEN[0] }>,
    second: Layer<{ HIDDEN[0] }, { HIDDEN[1] }>,
    last: Layer<{ HIDDEN[1] }, 2>,
}

impl Weights {
    /// Each layer has a row for each input, and then one for the bias.
    pub fn new(table: &[f32], [first, second, last]: [&[f32]; 3]) -> Result<Self> {
        let mut table = rows(table, ROWS)?;
        table[0] = Row([0.0; EMBEDDING]);
        let (first, second, last) = (Layer::new(first)?, Layer::new(second)?, Layer::new(last)?);
        Ok(Weights { table, first, second, last })
    }

    #[inline(always)]
    pub fn embed(&self, features: &Features) -> [f32; EMBEDDING] {
        let mut sum = [0.0; EMBEDDING];
        for &key in &features.keys {
            let row = &self.table[usize::from(key) % ROWS].0;
            (0..EMBEDDING).for_each(|column| sum[column] += row[column]);
        }
        sum
    }

    #[inline(always)]
    pub fn predict(&self, features: &Features, embedded: &[f32; EMBEDDING]) -> Prediction {
        let mut inputs = [0.0; INPUTS];
        inputs[..FIGURES.len()].copy_from_slice(&features.figures);
        inputs[FIGURES.len()..].copy_from_slice(embedded);
        let hidden = rectified(self.first.apply(&inputs));
        let [reward, work] = self.last.apply(&rectified(self.second.apply(&hidden)));
        Prediction { reward, work }
    }
}

impl<const IN: usize, const OUT: usize> Layer<IN, OUT> {
    fn new(values: &[f32]) -> Result<Self> {
        let mut weights = rows(values, IN + 1)?;
        let bias = weights.pop().expect("there is a row for the bias");
        Ok(Layer { weights, bias })
    }

    /// Two sums run side by side, since each addition must wait for the one before.
    #[inline(always)]
    fn apply(&self, inputs: &[f32; IN]) -> [f32; OUT] {
        let (mut even, mut odd) = (self.bias.0, [0.0; OUT]);
        let weights = &self.weights[..IN];
        for pair in 0..IN / 2 {
            let (one, other) = (&weights[2 * pair].0, &weights[2 * pair + 1].0);
            for output in 0..OUT {
                even[output] += inputs[2 * pair] * one[output];
                odd[output] += inputs[2 * pair + 1] * other[output];
            }
        }
        if IN % 2 == 1 {
            (0..OUT).for_each(|output| odd[output] += inputs[IN - 1] * weights[IN - 1].0[output]);
        }
        (0..OUT).for_each(|output| even[output] += odd[output]);
        even
    }
}

#[inline(always)]
fn rectified<const N: usize>(mut values: [f32; N]) -> [f32; N] {
    values.iter_mut().for_each(|value| *value = if *value > 0.0 { *value } else { 0.0 });
    values
}

fn rows<const N: usize>(values: &[f32], count: usize) -> Result<Vec<Row<N>>> {
    require(values.len() == count * N && values.iter().all(|value| value.is_finite()), || {
        format!("the edit policy needs {count} rows of {N} finite weights")
    })?;
    Ok(values.as_chunks().0.iter().map(|&row| Row(row)).collect())
}
