//! Fleet deployment: sharing the vessels of one class among its services at least cost.
//!
//! This is marginal allocation (Fox, "Discrete optimization via marginal analysis", 1966). A vessel
//! moves from the service that misses it least to the one that gains most, until no move pays.

use super::Voyage;
use crate::problem::{Problem, Service, VesselClass};

/// A service's vessels, with its cost at that count and at the two counts beside it.
#[derive(Clone, Copy, Debug)]
pub struct Allocation {
    pub voyage: Voyage,
    pub vessels: u32,
    fewest: u32,
    pub cost_usd: f64,
    /// What one more vessel saves.
    pub saving_usd: f64,
    /// What one fewer costs; infinite at the fewest that are feasible.
    pub loss_usd: f64,
}

impl Allocation {
    /// Start from `vessels`, or from the fewest feasible if that is more.
    pub fn new(problem: &Problem, class: &VesselClass, voyage: Voyage, vessels: u32) -> Self {
        Self::at_least(problem, class, voyage, vessels, voyage.fewest_vessels(problem, class))
    }

    fn at_least(
        problem: &Problem,
        class: &VesselClass,
        voyage: Voyage,
        vessels: u32,
        fewest: u32,
    ) -> Self {
        let vessels = vessels.max(fewest);
        let cost = |vessels| voyage.sail(problem, class, vessels).total_usd();
        let cost_usd = cost(vessels);
        let saving_usd = cost_usd - cost(vessels.saturating_add(1));
        let loss_usd = if vessels > fewest { cost(vessels - 1) - cost_usd } else { f64::INFINITY };
        Allocation { voyage, vessels, fewest, cost_usd, saving_usd, loss_usd }
    }

    /// A feasible service, whose vessels [`allocate`] leaves as they are.
    pub fn fixed(problem: &Problem, service: &Service) -> Self {
        let voyage = Voyage::of(problem, service);
        let (vessels, cost_usd) = (service.vessels, voyage.sail_as(problem, service).total_usd());
        Allocation {
            voyage,
            vessels,
            fewest: vessels,
            cost_usd,
            saving_usd: f64::NEG_INFINITY,
            loss_usd: f64::INFINITY,
        }
    }
}

/// Move vessels until no move saves money, and say whether the class has enough beside those that
/// other services have `claimed`.
///
/// A service's cost is convex in its vessels, so this local optimum is the cheapest allocation.
pub fn allocate(
    problem: &Problem,
    class: &VesselClass,
    claimed: u32,
    allocations: &mut [Allocation],
) -> bool {
    const CENT: f64 = 0.01;
    let mut spare = i64::from(class.vessels - claimed)
        - allocations.iter().map(|s| i64::from(s.vessels)).sum::<i64>();
    let add = |allocation: &mut Allocation, vessels: i32| {
        let vessels = allocation.vessels.saturating_add_signed(vessels);
        *allocation =
            Allocation::at_least(problem, class, allocation.voyage, vessels, allocation.fewest);
    };
    while !allocations.is_empty() {
        let (mut taker, mut giver) = (0, 0);
        for (index, allocation) in allocations.iter().enumerate() {
            if allocation.saving_usd > allocations[taker].saving_usd {
                taker = index;
            }
            if allocation.loss_usd < allocations[giver].loss_usd {
                giver = index;
            }
        }
        let (saving, loss) = (allocations[taker].saving_usd, allocations[giver].loss_usd);
        // An owned vessel costs its charter anyway, so taking or leaving one saves none.
        let laid_up = spare + i64::from(class.owned_vessels) - i64::from(class.vessels);
        let sunk = |holds: bool| if holds { problem.charter_usd(class, 1.0) } else { 0.0 };
        if spare < 0 && !loss.is_finite() {
            return false;
        } else if spare < 0 || loss + sunk(laid_up >= 0) < 0.0 {
            add(&mut allocations[giver], -1);
            spare += 1;
        } else if spare > 0 && saving + sunk(laid_up > 0) > CENT {
            add(&mut allocations[taker], 1);
            spare -= 1;
        } else if saving > loss + CENT && taker != giver {
            add(&mut allocations[giver], -1);
            add(&mut allocations[taker], 1);
        } else {
            break;
        }
    }
    true
}

/// Share the vessels that no other service claims among the `open` services. Each of those comes with
/// the fewest that it may have, and there must be enough.
pub fn allocate_open_counts(
    problem: &Problem,
    services: &mut [Service],
    open: impl Fn(usize, &Service) -> bool,
) {
    for (index, class) in problem.classes.iter().enumerate() {
        let (open, stated): (Vec<_>, Vec<_>) = (services.iter_mut().enumerate())
            .filter(|(_, service)| service.class == index)
            .partition(|(at, service)| open(*at, service));
        let claimed: u32 = stated.iter().map(|(_, service)| service.vessels).sum();
        let mut allocations: Vec<_> = (open.iter())
            .map(|(_, service)| (Voyage::of(problem, service), service.vessels))
            .map(|(voyage, fewest)| Allocation::at_least(problem, class, voyage, 0, fewest))
            .collect();
        allocate(problem, class, claimed, &mut allocations);
        for ((_, service), allocation) in open.into_iter().zip(allocations) {
            service.vessels = allocation.vessels;
        }
    }
}
