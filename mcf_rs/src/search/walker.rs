//! One thread's walk through neighbouring networks at a fixed temperature.

use fastrand::Rng;

use super::Setting;
use super::moves::{MOVES, Mover};
use super::plan::Edit;
use super::state::{Bench, State};
use crate::flow::priced::Survey;
use crate::knob;
use crate::network::Service;

/// An accepted move, for other walkers on the same network to repeat.
#[derive(Clone)]
pub struct Step {
    before: Vec<Service>,
    edits: Vec<Edit>,
    allowance_usd: f64,
}

pub struct Walker {
    pub bench: Bench,
    rng: Rng,
    survey: Survey,
    calls: Vec<(u16, u16)>,
    pub stats: [[f64; 4]; MOVES.len()],
}

impl Walker {
    pub fn new(rng: Rng) -> Self {
        Walker { bench: Bench::default(), rng, survey: Survey::default(), calls: Vec::new(), stats: Default::default() }
    }

    /// Try each of another walker's steps whose services are still as it found them.
    pub fn repeat(&mut self, setting: &Setting, state: &mut State, steps: &[Step], temperature_usd: f64) {
        for Step { before, edits, allowance_usd } in steps {
            let unchanged = edits.iter().zip(before).all(|(edit, before)| {
                let now = &state.plan.services[edit.slot];
                now.calls == before.calls && now.class == before.class
            });
            if unchanged {
                state.attempt(setting, &mut self.bench, edits, *allowance_usd, temperature_usd);
            }
        }
    }

    /// Draw moves until `work` is done or `most_moves` are drawn. Returns how many were drawn.
    pub fn walk(
        &mut self,
        setting: &Setting,
        state: &mut State,
        temperature_usd: f64,
        (work, most_moves): (u64, u64),
        steps: &mut Vec<Step>,
    ) -> u64 {
        let end = self.bench.work() + work;
        self.survey.update(&state.loading, &setting.market);
        self.list_calls(state);
        let total: f32 = MOVES.iter().map(|entry| entry.2).sum();
        let mut moves = 0;
        let mut idle = 0;
        while moves < most_moves && self.bench.work() + 50 * moves < end {
            moves += 1;
            let mut target = self.rng.f32() * total;
            let kind = MOVES.iter().position(|entry| { target -= entry.2; target <= 0.0 }).unwrap_or(0);
            let mut mover = Mover {
                problem: setting.problem,
                chart: &setting.chart,
                plan: &state.plan,
                survey: &self.survey,
                calls: &self.calls,
                rng: &mut self.rng,
            };
            let Some(edits) = mover.draw(kind) else { continue };
            let allowance_usd = -temperature_usd * (1.0 - self.rng.f64()).ln();
            let before = edits.iter().map(|edit| state.plan.services[edit.slot].clone()).collect();
            let (w, p) = (self.bench.work(), state.profit_usd(setting));
            let accepted = state.attempt(setting, &mut self.bench, &edits, allowance_usd, temperature_usd);
            self.stats[kind][0] += 1.0;
            self.stats[kind][1] += (self.bench.work() - w) as f64;
            idle += 1;
            if accepted {
                self.stats[kind][2] += 1.0;
                self.stats[kind][3] += ((state.profit_usd(setting) - p).abs() / temperature_usd).min(5.0);
                steps.push(Step { before, edits, allowance_usd });
                self.list_calls(state);
            }
            if accepted && knob!("POL", 2.0) > 0.0 || idle > knob!("IDLE", 50.0) as usize {
                idle = 0;
                state.polish(setting, &mut self.bench, knob!("POL", 2.0).max(1.0) as usize, temperature_usd);
            }
        }
        moves
    }

    fn list_calls(&mut self, state: &State) {
        self.calls.clear();
        for (slot, service) in (0..).zip(&state.plan.services) {
            self.calls.extend((0..service.calls.len() as u16).map(|position| (slot, position)));
        }
    }
}
