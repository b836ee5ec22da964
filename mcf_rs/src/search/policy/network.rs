//! A head: the small neural network that torch trains and the search runs for each move or step.

use super::features::FIGURES;
use crate::error::{Result, require};

/// The sizes of the vector that stands for an edit's legs and calls, and of the two hidden layers.
pub const EMBEDDING: usize = 16;
pub const HIDDEN: [usize; 2] = [64, 16];
const INPUTS: usize = FIGURES.len() + EMBEDDING;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Row<const N: usize>(pub [f32; N]);

struct Layer<const IN: usize, const OUT: usize> {
    weights: Vec<Row<OUT>>,
    bias: Row<OUT>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Prediction {
    /// The critic's: what an edit is expected to give and to take, as logarithms.
    pub reward: f32,
    pub work: f32,
    /// The actor's: what it adds to the logit that follows from those.
    pub preference: f32,
}

impl Prediction {
    /// The logarithm of its reward for work.
    pub fn promise(self) -> f32 {
        self.reward - self.work
    }
}

pub struct Head {
    first: Layer<INPUTS, { HIDDEN[0] }>,
    second: Layer<{ HIDDEN[0] }, { HIDDEN[1] }>,
    last: Layer<{ HIDDEN[1] }, 3>,
}

impl Head {
    /// Each layer has a row for each input, and then one for the bias.
    pub fn new([first, second, last]: [&[f32]; 3]) -> Result<Self> {
        Ok(Head { first: Layer::new(first)?, second: Layer::new(second)?, last: Layer::new(last)? })
    }

    #[inline(always)]
    pub fn predict(&self, figures: &[f32; FIGURES.len()], edit: &[f32; EMBEDDING]) -> Prediction {
        let mut inputs = [0.0; INPUTS];
        inputs[..FIGURES.len()].copy_from_slice(figures);
        inputs[FIGURES.len()..].copy_from_slice(edit);
        let hidden = rectified(self.first.apply(&inputs));
        let [reward, work, preference] = self.last.apply(&rectified(self.second.apply(&hidden)));
        Prediction { reward: reward.clamp(-30.0, 2.0), work: work.clamp(-5.0, 5.0), preference }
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

pub fn rows<const N: usize>(values: &[f32], count: usize) -> Result<Vec<Row<N>>> {
    require(values.len() == count * N && values.iter().all(|value| value.is_finite()), || {
        format!("the edit policy needs {count} rows of {N} finite weights")
    })?;
    Ok(values.as_chunks().0.iter().map(|&row| Row(row)).collect())
}
