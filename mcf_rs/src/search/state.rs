//! A network with its cargo, and the test of whether a change to it pays.

use super::plan::{Edit, Plan};
use super::setting::Setting;
use crate::flow::priced::{Effort, Loading, Reline, Scratch, Trial};
use crate::network::Service;

const PASSES: usize = 3;
const MOST_SWEEPS: usize = 16;
/// The least shift that is tried, as a part of the precision and of what a trial still lacks.
const FINEST_SHIFT: f64 = 0.015;
const COARSEST_SHIFT: f64 = 0.001;
/// The part of a sweep's gap that later sweeps may be hoped to gain.
const HOPE: f64 = 0.07;
/// A trial is settled once its strain is below these parts of the precision and of its surplus.
const CALM: (f64, f64) = (0.25, 0.03);
/// What each change to an anchor must gain besides its cost, in temperatures. As the search cools,
/// the few changes that it may make are then taken up best first, and not by chance.
const CHANGE_BARRIER: f64 = 3.0;

#[derive(Clone)]
pub struct State {
    pub plan: Plan,
    pub loading: Loading,
    /// The changes to the anchor, if there is one.
    changes: usize,
    /// The estimate of what the cargo gains over rejecting it all.
    cargo_usd: f64,
    /// The loading's bound and its last sweep's gap, against which a neighbour's are measured.
    bound_usd: f64,
    gap_usd: f64,
}

pub struct Proposal {
    pub edits: Vec<Edit>,
    /// The most that it may lose.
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
        let Setting { problem, anchor, market, .. } = setting;
        let mut plan = Plan::empty(problem, setting.slots);
        let edits = match anchor {
            Some(anchor) => anchor.place(services),
            None => services.iter().enumerate().map(|(slot, s)| Edit::of(slot, s)).collect(),
        };
        let changes = anchor.as_ref().map_or(0, |anchor| anchor.changes(&plan.services, &edits));
        let quote = plan.quote(setting, &edits).expect("the network is feasible");
        plan.apply(&edits, quote);
        let mut loading =
            Loading::new(problem, market, &plan.services, setting.room, setting.pricing);
        loading.settle(market, &mut bench.scratch, 1e-4);
        let mut state =
            State { plan, loading, changes, cargo_usd: 0.0, bound_usd: 0.0, gap_usd: 0.0 };
        state.polish(setting, bench, 1, 0.0);
        state
    }

    /// Less the cost of the changes.
    pub fn profit_usd(&self, setting: &Setting) -> f64 {
        let changes_usd =
            setting.anchor.as_ref().map_or(0.0, |a| a.change_usd * self.changes as f64);
        self.cargo_usd - setting.penalty_usd - self.plan.cost_usd() - changes_usd
    }

    /// Bring the flow closer to the optimum, and work out the estimate afresh.
    pub fn polish(
        &mut self,
        setting: &Setting,
        bench: &mut Bench,
        sweeps: usize,
        temperature_usd: f64,
    ) {
        let Setting { market, .. } = setting;
        let effort = effort(FINEST_SHIFT * setting.coarseness * temperature_usd);
        self.loading.recount(market);
        bench.spend(8 * setting.orders);
        for _ in 0..sweeps {
            self.loading.adjust();
            self.gap_usd = self.loading.sweep(market, &mut bench.scratch, effort);
        }
        self.loading.keep();
        self.bound_usd = self.loading.bound_usd(market, &mut bench.scratch, PASSES);
        self.cargo_usd = self.loading.value_usd(&self.loading.balance());
    }

    /// Apply a proposal if it loses no more than its allowance, and return the gain.
    ///
    /// `promising` sees what is known before each costly stage, and may end the attempt.
    pub fn attempt(
        &mut self,
        setting: &Setting,
        bench: &mut Bench,
        proposal: &Proposal,
        temperature_usd: f64,
        mut promising: impl FnMut(Clue) -> bool,
    ) -> Option<f64> {
        let Setting { problem, anchor, market, .. } = setting;
        let Proposal { edits, allowance_usd } = proposal;
        let room = |edit: &Edit| setting.room.max(self.plan.services[edit.slot].calls.len());
        if edits.iter().any(|edit| edit.calls.len() > room(edit)) {
            return None;
        }
        let (mut changes, mut toll_usd) = (0, 0.0);
        if let Some(anchor) = anchor {
            changes = anchor.changes(&self.plan.services, edits);
            if changes > anchor.most_changes
                || edits.iter().any(|e| anchor.locked.contains(&e.slot))
            {
                return None;
            }
            let each_usd = anchor.change_usd + CHANGE_BARRIER * temperature_usd;
            toll_usd = each_usd * (changes as f64 - self.changes as f64);
        }
        let quote = self.plan.quote(setting, edits)?;
        let extra_usd = quote.extra_usd;
        if edits.iter().all(|edit| self.plan.has(edit)) {
            return (extra_usd < -0.01).then(|| {
                self.plan.apply(edits, quote);
                -extra_usd
            });
        }
        let wanted_usd = extra_usd + toll_usd - allowance_usd;
        promising(Clue::Cost { wanted_usd }).then_some(())?;

        let relines = edits.iter().map(|edit| Reline {
            slot: edit.slot,
            capacity_ffe: problem.classes[edit.class].capacity_ffe as f32,
            calls: &edit.calls,
        });
        bench.trial.begin(&mut self.loading, relines);
        let (needed_usd, precision_usd) =
            (self.cargo_usd + wanted_usd, setting.coarseness * temperature_usd);
        let bound_usd = self.loading.bound_usd(market, &mut bench.scratch, PASSES);
        let headroom_usd = bound_usd - self.bound_usd - wanted_usd;
        let pays = headroom_usd > -precision_usd && {
            bench.trial.carry_over(&mut self.loading, market);
            bench.spend(setting.orders);
            let shortfall_usd = needed_usd - self.loading.value_usd(&self.loading.balance());
            promising(Clue::Cargo { headroom_usd, shortfall_usd })
                && self.reaches(setting, bench, needed_usd, shortfall_usd, precision_usd)
        };
        if !pays {
            bench.trial.undo(&mut self.loading);
            return None;
        }
        let before_usd = self.profit_usd(setting);
        self.plan.apply(edits, quote);
        self.changes = changes;
        self.polish(setting, bench, 0, temperature_usd);
        Some(self.profit_usd(setting) - before_usd)
    }

    /// Sweep until it is clear whether the cargo is worth `needed_usd`.
    fn reaches(
        &mut self,
        setting: &Setting,
        bench: &mut Bench,
        needed_usd: f64,
        mut shortfall_usd: f64,
        precision_usd: f64,
    ) -> bool {
        for sweep in 1..=MOST_SWEEPS {
            let effort = effort((FINEST_SHIFT * precision_usd).max(COARSEST_SHIFT * shortfall_usd));
            let gap_usd = self.loading.sweep(&setting.market, &mut bench.scratch, effort);
            let balance = self.loading.balance();
            shortfall_usd = needed_usd - self.loading.value_usd(&balance);
            if shortfall_usd > HOPE * (gap_usd - self.gap_usd).max(0.0) + balance.strain_usd {
                break;
            }
            // While prices are still rising on a new bottleneck, the estimate is too high.
            let settled = balance.strain_usd < CALM.0 * precision_usd - CALM.1 * shortfall_usd;
            if shortfall_usd <= 0.0 && (settled && sweep > 1 || sweep == MOST_SWEEPS) {
                self.gap_usd = gap_usd;
                return true;
            }
            self.loading.adjust();
        }
        false
    }
}

fn effort(least_gain_usd: f64) -> Effort {
    Effort { passes: PASSES, least_gain_usd: least_gain_usd as f32 }
}
