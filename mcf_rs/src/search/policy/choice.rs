//! One categorical action: which move of a batch to try next, or to pass.
//!
//! A move is worth trying if it promises more reward for its work than the search gets on average,
//! which is the rule that gives the most reward in a given time. The critic's predictions give each
//! move a prior by that rule, and the actor adds its preference. A pass has the logit 0.

use fastrand::Rng;

use super::network::Prediction;
use crate::search::settings::Settings;

/// Keeps the sum of a batch's odds finite.
const MOST_LOGIT: f32 = 30.0;
/// The prior of the best step on offer, which leaves a pass almost no chance.
const STEP_LOGIT: f32 = 15.0;

#[derive(Clone, Copy, Default)]
pub struct Odds {
    /// The critic's part of the logit.
    pub prior: f32,
    pub against_pass: f32,
}

impl Odds {
    /// `usual` is the logarithm of the search's average reward for work.
    pub fn new(settings: &Settings, prediction: Prediction, usual: f32) -> Self {
        let prior = settings.policy_sharpness * (prediction.promise() - usual);
        Odds::with(settings, prior.min(0.5 * MOST_LOGIT), prediction)
    }

    /// `best` is the greatest promise of the steps on offer.
    pub fn of_step(settings: &Settings, prediction: Prediction, best: f32) -> Self {
        let behind = settings.step_sharpness * (prediction.promise() - best);
        Odds::with(settings, STEP_LOGIT + behind.max(settings.step_least_odds.ln()), prediction)
    }

    fn with(settings: &Settings, prior: f32, prediction: Prediction) -> Self {
        let odds = (prior + prediction.preference).min(MOST_LOGIT).exp();
        Odds { prior, against_pass: odds.max(settings.policy_least_chance) }
    }
}

/// What the odds of each move, and 1 for a pass, are divided by to give its chance.
pub fn total(odds: impl Iterator<Item = Odds>) -> f32 {
    odds.fold(1.0, |sum, each| sum + each.against_pass)
}

/// The position of a move, or `None` for a pass.
pub fn sample(mut odds: impl Iterator<Item = Odds> + Clone, rng: &mut Rng) -> Option<usize> {
    let mut left = rng.f32() * total(odds.clone());
    odds.position(|each| {
        left -= each.against_pass;
        left < 0.0
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn odds_of_one_and_six_against_a_pass_are_chances_of_an_eighth_and_three_quarters() {
        let odds = [1.0, 6.0].map(|against_pass| Odds { prior: 0.0, against_pass });
        let (mut counts, mut rng) = ([0.0f32; 3], Rng::with_seed(0));
        (0..80_000).for_each(|_| counts[sample(odds.into_iter(), &mut rng).unwrap_or(2)] += 1e-4);
        for (count, expected) in counts.into_iter().zip([1.0, 6.0, 1.0]) {
            assert!((count - expected).abs() < 0.05, "{counts:?}");
        }
    }
}
