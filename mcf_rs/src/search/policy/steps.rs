//! The policy's choice of a step: which services to shape afresh, to close or to graft.
//!
//! A step takes from ten to a thousand times as long as a move, so a few are drawn and a head of
//! their own picks one. There is no pass. Steps keep their share of the time, since they lead to
//! other networks, which is worth more than their rewards show.

use fastrand::Rng;

use super::choice::{self, Odds};
use super::features::{Features, MOST_PARTS, Role};
use super::{Candidate, DRAW_WORK, Guide, describe, predict};
use crate::problem::legs;
use crate::search::context::Context;
use crate::search::edit::Edit;
use crate::search::large_steps::Kick;
use crate::search::moves::KINDS;
use crate::search::shaping::Shape;
use crate::search::state::State;

/// The steps among which one is chosen, and the work of drawing and scoring them.
pub const STEP_BATCH: usize = 8;
pub const STEP_BATCH_WORK: u64 = 3 * STEP_BATCH as u64 * DRAW_WORK;
/// The unit of a step's predicted work.
const STEP_WORK: f32 = 1e5;

/// By which a saved policy knows each [`Shape`], and then each [`Kick`].
pub const STEP_NAMES: [&str; Shape::ALL.len() + Kick::ALL.len()] = [
    "shape_alter",
    "shape_reclass",
    "shape_open",
    "shape_reopen",
    "kick_ruin",
    "kick_graft",
    "kick_reclass",
    "kick_reopen",
    "kick_exchange",
];

#[derive(Clone, Copy)]
pub enum StepKind {
    Shape(Shape),
    Kick(Kick),
}

impl StepKind {
    /// Steps are numbered after the moves.
    fn number(self) -> usize {
        match self {
            StepKind::Shape(shape) => KINDS + shape as usize,
            StepKind::Kick(kick) => KINDS + Shape::ALL.len() + kick as usize,
        }
    }
}

/// A step that is under way, with those that were passed over.
pub struct StepChoice {
    taken: Candidate<()>,
    others: Vec<Candidate<()>>,
}

impl Guide {
    pub fn chooses_steps(&self) -> bool {
        self.policy.step_head.is_some()
    }

    /// One of some steps, each with the edits that it begins with. [`Guide::learn_step`] must follow.
    pub fn choose_step<T>(
        &mut self,
        context: &Context,
        state: &State,
        steps: Vec<(StepKind, Vec<Edit>, T)>,
        temperature_usd: f64,
        rng: &mut Rng,
    ) -> Option<(T, StepChoice)> {
        let (mut actions, mut offered) = (Vec::new(), Vec::new());
        for (kind, edits, action) in steps {
            let described = (kind.number(), &*edits);
            if let Some(mut features) =
                describe(self, context, state, described, [0.0, temperature_usd])
            {
                add_region(state, &mut features);
                offered.push(Candidate::new((), features));
                actions.push(action);
            }
        }
        let head = self.policy.step_head.as_ref()?;
        predict(head, &self.policy.embedding, &self.observation, &mut offered);
        let best = offered.iter().map(|each| each.prediction.promise()).reduce(f32::max)?;
        for Candidate { prediction, odds, .. } in &mut offered {
            *odds = Odds::of_step(&context.settings, *prediction, best);
        }
        let chosen = choice::sample(offered.iter().map(|each| each.odds), rng)?;
        let taken = offered.swap_remove(chosen);
        Some((actions.swap_remove(chosen), StepChoice { taken, others: offered }))
    }

    /// Take a step's gain, in temperatures, or `None` if it was refused.
    pub fn learn_step(&mut self, choice: StepChoice, gain: Option<f32>, work: u64, rng: &mut Rng) {
        self.count(&choice.taken.features, gain.is_some());
        if let Some(recorders) = &mut self.recorders {
            let outcome = (gain, work as f32 / STEP_WORK);
            recorders.steps.stepped(&choice.taken, &choice.others, outcome, rng);
        }
    }
}

/// A step that begins with its service as it is may drop any leg, so every third stands for those.
fn add_region(state: &State, features: &mut Features) {
    let service = &state.plan.services[features.slot];
    if features.parts().is_empty() {
        for (from, to) in legs(&service.calls).step_by(3).take(MOST_PARTS) {
            features.list_part(Role::RemovedLeg, [from, to], service.class);
        }
    }
}
