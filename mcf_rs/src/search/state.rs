//! A network with its cargo, and the test of whether a change to it pays.

use super::setting::Setting;
use super::plan::{Edit, Plan};
use crate::flow::priced::{Effort, Loading, Reline, Scratch, Trial};
use crate::knob;
use crate::network::Service;

#[derive(Clone)]
pub struct State {
    pub plan: Plan,
    pub loading: Loading,
    /// The estimate of what the cargo gains over rejecting it all.
    cargo_usd: f64,
    /// The loading's bound and its last sweep's gap, against which a neighbour's are measured.
    bound_usd: f64,
    gap_usd: f64,
}

pub struct Proposal {
    pub edits: Vec<Edit>,
    pub allowance_usd: f64,
}

/// What is known about a proposal before any cargo is rerouted.
pub enum Clue {
    /// What the cargo must gain.
    Cost { wanted_usd: f64 },
    /// By how much the bound clears that, and by how much the cargo as it lies misses it.
    Cargo { headroom_usd: f64, shortfall_usd: f64 },
}

/// One thread's working memory.
#[derive(Default)]
pub struct Bench {
    scratch: Scratch,
    trial: Trial,
}

impl Bench {
    pub fn spend(&mut self, work: u64) {
        self.scratch.work += work;
    }

    /// A count of the work done, which follows the time taken but is the same in every run.
    pub fn work(&self) -> u64 {
        self.scratch.work
    }
}

impl State {
    /// `services` must be feasible.
    pub fn new(setting: &Setting, services: &[Service], bench: &mut Bench) -> Self {
        let Setting { problem, chart, market, .. } = setting;
        let mut plan = Plan::empty(problem, setting.slots);
        let edits: Vec<_> = (services.iter().enumerate())
            .map(|(slot, s)| Edit { slot, class: s.class, calls: s.calls.clone() })
            .collect();
        let quote = plan.quote(problem, chart, &edits).expect("the network is feasible");
        plan.apply(&edits, quote);
        let mut loading = Loading::new(problem, market, &plan.services, setting.room);
        loading.settle(market, &mut bench.scratch, 1e-3);
        let mut state = State { plan, loading, cargo_usd: 0.0, bound_usd: 0.0, gap_usd: 0.0 };
        state.polish(setting, bench, 1, 0.0);
        state
    }

    pub fn profit_usd(&self, setting: &Setting) -> f64 {
        self.cargo_usd - setting.penalty_usd - self.plan.cost_usd()
    }

    fn effort(setting: &Setting, precision_usd: f64) -> Effort {
        let _ = setting;
        Effort { passes: knob!("TPASSES", 3.0) as usize, least_gain_usd: (knob!("TLEAST", 0.012) * precision_usd) as f32 }
    }

    /// Bring the flow, and so the estimate, closer to the optimum.
    pub fn polish(&mut self, setting: &Setting, bench: &mut Bench, sweeps: usize, precision_usd: f64) {
        self.loading.recount(&setting.market);
        for _ in 0..sweeps {
            self.loading.adjust();
            self.gap_usd = self.loading.sweep(&setting.market, &mut bench.scratch, Self::effort(setting, precision_usd));
        }
        self.loading.keep();
        bench.scratch.work += 8 * setting.orders;
        self.bound_usd = self.loading.bound_usd(&setting.market, &mut bench.scratch, Self::effort(setting, precision_usd).passes);
        let balance = self.loading.balance();
        self.cargo_usd = self.loading.value_usd(&balance);
    }

    /// Apply a proposal if it loses no more than its allowance, and return the gain.
    ///
    /// `promising` sees what is known before each costly stage, and may end the attempt.
    pub fn attempt(
        &mut self,
        setting: &Setting,
        bench: &mut Bench,
        proposal: &Proposal,
        precision_usd: f64,
        mut promising: impl FnMut(Clue) -> bool,
    ) -> Option<f64> {
        let Setting { problem, chart, market, .. } = setting;
        let Proposal { edits, allowance_usd } = proposal;
        let room = |edit: &Edit| setting.room.max(self.plan.services[edit.slot].calls.len());
        if edits.iter().any(|edit| edit.calls.len() > room(edit)) {
            return None;
        }
        let quote = self.plan.quote(problem, chart, edits)?;
        let extra_usd = quote.extra_usd;
        if edits.iter().all(|edit| self.plan.has(edit)) {
            return (extra_usd < -0.01).then(|| {
                self.plan.apply(edits, quote);
                -extra_usd
            });
        }
        let wanted_usd = extra_usd - allowance_usd;
        promising(Clue::Cost { wanted_usd }).then_some(())?;

        let changes = edits.iter().map(|edit| Reline {
            slot: edit.slot,
            capacity_ffe: problem.classes[edit.class].capacity_ffe as f32,
            calls: &edit.calls,
        });
        bench.trial.begin(&mut self.loading, changes);
        let needed_usd = self.cargo_usd + wanted_usd;
        let bound_usd = self.loading.bound_usd(market, &mut bench.scratch, Self::effort(setting, precision_usd).passes);
        let headroom_usd = bound_usd - self.bound_usd - wanted_usd;
        let mut value_usd = None;
        if headroom_usd > -knob!("HEAD", 1.0) * precision_usd {
            bench.trial.carry_over(&mut self.loading, market);
            bench.scratch.work += setting.orders;
            let shortfall_usd = needed_usd - self.loading.value_usd(&self.loading.balance());
            if promising(Clue::Cargo { headroom_usd, shortfall_usd }) {
                value_usd = self.reach(setting, bench, needed_usd, shortfall_usd, precision_usd);
            }
        }
        let Some(value_usd) = value_usd else {
            bench.trial.undo(&mut self.loading);
            return None;
        };
        let gain_usd = value_usd - self.cargo_usd - extra_usd;
        self.plan.apply(edits, quote);
        self.polish(setting, bench, knob!("POL", 0.0) as usize, precision_usd);
        Some(gain_usd)
    }

    /// Sweep until it is clear whether the cargo is worth `needed_usd`; if it is, say how much.
    fn reach(
        &mut self,
        setting: &Setting,
        bench: &mut Bench,
        needed_usd: f64,
        shortfall_usd: f64,
        precision_usd: f64,
    ) -> Option<f64> {
        let mut effort = Self::effort(setting, precision_usd);
        let finest_usd = effort.least_gain_usd;
        let mut shortfall_usd = shortfall_usd;
        let most = knob!("K", 20.0) as usize;
        for sweep in 1..=most {
            effort.least_gain_usd = finest_usd.max((knob!("COARSE", 0.0005) * shortfall_usd) as f32);
            let gap_usd = self.loading.sweep(&setting.market, &mut bench.scratch, effort);
            let balance = self.loading.balance();
            let value_usd = self.loading.value_usd(&balance);
            shortfall_usd = needed_usd - value_usd;
            let fresh_gap_usd = (gap_usd - knob!("G0", 1.0) * self.gap_usd).max(0.0);
            if shortfall_usd > knob!("SLACK", 0.15) * fresh_gap_usd + knob!("SS", 1.0) * balance.strain_usd {
                return None;
            }
            let doubt_usd = knob!("SA", 25.0) * balance.strain_usd;
            let sure = doubt_usd < knob!("DT", 4.0) * precision_usd - knob!("GAINW", 0.5) * shortfall_usd;
            if sweep >= knob!("KMIN", 2.0) as usize && shortfall_usd <= 0.0 && (sure || sweep == most) {
                self.gap_usd = gap_usd;
                return Some(value_usd);
            }
            self.loading.adjust();
        }
        None
    }
}
