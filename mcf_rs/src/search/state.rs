//! A network with its cargo, and the test of whether a change to it pays.

use super::Setting;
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
}

/// One thread's working memory.
#[derive(Default)]
pub struct Bench {
    scratch: Scratch,
    trial: Trial,
}

impl Bench {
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
        let cargo_usd = loading.value_usd(&loading.balance());
        State { plan, loading, cargo_usd }
    }

    pub fn profit_usd(&self, setting: &Setting) -> f64 {
        self.cargo_usd - setting.penalty_usd - self.plan.cost_usd()
    }

    fn effort(setting: &Setting, precision_usd: f64) -> Effort {
        let _ = setting;
        Effort { passes: knob!("TPASSES", 3.0) as usize, least_gain_usd: (knob!("TLEAST", 0.02) * precision_usd) as f32 }
    }

    /// Bring the flow, and so the estimate, closer to the optimum.
    pub fn polish(&mut self, setting: &Setting, bench: &mut Bench, sweeps: usize, precision_usd: f64) {
        self.loading.recount(&setting.market);
        for _ in 0..sweeps {
            self.loading.adjust(knob!("PSTEP", 0.5) as f32);
            self.loading.sweep(&setting.market, &mut bench.scratch, Self::effort(setting, precision_usd));
        }
        self.loading.keep();
        self.cargo_usd = self.loading.value_usd(&self.loading.balance());
    }

    /// Apply the edits if they lose no more than `allowance_usd`.
    pub fn attempt(
        &mut self,
        setting: &Setting,
        bench: &mut Bench,
        edits: &[Edit],
        allowance_usd: f64,
        precision_usd: f64,
    ) -> bool {
        let Setting { problem, chart, market, .. } = setting;
        bench.scratch.work += 200;
        if edits.iter().any(|edit| edit.calls.len() > setting.room) {
            return false;
        }
        let Some(quote) = self.plan.quote(problem, chart, edits) else { return false };
        let needed_usd = self.cargo_usd + quote.extra_usd - allowance_usd;
        let same = |edit: &Edit| {
            let old = &self.plan.services[edit.slot];
            old.calls == edit.calls && old.class == edit.class
        };
        if edits.iter().all(same) {
            let pays = quote.extra_usd < 0.0;
            if pays {
                self.plan.apply(edits, quote);
            }
            return pays;
        }
        let changes = edits.iter().map(|edit| Reline {
            slot: edit.slot,
            capacity_ffe: problem.classes[edit.class].capacity_ffe as f32,
            calls: &edit.calls,
        });
        bench.trial.begin(&mut self.loading, market, changes);
        let effort = Self::effort(setting, precision_usd);
        let most = knob!("K", 10.0) as usize;
        let trace = knob!("TRACE", 0.0) > 0.0 && bench.scratch.work % 97 == 0;
        if trace {
            let mut l = self.loading.clone();
            eprint!("T {precision_usd:.0} {:.0} {:.0} {:.0}", needed_usd - self.cargo_usd, quote.extra_usd, l.value_usd(&l.balance()) - self.cargo_usd);
            for _ in 0..40 {
                let gap = l.sweep(market, &mut bench.scratch, effort);
                let b = l.balance();
                eprint!(" {:.0} {:.0} {:.0} {:.0}", l.value_usd(&b) - self.cargo_usd, gap, b.strain_usd, b.error_usd);
                l.adjust(knob!("TSTEP", 0.5) as f32);
            }
            eprintln!();
        }
        for sweep in 1..=most {
            let gap_usd = self.loading.sweep(market, &mut bench.scratch, effort);
            let balance = self.loading.balance();
            let value_usd = self.loading.value_usd(&balance);
            if value_usd + knob!("SLACK", 0.1) * gap_usd + knob!("SS", 1.0) * balance.strain_usd < needed_usd {
                break;
            }
            if value_usd - knob!("SA", 2.0) * balance.strain_usd >= needed_usd && sweep >= knob!("KMIN", 4.0) as usize || (sweep == most && value_usd >= needed_usd) {
                self.loading.keep();
                self.plan.apply(edits, quote);
                self.cargo_usd = value_usd;
                return true;
            }
            self.loading.adjust(knob!("TSTEP", 0.5) as f32);
        }
        bench.trial.undo(&mut self.loading);
        false
    }
}
