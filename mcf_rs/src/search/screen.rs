//! Learning during a search which moves are worth the cost of routing cargo.
//!
//! This is Poisson regression by stochastic gradient on a few coarse clues about a move.

use fastrand::Rng;

use crate::knob;

/// The values of a clue made by [`grade`].
pub const GRADES: usize = 16;

#[derive(Clone)]
pub struct Screen {
    weights: Vec<f32>,
    /// The running mean reward of the moves let through.
    mean_reward: f32,
}

impl Screen {
    pub fn new(clues: usize) -> Self {
        Screen { weights: vec![0.0; clues], mean_reward: 0.3 }
    }

    /// The expected reward of a move, as a multiple of the mean.
    fn promise(&self, clues: &[usize]) -> f32 {
        clues.iter().map(|&clue| self.weights[clue]).sum::<f32>().min(3.0).exp()
    }

    /// Any move has some chance, so that the screen notices when it is wrong.
    pub fn admits(&self, clues: &[usize], rng: &mut Rng) -> bool {
        rng.f32() < (knob!("SC", 1.0) as f32 * self.promise(clues)).powf(knob!("SP", 1.5) as f32).max(knob!("SF", 0.02) as f32)
    }

    pub fn learn(&mut self, clues: &[usize], reward: f32) {
        let surprise = (reward / self.mean_reward).min(knob!("CAP", 40.0) as f32) - self.promise(clues);
        for &clue in clues {
            self.weights[clue] += knob!("ETA", 0.01) as f32 * surprise;
        }
        self.mean_reward = (self.mean_reward + 0.002 * (reward - self.mean_reward)).max(0.01);
    }
}

/// A signed amount, in temperatures, on a logarithmic scale from 0 to `GRADES - 1`.
pub fn grade(temperatures: f64) -> usize {
    let size = ((1.0 + temperatures.abs()).ln() as usize).min(GRADES / 2 - 1);
    if temperatures < 0.0 { GRADES / 2 - 1 - size } else { GRADES / 2 + size }
}
