//! The services being searched, each with the routes and vessels that cost least.

use fastrand::Rng;

use super::context::Context;
use super::edit::{Edit, Switch};
use crate::problem::{PortId, Problem, Rules, Via};
use crate::problem::{Service, legs};
use crate::schedule::{Allocation, allocate};
use crate::schedule::{Voyage, lay_up_usd, missed_windows, spare_income_usd};

/// The services of one class.
#[derive(Clone, Debug, Default)]
struct ClassDeployment {
    slots: Vec<usize>,
    allocations: Vec<Allocation>,
    cost_usd: f64,
}

#[derive(Clone, Debug)]
pub struct Deployment {
    /// One per slot; a free slot has no calls. Vessel counts that are left open are only in
    /// `deployments`.
    pub services: Vec<Service>,
    /// The partners' services that are taken, in the instance's order, and their weekly charges.
    pub partners: Vec<usize>,
    partners_usd: f64,
    deployments: Vec<ClassDeployment>,
    rules: Rules,
}

/// The cost side of some edits, ready to be applied.
pub struct CostDelta {
    pub extra_usd: f64,
    /// One for each edit.
    pub services: Vec<Service>,
    deployments: Vec<(usize, ClassDeployment)>,
}

impl Deployment {
    pub fn empty(problem: &Problem, slots: usize) -> Self {
        let mut deployments = vec![ClassDeployment::default(); problem.classes.len()];
        for (class, deployment) in deployments.iter_mut().enumerate() {
            deployment.allocate(problem, class);
        }
        Deployment {
            services: vec![Service::default(); slots],
            partners: Vec::new(),
            partners_usd: 0.0,
            deployments,
            rules: problem.rules,
        }
    }

    /// A slot's class and calls, for a move to alter.
    pub fn edit(&self, slot: usize) -> Edit {
        Edit::new(slot, self.services[slot].class, self.services[slot].calls.clone())
    }

    /// The edit that would put a slot back as it is now.
    pub fn restoring(&self, slot: usize) -> Edit {
        Edit::keeping(slot, &self.services[slot], self.rules)
    }

    pub fn has(&self, edit: &Edit) -> bool {
        edit.describes(&self.services[edit.slot])
    }

    /// Whether the switch would change anything.
    pub fn awaits(&self, switch: &Switch) -> bool {
        self.partners.contains(&switch.partner) != switch.takes
    }

    pub fn switch(&mut self, problem: &Problem, switches: &[Switch]) {
        for &Switch { partner, takes } in switches {
            self.partners.retain(|&taken| taken != partner);
            self.partners.extend(takes.then_some(partner));
        }
        self.partners.sort_unstable();
        self.partners_usd = self.partners.iter().map(|&at| problem.partners[at].weekly_usd).sum();
    }

    /// Divide the slots among `parts` threads, so that their changes seldom meet. Each part says which
    /// slots it holds. Parts repeat before they get so small that few moves could join two services.
    pub fn partition(&self, parts: usize, rng: &mut Rng) -> Vec<Vec<bool>> {
        let mut slots: Vec<_> = (0..self.services.len()).collect();
        rng.shuffle(&mut slots);
        slots.sort_by_key(|&slot| self.services[slot].calls.is_empty());
        let distinct = parts.min(self.most_parts());
        let mut owned = vec![vec![false; slots.len()]; distinct];
        for (index, &slot) in slots.iter().enumerate() {
            owned[index % distinct][slot] = true;
        }
        owned.into_iter().cycle().take(parts).collect()
    }

    /// The most threads that can each change services of their own.
    pub fn most_parts(&self) -> usize {
        (self.services.iter().filter(|service| !service.calls.is_empty()).count() / 6).max(2)
    }

    /// What the services cost, less the income from spare vessels.
    pub fn cost_usd(&self) -> f64 {
        self.deployments.iter().map(|deployment| deployment.cost_usd).sum::<f64>()
            + self.partners_usd
    }

    /// In the order of the slots.
    pub fn network(&self) -> Vec<Service> {
        let sailing = self.services.iter().enumerate().filter(|(_, s)| !s.calls.is_empty());
        sailing.map(|(slot, s)| Service { vessels: self.vessels(slot), ..s.clone() }).collect()
    }

    pub fn vessels(&self, slot: usize) -> u32 {
        let service = &self.services[slot];
        let deployment = &self.deployments[service.class];
        match service.calls.is_empty() {
            true => 0,
            false => deployment.allocations[deployment.position(slot)].vessels,
        }
    }

    /// The vessels of a class that no service uses.
    pub fn spare_vessels(&self, problem: &Problem, class: usize) -> u32 {
        let used = self.deployments[class].allocations.iter().map(|allocation| allocation.vessels);
        problem.classes[class].vessels.saturating_sub(used.sum())
    }

    /// Whether each port that must be called at would still have its calls after the edits.
    pub fn keeps_required_calls(&self, problem: &Problem, edits: &[Edit]) -> bool {
        let calls_after = |port: PortId| {
            let is_kept =
                |(slot, _): &(usize, &Service)| edits.iter().all(|edit| edit.slot != *slot);
            let kept = self.services.iter().enumerate().filter(is_kept).map(|(_, s)| &s.calls);
            kept.chain(edits.iter().map(|edit| &edit.calls))
                .flatten()
                .filter(|&&p| p == port)
                .count()
        };
        edits.iter().flat_map(|edit| &self.services[edit.slot].calls).all(|&port| {
            let required = problem.port(port).required_calls;
            required == 0 || calls_after(port) >= required
        })
    }

    /// `None` if a leg is forbidden, a berth window is missed or the fleet is too small.
    pub fn cost_delta(&self, context: &Context, edits: &[Edit]) -> Option<CostDelta> {
        let Context { problem, distances, reference, .. } = context;
        let kept_by = |edit| reference.as_ref()?.kept_by(edit);
        let mut delta = CostDelta { extra_usd: 0.0, services: Vec::new(), deployments: Vec::new() };
        for edit in edits {
            let old = &self.services[edit.slot];
            let mut vessels = 0;
            if !old.calls.is_empty() {
                vessels = delta.deployment(self, old.class).remove(edit.slot);
            }
            let given = edit.service().or_else(|| kept_by(edit).cloned());
            let (service, allocation) = match given {
                _ if edit.calls.is_empty() => {
                    (Service { class: edit.class, ..Service::default() }, None)
                }
                Some(service) => {
                    missed_windows(problem, &service).is_empty().then_some(())?;
                    let allocation = Allocation::fixed(problem, &service);
                    (service, Some(allocation))
                }
                None => {
                    let route = |(from, to)| {
                        let (distance_nm, via) = distances.shortest(edit.class, from, to);
                        distance_nm.is_finite().then_some(via)
                    };
                    let service = edit.routed(legs(&edit.calls).map(route).collect::<Option<_>>()?);
                    let (class, voyage) =
                        (&problem.classes[edit.class], Voyage::of(problem, &service));
                    (service, Some(Allocation::new(problem, class, voyage, vessels)))
                }
            };
            if let Some(allocation) = allocation {
                let deployment = delta.deployment(self, edit.class);
                deployment.slots.push(edit.slot);
                deployment.allocations.push(allocation);
            }
            delta.services.push(service);
        }
        for (class, deployment) in &mut delta.deployments {
            deployment.allocate(problem, *class).then_some(())?;
            for (edit, service) in edits.iter().zip(&mut delta.services) {
                if edit.class == *class && edit.is_open() && kept_by(edit).is_none() {
                    deployment.avoid_canals(problem, edit, &mut service.via);
                }
            }
            delta.extra_usd += deployment.cost_usd - self.deployments[*class].cost_usd;
        }
        Some(delta)
    }

    pub fn apply(&mut self, edits: &[Edit], delta: CostDelta) {
        for (edit, service) in edits.iter().zip(delta.services) {
            self.services[edit.slot] = service;
        }
        for (class, deployment) in delta.deployments {
            self.deployments[class] = deployment;
        }
    }
}

impl CostDelta {
    fn deployment(&mut self, plan: &Deployment, class: usize) -> &mut ClassDeployment {
        let index =
            self.deployments.iter().position(|entry| entry.0 == class).unwrap_or_else(|| {
                self.deployments.push((class, plan.deployments[class].clone()));
                self.deployments.len() - 1
            });
        &mut self.deployments[index].1
    }
}

impl ClassDeployment {
    /// Returns the vessels that the service had.
    fn remove(&mut self, slot: usize) -> u32 {
        let index = self.position(slot);
        self.slots.swap_remove(index);
        self.allocations.swap_remove(index).vessels
    }

    fn position(&self, slot: usize) -> usize {
        self.slots.iter().position(|&member| member == slot).expect("the service is of this class")
    }

    /// Update the cost, and say whether the fleet is large enough.
    fn allocate(&mut self, problem: &Problem, class: usize) -> bool {
        let class = &problem.classes[class];
        let used;
        let enough = match problem.rules {
            Rules::Relaxed => {
                used =
                    self.allocations.iter().map(|s| s.voyage.sail(problem, class, 0).vessels).sum();
                true
            }
            _ => {
                let enough = allocate(problem, class, 0, &mut self.allocations);
                used =
                    self.allocations.iter().map(|allocation| f64::from(allocation.vessels)).sum();
                enough
            }
        };
        let sailing_usd: f64 = self.allocations.iter().map(|allocation| allocation.cost_usd).sum();
        self.cost_usd =
            sailing_usd - spare_income_usd(problem, class, used) + lay_up_usd(problem, class, used);
        enough
    }

    /// Give up a service's canals one by one, the dearest per mile saved first, and keep the
    /// cheapest of these routings.
    fn avoid_canals(&mut self, problem: &Problem, edit: &Edit, best: &mut Vec<Via>) {
        if best.iter().all(|&via| via == Via::Open) {
            return;
        }
        let class = &problem.classes[edit.class];
        let fee_usd = |via| class.fee_usd(via).unwrap_or(f64::INFINITY);
        let (mut service, mut rerouted) = (edit.routed(best.clone()), self.clone());
        let index = self.position(edit.slot);
        loop {
            let via = &service.via;
            let canal_legs = legs(&edit.calls).enumerate().filter(|leg| via[leg.0] != Via::Open);
            let detours = canal_legs.flat_map(|(leg, (from, to))| {
                let (now_usd, now) = (fee_usd(via[leg]), problem.route(via[leg], from, to));
                problem.open_routes(class, from, to).map(move |(other, distance_nm)| {
                    let extra_nm = (distance_nm - now.distance_nm).max(1.0);
                    ((now_usd - fee_usd(other)) / extra_nm, leg, other)
                })
            });
            let cheaper = detours.filter(|detour| detour.0 > 0.0);
            let Some((_, leg, other)) = cheaper.max_by(|a, b| a.0.total_cmp(&b.0)) else { return };
            service.via[leg] = other;
            let voyage = Voyage::of(problem, &service);
            rerouted.allocations[index] =
                Allocation::new(problem, class, voyage, rerouted.allocations[index].vessels);
            if !rerouted.allocate(problem, edit.class) {
                return;
            }
            if rerouted.cost_usd < self.cost_usd {
                self.clone_from(&rerouted);
                best.clone_from(&service.via);
            }
        }
    }
}
