//! One thread's walk through neighbouring networks at a fixed temperature.

use std::time::Instant;

use fastrand::Rng;

use super::chain::{Chain, Step};
use super::moves::{Mover, Patch};
use super::screen::Screen;
use super::setting::Setting;
use super::state::{Bench, Proposal, State};
use crate::flow::priced::Survey;

/// The work of drawing and costing a move.
const MOVE_WORK: u64 = 200;
/// An estimate that is too high refuses every move, so it is refined after this much work per
/// order without an accepted one.
const IDLE_WORK: u64 = 300;
/// A record must survive this many rounds of five sweeps, which get one part in 25 of the work.
const RECORD_ROUNDS: usize = 8;
const RECORD_SPACING: u64 = 25;

/// When a walk ends.
#[derive(Clone, Copy)]
pub enum End {
    /// At whichever comes first, and so at the same point in every run.
    Counted { work: u64, moves: u64 },
    /// At the same moment on every thread.
    Timed(Instant),
}

/// A walker's part in an epoch.
pub struct Turn {
    pub temperature_usd: f64,
    pub end: End,
    /// The best profit so far, for the one walk from each chain that tests records.
    pub record_usd: Option<f64>,
    /// Per slot, whether this walk may change it.
    pub owned: Vec<bool>,
}

pub struct Walker {
    bench: Bench,
    rng: Rng,
    screen: Screen,
    survey: Survey,
    /// The work done, apart from catching up with other walks.
    pub own_work: u64,
    /// A network that beat the record.
    pub record: Option<State>,
    /// In work done: when a record may next be tested, and when the estimate was last refined.
    next_record: u64,
    refined: u64,
}

impl Walker {
    pub fn new(rng: Rng) -> Self {
        Walker {
            bench: Bench::default(),
            rng,
            screen: Screen::default(),
            survey: Survey::default(),
            own_work: 0,
            record: None,
            next_record: 0,
            refined: 0,
        }
    }

    /// Go on from a chain, and say how many moves were drawn.
    pub fn walk(&mut self, setting: &Setting, from: &Chain, turn: &Turn) -> (Chain, u64) {
        let temperature_usd = turn.temperature_usd;
        let mut chain = Chain::new(from.catch_up(setting, &mut self.bench, temperature_usd));
        let began = self.bench.work();
        if let Some(record_usd) = turn.record_usd
            && began >= self.next_record
        {
            self.test_record(setting, &mut chain.state, record_usd, temperature_usd);
        }
        self.survey.update(&chain.state.loading, &setting.market);
        let mut patch = Patch::new(&chain.state.plan, &turn.owned);
        let mut moves = 0;
        while match turn.end {
            End::Counted { work, moves: most } => {
                moves < most && (moves == 0 || self.bench.work() < began + work)
            }
            End::Timed(end) => moves == 0 || Instant::now() < end,
        } {
            moves += 1;
            self.bench.spend(MOVE_WORK);
            if let Some(step) = self.step(setting, &mut chain.state, &patch, temperature_usd) {
                chain.taken.push(step);
                patch = Patch::new(&chain.state.plan, &turn.owned);
                self.refined = self.bench.work();
            } else if self.bench.work() > self.refined + IDLE_WORK * (setting.orders + 100) {
                chain.state.polish(setting, &mut self.bench, 3, temperature_usd);
                self.refined = self.bench.work();
            }
        }
        self.own_work += self.bench.work() - began;
        (chain, moves)
    }

    fn step(
        &mut self,
        setting: &Setting,
        state: &mut State,
        patch: &Patch,
        temperature_usd: f64,
    ) -> Option<Step> {
        let Walker { bench, rng, screen, survey, .. } = self;
        let (kind, edits) = Mover::new(setting, &state.plan, survey, patch, rng).draw()?;
        let before = edits.iter().map(|edit| state.plan.edit(edit.slot)).collect();
        let proposal = Proposal { edits, allowance_usd: -temperature_usd * (1.0 - rng.f64()).ln() };
        screen.begin(kind, temperature_usd);
        let promising = |clue| screen.admits(clue, rng);
        let gain_usd = state.attempt(setting, bench, &proposal, temperature_usd, promising);
        screen.learn(gain_usd);
        Some(Step { before, proposal, gain_usd: gain_usd? })
    }

    /// Give a chain that is ending its last chance at the record.
    pub fn finish(
        &mut self,
        setting: &Setting,
        chain: &Chain,
        record_usd: f64,
        temperature_usd: f64,
    ) {
        let mut state = chain.catch_up(setting, &mut self.bench, temperature_usd);
        self.test_record(setting, &mut state, record_usd, temperature_usd);
    }

    /// An estimate that sets a record may owe that to its error, so it is refined first.
    fn test_record(
        &mut self,
        setting: &Setting,
        state: &mut State,
        record_usd: f64,
        temperature_usd: f64,
    ) {
        let record_usd = self.record.as_ref().map_or(record_usd, |own| own.profit_usd(setting));
        let began = self.bench.work();
        if state.profit_usd(setting) > record_usd {
            let stands = (0..RECORD_ROUNDS).all(|_| {
                state.polish(setting, &mut self.bench, 5, temperature_usd);
                state.profit_usd(setting) > record_usd
            });
            if stands {
                self.record = Some(state.clone());
            }
            self.next_record = began + RECORD_SPACING * (self.bench.work() - began);
        }
    }
}
