//! The resources that cargo uses, and the optional rules that an instance has.

use crate::problem::{Demand, Port, Problem, VesselClass};

/// Something of which each leg or each call offers only so many FFE a week.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    Slots,
    Plugs,
    Moves,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// An FFE uses one on each leg that it sails.
    Leg,
    /// An FFE uses one wherever it is loaded or discharged.
    Call,
}

/// One call of a vessel, and the leg that leaves it.
pub struct Visit<'a> {
    /// A partner's vessel has none.
    pub class: Option<&'a VesselClass>,
    pub capacity_ffe: f64,
    pub port: &'a Port,
    pub next_port: &'a Port,
    pub stay_hours: f64,
}

impl Resource {
    pub const COUNT: usize = 3;
    pub const ALL: [Resource; Resource::COUNT] =
        [Resource::Slots, Resource::Plugs, Resource::Moves];

    pub fn name(self) -> &'static str {
        ["slots", "plugs", "moves"][self as usize]
    }

    /// Why cargo is rejected when this runs out.
    pub fn shortage(self) -> &'static str {
        ["no room", "no plug", "no crane time"][self as usize]
    }

    pub fn place(self) -> Place {
        match self {
            Resource::Slots | Resource::Plugs => Place::Leg,
            Resource::Moves => Place::Call,
        }
    }

    /// Cargo that belongs to no demand is empty boxes.
    pub fn is_used_by(self, cargo: Option<&Demand>) -> bool {
        match self {
            Resource::Slots | Resource::Moves => true,
            Resource::Plugs => cargo.is_some_and(|demand| demand.reefer),
        }
    }

    /// `None` is no limit.
    #[inline]
    pub fn limit_ffe(self, visit: &Visit) -> Option<f64> {
        let share = |port| visit.class.map_or(1.0, |class| class.laden_share(port));
        match self {
            Resource::Slots if visit.class.is_some_and(|class| class.light_draft_m.is_some()) => {
                Some(visit.capacity_ffe * share(visit.port).min(share(visit.next_port)))
            }
            Resource::Slots => Some(visit.capacity_ffe),
            Resource::Plugs => visit.class?.reefer_plugs_ffe,
            Resource::Moves => Some(visit.port.moves_per_hour? * visit.stay_hours),
        }
    }
}

/// A set of resources: those that some cargo uses, of the ones that the instance limits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Group(u8);

impl Group {
    fn of(resources: impl Iterator<Item = Resource>) -> Self {
        Group(resources.fold(0, |set, resource| set | 1 << resource as u8))
    }

    pub fn resources(self) -> impl Iterator<Item = Resource> {
        Resource::ALL.into_iter().filter(move |&resource| self.0 >> resource as u8 & 1 == 1)
    }

    #[inline(always)]
    pub fn is_plain(self) -> bool {
        self.0 & !(1 << Resource::Slots as u8) == 0
    }

    /// All but the slots, which every FFE uses.
    pub fn others(self) -> impl Iterator<Item = Resource> {
        self.resources().filter(|&resource| resource != Resource::Slots)
    }
}

/// Which optional rules an instance uses, so that a flow need not pay for the others.
#[derive(Clone, Copy, Debug, Default)]
pub struct CargoRules {
    /// The resources that some cargo uses and some call or leg may run out of.
    pub limited: Group,
    /// The cost of each FFE by which a port's boxes pile up, if empties count.
    pub imbalance_usd: Option<f64>,
    pub has_cabotage: bool,
    pub counts_transshipments: bool,
    /// Whether a leg may offer less than its vessel holds, or a boarding may have a fee.
    has_uneven_loops: bool,
}

impl CargoRules {
    pub fn of(problem: &Problem) -> Self {
        let Problem { ports, classes, demands, .. } = problem;
        let visits = || {
            classes.iter().flat_map(|class| {
                let (class, capacity_ffe) = (Some(class), class.capacity_ffe);
                let visit = move |port| Visit {
                    class,
                    capacity_ffe,
                    port,
                    next_port: port,
                    stay_hours: 1.0,
                };
                ports.iter().map(visit)
            })
        };
        let is_limited = |resource: &Resource| {
            visits().any(|visit| resource.limit_ffe(&visit).is_some())
                && (demands.iter().map(Some).chain([None])).any(|cargo| resource.is_used_by(cargo))
        };
        CargoRules {
            limited: Group::of(Resource::ALL.into_iter().filter(is_limited)),
            imbalance_usd: problem.parameters.imbalance_usd_per_ffe,
            has_cabotage: ports.iter().any(|port| !port.cabotage.is_empty()),
            counts_transshipments: demands.iter().any(|d| d.max_transshipments.is_some()),
            has_uneven_loops: !problem.partners.is_empty()
                || classes.iter().any(|class| class.light_draft_m.is_some()),
        }
    }

    /// The group of a demand, or of empties.
    pub fn group(&self, cargo: Option<&Demand>) -> Group {
        Group::of(self.limited.resources().filter(|resource| resource.is_used_by(cargo)))
    }

    /// Whether it may matter at which of a port's calls cargo boards or alights, and where it did so.
    pub fn calls_differ(&self) -> bool {
        self.has_cabotage || self.limited.resources().any(|each| each.place() == Place::Call)
    }

    pub fn any(&self) -> bool {
        self.limited.others().next().is_some()
            || self.imbalance_usd.is_some()
            || self.has_cabotage
            || self.counts_transshipments
            || self.has_uneven_loops
    }
}
