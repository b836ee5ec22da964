//! A network with its cargo, and the test of whether a change to it pays.

use fastrand::Rng;

use super::context::Context;
use super::delays::Delays;
use super::deployment::Deployment;
use super::edit::{Edit, Switch};
use super::edit_count::EditCount;
use super::settings::Settings;
use crate::cargo::Loop;
use crate::flow::priced::{Balance, Effort, FlowState, Scratch, Transaction};
use crate::problem::Network;

/// What a record pays for each arrival that a floor lacks, in a vessel's weeks: more than any gain.
const BELOW_FLOOR: f64 = 1e7;

#[derive(Clone)]
pub struct State {
    pub plan: Deployment,
    pub flow: FlowState,
    pub delays: Delays,
    /// The changes to the reference, if there is one.
    pub changes: usize,
    pub call_edits: EditCount,
    /// The estimate of what the cargo gains over rejecting it all, less its lateness.
    cargo_usd: f64,
    lateness_usd: f64,
    /// The flow state's bound and its last sweep's gap, against which a neighbour's are measured.
    bound_usd: f64,
    gap_usd: f64,
}

pub struct Proposal {
    pub edits: Vec<Edit>,
    /// Each must change something.
    pub switches: Vec<Switch>,
    /// The most that it may lose.
    pub allowance_usd: f64,
}

impl Proposal {
    /// One that leaves the partners' services as they are.
    pub fn of(edits: Vec<Edit>, allowance_usd: f64) -> Self {
        Proposal { edits, switches: Vec::new(), allowance_usd }
    }
}

/// The most that a move may lose, drawn so that the temperature is its mean.
pub fn allowance_usd(temperature_usd: f64, rng: &mut Rng) -> f64 {
    -temperature_usd * (1.0 - rng.f64()).ln()
}

/// What is known about a proposal before any cargo is rerouted.
pub enum Evidence {
    /// Before the move is timed: roughly what the cargo must gain, what the calls that it drops
    /// handle, and what is rejected at the ports that it adds.
    Calls { wanted_usd: f64, displaced_usd: f64, attracted_usd: f64 },
    /// For a shaped service: what it must gain beyond what its model promises.
    Model { wanted_usd: f64 },
    /// What the cargo must gain.
    Cost { wanted_usd: f64 },
    /// By how much the bound clears that, and by how much the cargo as it lies misses it.
    Cargo { headroom_usd: f64, shortfall_usd: f64 },
}

/// One thread's working memory.
#[derive(Default)]
pub struct ScratchSpace {
    pub sweep: Scratch,
    transaction: Transaction,
}

impl ScratchSpace {
    pub fn spend(&mut self, work: u64) {
        self.sweep.work += work;
    }

    /// A count of the work done, which follows the time taken but is the same in every run.
    pub fn work(&self) -> u64 {
        self.sweep.work
    }
}

impl State {
    /// The network must be feasible.
    pub fn new(context: &Context, network: &Network, scratch: &mut ScratchSpace) -> Self {
        let Network { services, partners } = network;
        let Context { problem, reference, commodities, settings, .. } = context;
        let mut plan = Deployment::empty(problem, context.slots);
        let edits = match reference {
            Some(reference) => reference.place(services, problem.rules),
            None => services
                .iter()
                .enumerate()
                .map(|(slot, s)| Edit::keeping(slot, s, problem.rules))
                .collect(),
        };
        let switches: Vec<_> =
            partners.iter().map(|&partner| Switch { partner, takes: true }).collect();
        plan.switch(problem, &switches);
        let changes = (reference.as_ref())
            .map_or(0, |r| r.changes(&plan.services, &edits) + r.switched(partners, &[]));
        let delta = plan.cost_delta(context, &edits).expect("the network is feasible");
        plan.apply(&edits, delta);
        let loops: Vec<_> = plan.services.iter().map(|each| Loop::own(problem, each)).collect();
        let mut flow = FlowState::new(commodities, &loops, context.room, context.pricing);
        for partner in &context.partners {
            let offered = Loop::partner(problem, &problem.partners[*partner]);
            let room = offered.calls.len();
            let taken = if partners.contains(partner) { offered } else { Loop::default() };
            flow.append(commodities, &[taken], room);
        }
        let sweeps =
            (settings.settling_share * context.sweeps).min(settings.settling_sweeps).max(1.0);
        flow.settle_within(commodities, &mut scratch.sweep, 1e-4, sweeps as usize);
        let call_edits =
            reference.as_ref().map(|r| EditCount::new(r, &plan.services)).unwrap_or_default();
        let delays = Delays::new(context, &plan.services);
        let [cargo_usd, lateness_usd, bound_usd, gap_usd] = [0.0; 4];
        let mut state = State {
            plan,
            flow,
            delays,
            changes,
            call_edits,
            cargo_usd,
            lateness_usd,
            bound_usd,
            gap_usd,
        };
        state.polish(context, scratch, 1, 0.0);
        state
    }

    /// The expected profit, less the cost of the changes.
    pub fn expected_usd(&self, context: &Context) -> f64 {
        let changes_usd = context.reference.as_ref().map_or(0.0, |reference| {
            let edits = self.call_edits.total + reference.switched(&self.plan.partners, &[]);
            reference.change_usd * self.changes as f64 + reference.edit_usd * edits as f64
        });
        self.cargo_usd
            - context.penalty_usd
            - self.plan.cost_usd()
            - changes_usd
            - self.delays.recovery_fuel_usd()
    }

    /// What a walk maximises: the same, less the price of any arrivals that a floor lacks.
    pub fn profit_usd(&self, context: &Context) -> f64 {
        self.expected_usd(context) - context.floor_usd * self.delays.shortfall(context)
    }

    /// What records are compared by: a network that keeps the floor beats any that does not.
    pub fn record_usd(&self, context: &Context) -> f64 {
        let shortfall = self.delays.shortfall(context);
        self.expected_usd(context) - BELOW_FLOOR * context.vessel_usd * shortfall
    }

    /// What the cargo as it lies is worth, and its lateness, which that is net of.
    fn cargo_now_usd(
        &self,
        context: &Context,
        scratch: &mut ScratchSpace,
        balance: &Balance,
    ) -> (f64, f64) {
        scratch.spend(u64::from(context.has_delays) * 2 * context.commodity_count);
        let lateness_usd = self.delays.lateness_usd(context, &self.flow);
        (self.flow.value_usd(balance) - lateness_usd, lateness_usd)
    }

    /// Bring the flow closer to the optimum, and work out the estimate afresh.
    pub fn polish(
        &mut self,
        context: &Context,
        scratch: &mut ScratchSpace,
        sweeps: usize,
        temperature_usd: f64,
    ) {
        let Context { commodities, settings, .. } = context;
        let effort = effort(settings, settings.finest_shift * context.coarseness * temperature_usd);
        self.flow.recount(commodities);
        scratch.spend(8 * context.commodity_count);
        for _ in 0..sweeps {
            self.flow.adjust();
            self.gap_usd = self.flow.sweep(commodities, &mut scratch.sweep, effort);
        }
        self.flow.keep();
        self.bound_usd = self.flow.bound_usd(commodities, &mut scratch.sweep, settings.passes);
        (self.cargo_usd, self.lateness_usd) =
            self.cargo_now_usd(context, scratch, &self.flow.balance());
    }

    /// Whether the edits make no service too long, and drop no required call or direct lane.
    fn allows(&self, context: &Context, edits: &[Edit], most_calls: usize) -> bool {
        let most = context.room.min(context.problem.most_calls()).min(most_calls);
        let fits = |edit: &Edit| {
            let (calls, now) = (edit.calls.len(), self.plan.services[edit.slot].calls.len());
            let is_long = now > context.problem.most_calls();
            let is_restored = || context.reference.as_ref().and_then(|r| r.kept_by(edit)).is_some();
            calls <= most
                || (calls <= now || calls <= context.room && (is_long || is_restored()))
                    && context.may_be_so_long(&edit.calls)
        };
        edits.iter().all(fits)
            && self.plan.keeps_required_calls(&context.problem, edits)
            && context.reference.as_ref().is_none_or(|r| r.keeps_direct(&self.plan.services, edits))
    }

    /// The same, and whether they can be within the limits on changes once they are timed.
    pub fn may_take(
        &self,
        context: &Context,
        (edits, switches): (&[Edit], &[Switch]),
        most_calls: usize,
    ) -> bool {
        self.allows(context, edits, most_calls)
            && context.reference.as_ref().is_none_or(|reference| {
                let Deployment { services, partners, .. } = &self.plan;
                let switched = reference.switched(partners, switches);
                !reference.locks(edits)
                    && (self.changes + edits.len() + switches.len() <= reference.most_changes
                        || reference.changes(services, edits) + switched <= reference.most_changes)
                    && reference.most_edits.is_none_or(|most| {
                        self.call_edits.after(reference, services, edits) + switched <= most
                    })
            })
    }

    /// Apply a proposal if it loses no more than its allowance, and return the gain.
    ///
    /// `promising` sees what is known before each costly stage, and may end the attempt.
    pub fn attempt(
        &mut self,
        context: &Context,
        scratch: &mut ScratchSpace,
        proposal: &Proposal,
        temperature_usd: f64,
        mut promising: impl FnMut(Evidence) -> bool,
    ) -> Option<f64> {
        let Context { problem, reference, commodities, settings, .. } = context;
        let Proposal { edits, switches, allowance_usd } = proposal;
        if !self.allows(context, edits, usize::MAX) {
            return None;
        }
        let (mut changes, mut change_penalty_usd) = (0, 0.0);
        if let Some(reference) = reference {
            let Deployment { services, partners, .. } = &self.plan;
            let switched = reference.switched(partners, switches);
            changes = reference.changes(services, edits) + switched;
            if changes > reference.most_changes || reference.locks(edits) {
                return None;
            }
            let each_usd = reference.change_usd + settings.change_barrier * temperature_usd;
            change_penalty_usd = each_usd * (changes as f64 - self.changes as f64);
            let before = (self.call_edits.total + reference.switched(partners, &[])) as f64;
            let after = (self.call_edits.after(reference, services, edits) + switched) as f64;
            let most = reference.most_edits.map_or(f64::INFINITY, |most| most as f64);
            if after > most {
                return None;
            }
            let used = (before + after) / 2.0 / most.max(1.0);
            let each_usd = reference.edit_usd + settings.edit_barrier * used * temperature_usd;
            change_penalty_usd += each_usd * (after - before);
        }
        let delta = self.plan.cost_delta(context, edits)?;
        let extra_usd = switches.iter().fold(delta.extra_usd, |usd, switch| {
            let weekly_usd = problem.partners[switch.partner].weekly_usd;
            if switch.takes { usd + weekly_usd } else { usd - weekly_usd }
        });
        if switches.is_empty() && edits.iter().all(|edit| self.plan.has(edit)) {
            return (extra_usd < -0.01).then(|| {
                self.plan.apply(edits, delta);
                -extra_usd
            });
        }
        let delays_usd = |delays: &Delays| {
            delays.recovery_fuel_usd() + context.floor_usd * delays.shortfall(context)
        };
        let (before_usd, old_delays_usd) = (self.profit_usd(context), delays_usd(&self.delays));
        let (outlooks, work) = self.delays.replace(context, edits, &delta.services);
        scratch.spend(work);
        let extra_usd = extra_usd + (delays_usd(&self.delays) - old_delays_usd);
        let wanted_usd = extra_usd + change_penalty_usd - allowance_usd;
        if !promising(Evidence::Cost { wanted_usd }) {
            self.delays.restore(edits, outlooks);
            return None;
        }

        let loops = delta.services.iter().map(|service| Loop::own(problem, service));
        let switched = switches.iter().map(|&Switch { partner, takes }| {
            let taken = takes.then(|| Loop::partner(problem, &problem.partners[partner]));
            (context.partner_slot(partner), taken.unwrap_or_default())
        });
        let changed = edits.iter().map(|edit| edit.slot).zip(loops).chain(switched);
        scratch.transaction.begin(&mut self.flow, changed);
        let (needed_usd, precision_usd) =
            (self.cargo_usd + wanted_usd, context.coarseness * temperature_usd);
        let bound_usd = self.flow.bound_usd(commodities, &mut scratch.sweep, settings.passes);
        let headroom_usd = bound_usd - self.bound_usd - wanted_usd;
        // The bound knows nothing of lateness, so what a move saves of that adds to its headroom.
        let pays = headroom_usd + self.lateness_usd > -precision_usd && {
            scratch.transaction.carry_over(&mut self.flow, commodities);
            scratch.spend(context.commodity_count);
            let (now_usd, lateness_usd) =
                self.cargo_now_usd(context, scratch, &self.flow.balance());
            let (headroom_usd, shortfall_usd) =
                (headroom_usd + (self.lateness_usd - lateness_usd), needed_usd - now_usd);
            headroom_usd > -precision_usd
                && promising(Evidence::Cargo { headroom_usd, shortfall_usd })
                && self.reaches(
                    context,
                    scratch,
                    needed_usd,
                    (shortfall_usd, lateness_usd),
                    precision_usd,
                )
        };
        if !pays {
            scratch.transaction.undo(&mut self.flow);
            self.delays.restore(edits, outlooks);
            return None;
        }
        self.plan.apply(edits, delta);
        self.plan.switch(problem, switches);
        self.changes = changes;
        if let Some(reference) = reference {
            let edited = edits.iter().map(|edit| edit.slot);
            self.call_edits.follow(reference, &self.plan.services, edited);
        }
        self.polish(context, scratch, 0, temperature_usd);
        Some(self.profit_usd(context) - before_usd)
    }

    /// Sweep until it is clear whether the cargo is worth `needed_usd`.
    fn reaches(
        &mut self,
        context: &Context,
        scratch: &mut ScratchSpace,
        needed_usd: f64,
        (mut shortfall_usd, mut lateness_usd): (f64, f64),
        precision_usd: f64,
    ) -> bool {
        let settings = &context.settings;
        for sweep in 1..=settings.most_sweeps {
            let effort = effort(
                settings,
                (settings.finest_shift * precision_usd)
                    .max(settings.coarsest_shift * shortfall_usd),
            );
            let gap_usd = self.flow.sweep(&context.commodities, &mut scratch.sweep, effort);
            let balance = self.flow.balance();
            let hoped_usd = settings.recoverable_gap * (gap_usd - self.gap_usd).max(0.0)
                + balance.quadratic_usd;
            // Lateness seldom falls as more cargo is carried, so most moves fail on its last figure.
            if needed_usd - (self.flow.value_usd(&balance) - lateness_usd) > hoped_usd {
                break;
            }
            let now_usd;
            (now_usd, lateness_usd) = self.cargo_now_usd(context, scratch, &balance);
            shortfall_usd = needed_usd - now_usd;
            if shortfall_usd > hoped_usd {
                break;
            }
            // While prices are still rising on a new bottleneck, the estimate is too high.
            let settled = balance.quadratic_usd
                < settings.settled_precision * precision_usd
                    - settings.settled_surplus * shortfall_usd;
            if shortfall_usd <= 0.0 && (settled && sweep > 1 || sweep == settings.most_sweeps) {
                self.gap_usd = gap_usd;
                return true;
            }
            self.flow.adjust();
        }
        false
    }
}

fn effort(settings: &Settings, least_gain_usd: f64) -> Effort {
    Effort { passes: settings.passes, least_gain_usd: least_gain_usd as f32 }
}
