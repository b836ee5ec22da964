//! The edit policy: a learned choice of which moves are worth trying.
//!
//! Drawing a move takes about a hundredth of the time of trying it, and most tries fail. So moves
//! are drawn in batches, and a small neural network predicts each one's reward and work. A move is
//! tried if it promises more reward for its work than the search gets on average, which is the rule
//! that gives the most reward in a given time. The network learns from the tries of earlier searches.

mod describer;
mod features;
mod mix;
mod network;
mod observation;

use std::sync::Arc;

use fastrand::Rng;
use multiversion::multiversion;

use super::context::Context;
use super::edit::Edit;
use super::moves::{Mover, Subproblem};
use super::settings::Settings;
use super::state::{Proposal, ScratchSpace, State, allowance_usd};
use super::worker::Task;
use crate::flow::priced::Opportunities;
use describer::Describer;
use features::Figure;
pub use features::{FIGURES, Features, KEYS, ROWS};
use mix::Mix;
use network::Prediction;
pub use network::{EMBEDDING, HIDDEN, Weights};
use observation::Observation;

const BATCH: usize = 16;
/// The work of drawing and scoring a move.
pub const DRAW_WORK: u64 = 100;
/// The unit of predicted work.
pub const TRY_WORK: f32 = 5000.0;
/// The edits whose outcomes are counted, and the tries after which all counts are halved.
const COUNTED: usize = 1 << 17;
const HALF_LIFE: u64 = 1 << 14;
/// One refusal in so many is recorded.
pub const REFUSALS_PER_RECORD: u32 = 8;

/// An edit that was tried, for training.
pub struct Record {
    pub features: Features,
    /// In temperatures. `None` if it was refused.
    pub gain: Option<f32>,
    /// In units of [`TRY_WORK`].
    pub work: f32,
}

struct Candidate {
    kind: usize,
    proposal: Proposal,
    features: Features,
    prediction: Prediction,
}

/// One thread's use of the policy.
pub struct Guide {
    weights: Arc<Weights>,
    observation: Observation,
    describer: Describer,
    mix: Mix,
    /// The moves of the batch that are still to be counted, and those of them that were chosen.
    undrawn: usize,
    chosen: Vec<Candidate>,
    /// The move being tried.
    trying: Option<Features>,
    /// Fading sums of the predicted reward, and of the work that it took.
    reward: f32,
    work: f32,
    /// By signature: the refusals and the acceptances.
    outcomes: Vec<[u8; 2]>,
    tries: u64,
    pub records: Option<Vec<Record>>,
}

impl Guide {
    pub fn new(context: &Context, weights: Arc<Weights>, recording: bool) -> Self {
        Guide {
            weights,
            observation: Observation::new(context),
            describer: Describer::new(context.problem.ports.len()),
            mix: Mix::new(&context.move_weights),
            undrawn: 0,
            chosen: Vec::new(),
            trying: None,
            reward: 0.0,
            work: 1.0,
            outcomes: vec![[0; 2]; COUNTED],
            tries: 0,
            records: recording.then(Vec::new),
        }
    }

    /// Look at a state afresh.
    pub fn begin(&mut self, context: &Context, state: &State, scratch: &mut ScratchSpace) {
        (self.undrawn, self.trying) = (0, None);
        self.chosen.clear();
        self.observation.begin(context, state, scratch);
    }

    /// Take note of a move that has been made. The rest of the batch was drawn without it.
    pub fn follow(&mut self, context: &Context, state: &State, scratch: &mut ScratchSpace) {
        self.undrawn = 0;
        self.chosen.clear();
        self.observation.follow(context, state, scratch);
    }

    /// The next move of the batch with its kind, if it is to be tried. [`Guide::learn`] must follow.
    pub fn draw(
        &mut self,
        context: &Context,
        state: &State,
        (opportunities, subproblem): (&Opportunities, &Subproblem),
        task: &Task,
        rng: &mut Rng,
    ) -> Option<(usize, Proposal)> {
        if self.undrawn == 0 {
            for _ in 0..BATCH {
                let mut mover = Mover::new(context, state, opportunities, subproblem, rng);
                if let Some((kind, edits)) = mover.draw(&self.mix.weights)
                    && state.may_take(context, (&edits, &[]), task.most_calls)
                {
                    let allowance_usd = allowance_usd(task.temperature_usd, rng);
                    let proposal = Proposal::of(edits, allowance_usd);
                    let candidate = describe(self, context, state, kind, proposal, task);
                    self.chosen.extend(candidate);
                }
            }
            score(&self.weights, &mut self.chosen);
            self.choose(&context.settings, rng);
            self.mix.end_batch(&context.settings, &context.move_weights);
            self.undrawn = BATCH;
        }
        self.undrawn -= 1;
        let Candidate { kind, proposal, features, .. } = self.chosen.pop()?;
        for Edit { slot, .. } in &proposal.edits {
            self.observation.services[*slot].tries += 1.0;
        }
        self.trying = Some(features);
        Some((kind, proposal))
    }

    fn choose(&mut self, settings: &Settings, rng: &mut Rng) {
        let usual = (self.reward / self.work).max(1e-30).ln();
        self.work += (BATCH as u64 * DRAW_WORK) as f32 / TRY_WORK;
        self.chosen.retain(
            |Candidate { kind, prediction: Prediction { reward, work }, .. }| {
                let (reward, work) = (reward.clamp(-30.0, 2.0), work.clamp(-5.0, 5.0));
                let chance = (settings.policy_sharpness * (reward - work - usual)).exp();
                let is_chosen = rng.f32() < chance.max(settings.policy_least_chance);
                if is_chosen {
                    self.mix.add(*kind, (reward.exp() - (work + usual).exp()).max(0.0));
                    self.reward += reward.exp() - self.reward / settings.policy_memory;
                    self.work += work.exp() - self.work / settings.policy_memory;
                }
                is_chosen
            },
        );
    }

    /// Take the gain of the move last drawn, in temperatures, or `None` if it was refused.
    pub fn learn(&mut self, gain: Option<f32>, work: u64, rng: &mut Rng) {
        let Some(features) = self.trying.take() else { return };
        let count = &mut self.outcomes[counted(&features)][usize::from(gain.is_some())];
        *count = count.saturating_add(1);
        self.tries += 1;
        if self.tries.is_multiple_of(HALF_LIFE) {
            self.outcomes.as_flattened_mut().iter_mut().for_each(|count| *count /= 2);
        }
        let is_kept = rng.u32(..REFUSALS_PER_RECORD) == 0 || gain.is_some();
        if let Some(records) = self.records.as_mut().filter(|_| is_kept) {
            records.push(Record { features, gain, work: work as f32 / TRY_WORK });
        }
    }
}

fn counted(features: &Features) -> usize {
    (features.signature >> (64 - COUNTED.ilog2())) as usize
}

#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512bw+avx512dq+bmi1+bmi2",
    "x86_64+avx2+bmi1+bmi2"
))]
fn describe(
    guide: &mut Guide,
    context: &Context,
    state: &State,
    kind: usize,
    proposal: Proposal,
    task: &Task,
) -> Option<Candidate> {
    let Guide { describer, observation, outcomes, .. } = guide;
    let mut features = describer.describe(context, state, observation, kind, &proposal.edits)?;
    let [refusals, acceptances] = outcomes[counted(&features)];
    features.add(Figure::refusals, refusals.into());
    features.add(Figure::acceptances, acceptances.into());
    features.add(Figure::allowance, proposal.allowance_usd as f32);
    features.add(Figure::temperature, task.temperature_usd as f32);
    features.finish(context.vessel_usd as f32);
    Some(Candidate { kind, proposal, features, prediction: Prediction { reward: 0.0, work: 0.0 } })
}

/// The rows of the table are fetched for the whole batch first, so that their waits overlap.
#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512bw+avx512dq+bmi1+bmi2",
    "x86_64+avx2+bmi1+bmi2"
))]
fn score(weights: &Weights, batch: &mut [Candidate]) {
    let mut embedded = [[0.0; EMBEDDING]; BATCH];
    for (candidate, sum) in batch.iter().zip(&mut embedded) {
        *sum = weights.embed(&candidate.features);
    }
    for (candidate, sum) in batch.iter_mut().zip(&embedded) {
        candidate.prediction = weights.predict(&candidate.features, sum);
    }
}
