//! One thread's walk through neighbouring networks at a fixed temperature.

use fastrand::Rng;

use super::setting::Setting;
use super::moves::{MOVES, Mover};
use super::screen::{GRADES, Screen, grade};
use super::state::{Bench, Clue, Proposal, State};
use crate::flow::priced::Survey;
use crate::knob;
use crate::network::Service;

/// An accepted move, for other walkers on the same network to repeat.
#[derive(Clone)]
struct Step {
    before: Vec<Service>,
    proposal: Proposal,
}

/// A network being annealed.
pub struct Chain {
    pub state: State,
    /// The steps that led to it in this epoch.
    taken: Vec<Step>,
    /// Steps that other walkers took meanwhile, to be tried on it next.
    pending: Vec<Step>,
}

impl Chain {
    pub fn new(state: State) -> Self {
        Chain { state, taken: Vec::new(), pending: Vec::new() }
    }

    /// Of two walks from one network, go on from the one with more steps.
    pub fn join(self, other: Chain) -> Self {
        let (mut lead, other) = if self.taken.len() >= other.taken.len() { (self, other) } else { (other, self) };
        lead.pending.extend(other.pending.into_iter().chain(other.taken));
        lead
    }

}

#[derive(Clone, Copy)]
pub struct Turn {
    pub temperature_usd: f64,
    pub work: u64,
    pub moves: u64,
    pub most_calls: usize,
    pub record_usd: f64,
}

const CLUES: usize = GRADES * (2 * MOVES.len() + 3 * GRADES);

pub struct Walker {
    pub bench: Bench,
    rng: Rng,
    screens: [Screen; 2],
    pub record: Option<State>,
    next_record: u64,
    polished: u64,
    survey: Survey,
    calls: Vec<(u16, u16)>,
    pub stats: [[f64; 4]; MOVES.len()],
}

impl Walker {
    pub fn new(rng: Rng) -> Self {
        Walker { bench: Bench::default(), rng, record: None, next_record: 0, polished: 0, screens: [(); 2].map(|_| Screen::new(CLUES)), survey: Survey::default(), calls: Vec::new(), stats: Default::default() }
    }

    /// Go on from a chain until `work` is done or `most_moves` are drawn, and say how many were.
    pub fn walk(&mut self, setting: &Setting, from: &Chain, turn: Turn) -> (Chain, u64) {
        let Turn { temperature_usd, work, moves: most_moves, most_calls, record_usd } = turn;
        let mut chain = Chain::new(from.state.clone());
        let Chain { state, taken: steps, .. } = &mut chain;
        for Step { before, proposal } in &from.pending {
            let unchanged = proposal.edits.iter().zip(before).all(|(edit, before)| {
                let now = &state.plan.services[edit.slot];
                now.calls == before.calls && now.class == before.class
            });
            if unchanged {
                state.attempt(setting, &mut self.bench, proposal, temperature_usd, |_| true);
            }
        }
        let end = self.bench.work() + work;
        let record_usd = self.record.as_ref().map_or(record_usd, |own| own.profit_usd(setting));
        if state.profit_usd(setting) > record_usd + 0.01 * temperature_usd && self.bench.work() >= self.next_record {
            let before = self.bench.work();
            let holds = (0..knob!("REFINE", 8.0) as usize).all(|_| {
                state.polish(setting, &mut self.bench, 5, temperature_usd);
                state.profit_usd(setting) > record_usd
            });
            if holds {
                self.record = Some(state.clone());
            }
            self.next_record = before + 25 * (self.bench.work() - before);
        }
        self.survey.update(&state.loading, &setting.market);
        self.list_calls(state);
        let total: f32 = MOVES.iter().map(|entry| entry.2).sum();
        let mut moves = 0;
        while moves < most_moves && self.bench.work() < end {
            self.bench.spend(100);
            moves += 1;
            let mut target = self.rng.f32() * total;
            let kind = MOVES.iter().position(|entry| { target -= entry.2; target <= 0.0 }).unwrap_or(0);
            let mut mover = Mover {
                problem: &setting.problem,
                chart: &setting.chart,
                plan: &state.plan,
                survey: &self.survey,
                calls: &self.calls,
                rng: &mut self.rng,
            };
            let Some(edits) = mover.draw(kind) else { continue };
            if edits.iter().any(|edit| edit.calls.len() > most_calls.max(state.plan.services[edit.slot].calls.len())) { continue; }
            let allowance_usd = -temperature_usd * (1.0 - self.rng.f64()).ln();
            let before = edits.iter().map(|edit| state.plan.services[edit.slot].clone()).collect();
            let proposal = Proposal { edits, allowance_usd };
            let w = self.bench.work();
            let (mut first, mut second) = (None, None);
            let mut wanted = 0;
            let (kinds, pairs) = (GRADES * MOVES.len(), GRADES * GRADES);
            let gain_usd = state.attempt(setting, &mut self.bench, &proposal, temperature_usd, |clue| match clue {
                Clue::Cost { wanted_usd } => {
                    wanted = grade(wanted_usd / temperature_usd);
                    let clues = [GRADES * kind + wanted, kinds + kind, 2 * kinds + wanted];
                    first = self.screens[0].admits(&clues, &mut self.rng).then_some(clues);
                    first.is_some()
                }
                Clue::Cargo { headroom_usd, shortfall_usd } => {
                    let (head, short) = (grade(headroom_usd / temperature_usd), grade(shortfall_usd / temperature_usd));
                    let clues = [GRADES * kind + head, kinds + GRADES * kind + short, 2 * kinds + GRADES * wanted + head, 2 * kinds + pairs + GRADES * wanted + short, 2 * kinds + 2 * pairs + GRADES * head + short];
                    second = self.screens[1].admits(&clues, &mut self.rng).then_some(clues);
                    second.is_some()
                }
            });
            let reward = gain_usd.map_or(0.0, |gain_usd| ((gain_usd.abs() / temperature_usd).powf(knob!("RP", 0.8)).min(knob!("RMAX", 10.0)) * if gain_usd < 0.0 { knob!("NEG", 1.0) } else { 1.0 }) as f32);
            if let Some(clues) = first { self.screens[0].learn(&clues, reward); }
            if let Some(clues) = second { self.screens[1].learn(&clues, reward); self.stats[kind][0] += 1.0; }
            self.stats[kind][1] += (self.bench.work() - w) as f64;
            if gain_usd.is_some() {
                self.stats[kind][2] += 1.0;
                self.stats[kind][3] += f64::from(reward);
                steps.push(Step { before, proposal });
                self.list_calls(state);
                self.polished = self.bench.work();
            }
            if self.bench.work() > self.polished + knob!("IDLE", 300.0) as u64 * (setting.orders + 100) {
                state.polish(setting, &mut self.bench, 3, temperature_usd);
                self.polished = self.bench.work();
            }
        }
        (chain, moves)
    }

    fn list_calls(&mut self, state: &State) {
        self.calls.clear();
        for (slot, service) in (0..).zip(&state.plan.services) {
            self.calls.extend((0..service.calls.len() as u16).map(|position| (slot, position)));
        }
    }
}
