//! The policy's choices, kept for training.
//!
//! A choice is kept whole, with every move that was on offer. Most choices lead to nothing, so only
//! a sample of those is kept, and each record says how many choices it stands for.

use fastrand::Rng;

use super::choice::total;
use super::features::Features;
use super::{BATCH_WORK, Candidate};

const REFUSALS_PER_RECORD: u32 = 8;
const PASSES_PER_RECORD: u32 = 64;
/// At so many records, half are dropped and the rest count double.
const MOST_RECORDS: usize = 4096;

pub struct Record {
    /// Each move on offer with its prior. The one that was tried, if any, comes first.
    pub offered: Vec<(Features, f32)>,
    pub is_pass: bool,
    pub log_probability: f32,
    /// The critic's reward and work, as means over the policy's chances.
    pub expected: [f32; 2],
    /// In temperatures. `None` unless a move was accepted.
    pub gain: Option<f32>,
    /// That of the try, and that of drawing the next batch if this choice ended one.
    pub work: [f32; 2],
    pub count: f32,
}

#[derive(Default)]
pub struct Recorders {
    pub moves: Recorder,
    pub steps: Recorder,
}

#[derive(Default)]
pub struct Recorder {
    records: Vec<Record>,
    halvings: u32,
}

impl Recorder {
    pub fn take(&mut self) -> Vec<Record> {
        std::mem::take(self).records
    }

    pub(super) fn passed<T>(&mut self, offered: &[Candidate<T>], rng: &mut Rng) {
        self.sample((None, offered), (None, [0.0, BATCH_WORK]), PASSES_PER_RECORD, rng);
    }

    pub(super) fn tried<T>(
        &mut self,
        tried: &Candidate<T>,
        others: &[Candidate<T>],
        (gain, work): (Option<f32>, f32),
        rng: &mut Rng,
    ) {
        let next = if gain.is_some() || others.is_empty() { BATCH_WORK } else { 0.0 };
        let every = if gain.is_some() { 1 } else { REFUSALS_PER_RECORD };
        self.sample((Some(tried), others), (gain, [work, next]), every, rng);
    }

    /// Steps are few, so each is kept.
    pub(super) fn stepped<T>(
        &mut self,
        taken: &Candidate<T>,
        others: &[Candidate<T>],
        (gain, work): (Option<f32>, f32),
        rng: &mut Rng,
    ) {
        self.sample((Some(taken), others), (gain, [work, 0.0]), 1, rng);
    }

    fn sample<T>(
        &mut self,
        (tried, others): (Option<&Candidate<T>>, &[Candidate<T>]),
        (gain, work): (Option<f32>, [f32; 2]),
        every: u32,
        rng: &mut Rng,
    ) {
        let count = u64::from(every) << self.halvings;
        if rng.u64(..count) > 0 {
            return;
        }
        let offered = || tried.into_iter().chain(others);
        let total = total(offered().map(|each| each.odds));
        let mean = |log: fn(&Candidate<T>) -> f32| {
            offered().map(|each| each.odds.against_pass / total * log(each).exp()).sum()
        };
        self.records.push(Record {
            offered: offered().map(|each| (each.features.clone(), each.odds.prior)).collect(),
            is_pass: tried.is_none(),
            log_probability: (tried.map_or(1.0, |each| each.odds.against_pass) / total).ln(),
            expected: [mean(|each| each.prediction.reward), mean(|each| each.prediction.work)],
            gain,
            work,
            count: count as f32,
        });
        if self.records.len() == MOST_RECORDS {
            self.records.retain(|_| rng.bool());
            self.records.iter_mut().for_each(|record| record.count *= 2.0);
            self.halvings += 1;
        }
    }
}
