//! Learning during a search which moves are worth the cost of routing cargo.
//!
//! This is a surrogate model that screens candidates before a costly evaluation. Each stage is a
//! Poisson regression, by stochastic gradient, on a few coarse features of a move. It predicts how
//! far the move takes the profit, which is not at all if it is refused.

use fastrand::Rng;

use super::moves::ALL_KINDS;
use super::settings::Settings;
use super::state::Evidence;

/// The values of a [`grade`].
const GRADES: usize = 16;
/// The values of a feature: a kind or a grade, paired with a grade.
const VALUES: usize = GRADES * if ALL_KINDS > GRADES { ALL_KINDS } else { GRADES };

pub struct Screen {
    calls: Stage<6>,
    model: Stage<3>,
    cost: Stage<3>,
    cargo: Stage<5>,
    kind: usize,
    temperature_usd: f64,
    wanted: usize,
    /// The least chance of the present move at each stage.
    least_chance: f32,
    settings: Settings,
}

impl Screen {
    pub fn new(settings: Settings) -> Self {
        Screen {
            calls: Stage { least_share: settings.screen_least_share, ..Stage::default() },
            model: Stage::default(),
            cost: Stage::default(),
            cargo: Stage::default(),
            kind: 0,
            temperature_usd: 0.0,
            wanted: 0,
            least_chance: 0.0,
            settings,
        }
    }

    /// The move has at least this chance at each stage.
    pub fn begin(&mut self, kind: usize, least_chance: f32, temperature_usd: f64) {
        self.least_chance = least_chance;
        (self.kind, self.temperature_usd) = (kind, temperature_usd);
    }

    pub fn admits(&mut self, evidence: Evidence, rng: &mut Rng) -> bool {
        let (kind, unit_usd, least) = (self.kind, self.temperature_usd, self.least_chance);
        match evidence {
            Evidence::Calls { wanted_usd, displaced_usd, attracted_usd } => {
                let [wanted, lost, won] =
                    [wanted_usd, displaced_usd, attracted_usd].map(|usd| grade(usd / unit_usd));
                let net = grade((wanted_usd + displaced_usd) / unit_usd);
                let pairs = [
                    (kind, wanted),
                    (kind, lost),
                    (kind, won),
                    (kind, net),
                    (net, won),
                    (wanted, lost),
                ];
                self.calls.admits(least, pairs, rng)
            }
            Evidence::Model { wanted_usd } => {
                let wanted = grade(wanted_usd / unit_usd);
                self.model.admits(least, [(kind, wanted), (kind, 0), (0, wanted)], rng)
            }
            Evidence::Cost { wanted_usd } => {
                self.wanted = grade(wanted_usd / unit_usd);
                self.cost.admits(least, [(kind, self.wanted), (kind, 0), (0, self.wanted)], rng)
            }
            Evidence::Cargo { headroom_usd, shortfall_usd } => {
                let (head, short) =
                    (grade(headroom_usd / unit_usd), grade(shortfall_usd / unit_usd));
                let wanted = self.wanted;
                let pairs =
                    [(kind, head), (kind, short), (wanted, head), (wanted, short), (head, short)];
                self.cargo.admits(least, pairs, rng)
            }
        }
    }

    /// Take the gain of the move, or `None` if it was refused.
    pub fn learn(&mut self, gain_usd: Option<f64>) {
        let moved =
            gain_usd.map_or(0.0, |usd| (usd.abs() / self.temperature_usd).powf(0.8).min(10.0));
        self.calls.learn(&self.settings, moved as f32);
        self.model.learn(&self.settings, moved as f32);
        self.cost.learn(&self.settings, moved as f32);
        self.cargo.learn(&self.settings, moved as f32);
    }
}

struct Stage<const FEATURES: usize> {
    weights: [[f32; VALUES]; FEATURES],
    /// The running mean over the moves let through.
    mean_reward: f32,
    /// Scales every chance, so that at least this share of the moves is let through.
    least_share: f32,
    scale: f32,
    /// The features of the move last let through, until its reward is known.
    admitted: Option<[usize; FEATURES]>,
}

impl<const FEATURES: usize> Default for Stage<FEATURES> {
    fn default() -> Self {
        Stage {
            weights: [[0.0; VALUES]; FEATURES],
            mean_reward: 0.3,
            least_share: 0.0,
            scale: 1.0,
            admitted: None,
        }
    }
}

impl<const FEATURES: usize> Stage<FEATURES> {
    /// The expected reward of a move, as a multiple of the mean.
    fn promise(&self, values: [usize; FEATURES]) -> f32 {
        self.weights
            .iter()
            .zip(values)
            .map(|(weights, value)| weights[value])
            .sum::<f32>()
            .min(3.0)
            .exp()
    }

    fn admits(
        &mut self,
        least_chance: f32,
        pairs: [(usize, usize); FEATURES],
        rng: &mut Rng,
    ) -> bool {
        let values = pairs.map(|(first, second)| GRADES * first + second);
        let chance = (1.2 * self.scale * self.promise(values)).powf(1.5).max(least_chance);
        self.admitted = (rng.f32() < chance).then_some(values);
        let shortfall = self.least_share - f32::from(u8::from(self.admitted.is_some()));
        self.scale = (self.scale * (1.0 + 0.01 * shortfall)).clamp(1.0, 1e4);
        self.admitted.is_some()
    }

    fn learn(&mut self, settings: &Settings, reward: f32) {
        let Some(values) = self.admitted.take() else { return };
        let surprise = (reward / self.mean_reward).min(40.0) - self.promise(values);
        for (weights, value) in self.weights.iter_mut().zip(values) {
            weights[value] += settings.screen_learning_rate * surprise;
        }
        self.mean_reward = (self.mean_reward + 0.002 * (reward - self.mean_reward)).max(0.01);
    }
}

/// A signed amount, in temperatures, on a logarithmic scale from 0 to `GRADES - 1`.
fn grade(temperatures: f64) -> usize {
    let size = ((1.0 + temperatures.abs()).ln() as usize).min(GRADES / 2 - 1);
    if temperatures < 0.0 { GRADES / 2 - 1 - size } else { GRADES / 2 + size }
}
