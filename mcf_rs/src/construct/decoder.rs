//! Sampling a rotation from the encoder-decoder policy's LSTM.
//!
//! A network is hundreds of calls, each a few small products, and torch spends far longer
//! dispatching those than computing them. Gradients come from the same formulas in
//! `lsndp/agent/policies/encoder_decoder.py`, and a test holds the two to the same probabilities.

use fastrand::Rng;

use super::calls::{CALL_FEATURES, Features};
use super::rotation::Rotation;

const FEATURES: usize = CALL_FEATURES.len();

/// An affine map. Each row of `weights` makes one output.
#[derive(Clone, Copy)]
pub struct Layer<'a> {
    pub weights: &'a [f32],
    pub bias: &'a [f32],
}

impl Layer<'_> {
    fn fits(&self, inputs: usize, outputs: usize) -> bool {
        self.bias.len() == outputs && self.weights.len() == inputs * outputs
    }

    fn apply<'a>(&'a self, input: &'a [f32]) -> impl Iterator<Item = f32> + 'a {
        let rows = self.weights.chunks_exact(input.len());
        rows.zip(self.bias).map(move |(row, bias)| bias + dot(row, input))
    }
}

pub struct Decoder<'a> {
    /// The LSTM's gates, in torch's order, from its input and from its state.
    pub from_input: Layer<'a>,
    pub from_state: Layer<'a>,
    /// From a call's features to the next input.
    pub call_input: Layer<'a>,
    /// From the state to a pointer, a bias for the hidden layer, and a weight per feature.
    pub query: Layer<'a>,
    pub call_hidden: Layer<'a>,
    pub call_score: &'a [f32],
}

/// What the encoder makes of one state and class.
pub struct Context<'a> {
    /// The LSTM's first input, state and cell, one after another.
    pub start: &'a [f32],
    /// Per choice: its embedding, its key for the pointer, and its part of the hidden layer.
    pub choices: &'a [f32],
}

impl Decoder<'_> {
    pub fn width(&self) -> usize {
        self.call_input.bias.len()
    }

    /// The length of one choice in [`Context::choices`].
    pub fn choice_len(&self) -> usize {
        2 * self.width() + self.call_score.len()
    }

    /// Whether the sizes of the layers agree.
    pub fn is_whole(&self) -> bool {
        let (width, hidden) = (self.width(), self.call_score.len());
        width > 0
            && self.from_input.fits(width, 4 * width)
            && self.from_state.fits(width, 4 * width)
            && self.call_input.fits(FEATURES, width)
            && self.query.fits(width, width + hidden + FEATURES)
            && self.call_hidden.fits(FEATURES, hidden)
    }

    /// The calls of a closed rotation, and the log-probability of choosing them.
    pub fn sample(&self, mut rotation: Rotation, context: Context, seed: u64) -> (Vec<usize>, f64) {
        let (width, mut rng) = (self.width(), Rng::with_seed(seed));
        let [mut input, mut state, mut cell] =
            [0, 1, 2].map(|part| context.start[part * width..][..width].to_vec());
        let choice = |index: usize| &context.choices[index * self.choice_len()..];
        let (mut mask, mut features, mut log_p) = (Vec::new(), Vec::new(), 0.0);
        loop {
            self.remember(&input, &mut state, &mut cell);
            let query: Vec<_> = self.query.apply(&state).collect();
            mask.clear();
            features.clear();
            rotation.describe(&mut mask, &mut features);
            let logits: Vec<_> = (0..mask.len())
                .filter(|&index| mask[index])
                .map(|index| (index, self.logit(&query, &choice(index)[width..], &features[index])))
                .collect();
            let (chosen, its_log_p) = draw(&logits, &mut rng);
            log_p += its_log_p;
            if chosen == rotation.closing() {
                return (rotation.calls, log_p);
            }
            rotation.choose(chosen);
            let described = self.call_input.apply(&features[chosen]);
            input = described.zip(choice(chosen)).map(|(a, b)| a + b).collect();
        }
    }

    fn remember(&self, input: &[f32], state: &mut [f32], cell: &mut [f32]) {
        let gates = self.from_input.apply(input).zip(self.from_state.apply(state));
        let gates: Vec<_> = gates.map(|(a, b)| a + b).collect();
        let sigmoid = |value: f32| 1.0 / (1.0 + (-value).exp());
        for (unit, (state, cell)) in state.iter_mut().zip(cell).enumerate() {
            let [admit, keep, new, show] =
                [0, 1, 2, 3].map(|gate| gates[gate * input.len() + unit]);
            *cell = sigmoid(keep) * *cell + sigmoid(admit) * new.tanh();
            *state = sigmoid(show) * cell.tanh();
        }
    }

    fn logit(&self, query: &[f32], key: &[f32], features: &Features) -> f64 {
        let (pointer, rest) = query.split_at(self.width());
        let (bias, weights) = rest.split_at(self.call_score.len());
        let (key, own) = key.split_at(self.width());
        let hidden = self.call_hidden.apply(features).zip(bias.iter().zip(own));
        let hidden = hidden.map(|(described, (bias, own))| (described + bias + own).max(0.0));
        let score: f32 = hidden.zip(self.call_score).map(|(value, weight)| value * weight).sum();
        (dot(pointer, key) / (self.width() as f32).sqrt() + score + dot(weights, features)).into()
    }
}

/// Sample from the softmax of some numbered logits, of which there is at least one.
fn draw(logits: &[(usize, f64)], rng: &mut Rng) -> (usize, f64) {
    let top = logits.iter().fold(f64::MIN, |top, (_, logit)| top.max(*logit));
    let odds: Vec<_> = logits.iter().map(|(_, logit)| (logit - top).exp()).collect();
    let total: f64 = odds.iter().sum();
    let mut left = rng.f64() * total;
    let passed = odds.iter().position(|odds| {
        left -= odds;
        left < 0.0
    });
    let (index, logit) = logits[passed.unwrap_or(logits.len() - 1)];
    (index, logit - top - total.ln())
}

/// Eight running sums, which the compiler turns into vector code.
fn dot(a: &[f32], b: &[f32]) -> f32 {
    let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    let halves: [f32; 4] = std::array::from_fn(|lane| sums[lane] + sums[lane + 4]);
    let rest: f32 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    (halves[0] + halves[2]) + (halves[1] + halves[3]) + rest
}

#[test]
fn the_vector_product_is_the_plain_sum() {
    let mut rng = Rng::with_seed(1);
    for length in 0..40 {
        // Small whole numbers add up exactly, in any order.
        let [a, b] =
            [(); 2].map(|()| (0..length).map(|_| f32::from(rng.i8(..))).collect::<Vec<_>>());
        assert_eq!(dot(&a, &b), a.iter().zip(&b).map(|(a, b)| a * b).sum::<f32>());
    }
}
