//! Drawing more of the kinds of move that the policy finds promising.

use crate::search::moves::KINDS;
use crate::search::settings::Settings;

pub struct Mix {
    pub weights: [u32; KINDS],
    /// Fading sums, per kind: the reward promised beyond the average, and the share of the draws.
    surplus: [f32; KINDS],
    drawn: [f32; KINDS],
    batches: u32,
}

impl Mix {
    pub fn new(usual: &[u32; KINDS]) -> Self {
        Mix { weights: *usual, surplus: [0.0; KINDS], drawn: [0.0; KINDS], batches: 0 }
    }

    pub fn add(&mut self, kind: usize, surplus: f32) {
        self.surplus[kind] += surplus;
    }

    pub fn end_batch(&mut self, settings: &Settings, usual: &[u32; KINDS]) {
        self.batches = (self.batches + 1) % settings.mix_batches;
        if self.batches > 0 {
            return;
        }
        let total = self.weights.iter().sum::<u32>() as f32;
        for (drawn, &weight) in self.drawn.iter_mut().zip(&self.weights) {
            *drawn += weight as f32 / total;
        }
        let mean = self.surplus.iter().sum::<f32>() / self.drawn.iter().sum::<f32>();
        for kind in (0..KINDS).filter(|&kind| usual[kind] > 0 && mean > 0.0) {
            let ratio = self.surplus[kind] / self.drawn[kind] / mean;
            let ratio = ratio.max(settings.mix_least).min(settings.mix_most);
            self.weights[kind] = (100.0 * usual[kind] as f32 * ratio) as u32;
        }
        self.surplus.iter_mut().chain(&mut self.drawn).for_each(|sum| *sum *= settings.mix_fading);
    }
}
