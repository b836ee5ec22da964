//! The ports, fleet, routes and demand of one instance.

use super::Parameters;
use crate::error::{Result, require};
use crate::schedule::Windows;

/// Times that differ by no more than this are equal.
pub const HOURS_TOLERANCE: f64 = 1e-6;

/// A position in [`Problem::ports`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PortId(pub u16);

impl PortId {
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// The canals that a route passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Via {
    Open,
    Suez,
    Panama,
    Both,
}

impl Via {
    pub const ALL: [Via; 4] = [Via::Open, Via::Suez, Via::Panama, Via::Both];

    pub fn name(self) -> &'static str {
        ["open", "suez", "panama", "both"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rules {
    Standard,
    Relaxed,
    Timed,
    Scheduled,
}

impl Rules {
    /// Whether vessels are whole, and limited by the fleet.
    pub fn counts_vessels(self) -> bool {
        self != Rules::Relaxed
    }

    /// Whether each leg has its own hours, and late cargo is refused.
    pub fn limits_transit(self) -> bool {
        matches!(self, Rules::Timed | Rules::Scheduled)
    }
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "python", derive(pyo3::FromPyObject))]
pub struct Port {
    pub code: String,
    pub draft_m: f64,
    pub lift_usd_per_ffe: f64,
    pub transshipment_usd_per_ffe: f64,
    pub call_usd: f64,
    pub call_usd_per_ffe: f64,
    /// In place of [`Parameters::call_hours`].
    pub stay_hours: Option<f64>,
    /// Per tonne of CO2.
    pub carbon_usd_per_tonne: f64,
    /// The hours of the week at which each window opens and closes. None at all means always open.
    pub berth_windows: Vec<(u32, u32)>,
    /// The fewest calls a week.
    pub required_calls: usize,
    /// The FFE that its cranes load and discharge in an hour of one call.
    pub moves_per_hour: Option<f64>,
    /// Each way.
    pub pilot_hours: f64,
    /// The name of its zone, or nothing.
    pub cabotage: String,
    /// In place of the parameters of the same names.
    pub delay_chance: Option<f64>,
    pub delay_hours: Option<f64>,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "python", derive(pyo3::FromPyObject))]
pub struct VesselClass {
    pub name: String,
    pub vessels: u32,
    /// Those of the vessels whose daily cost is paid even if they do not sail.
    pub owned_vessels: u32,
    /// Further vessels, which cannot sail and whose daily cost is paid.
    pub docked_vessels: u32,
    pub capacity_ffe: f64,
    pub daily_rate_usd: f64,
    pub draft_m: f64,
    pub min_speed_knots: f64,
    pub max_speed_knots: f64,
    pub design_speed_knots: f64,
    pub design_burn_tonnes_per_day: f64,
    pub idle_burn_tonnes_per_day: f64,
    pub panama_fee_usd: Option<f64>,
    pub suez_fee_usd: Option<f64>,
    pub reefer_plugs_ffe: Option<f64>,
    /// The zones within which it may carry cargo.
    pub cabotage: Vec<String>,
    /// Its draft with no cargo, if it may call part laden.
    pub light_draft_m: Option<f64>,
}

impl VesselClass {
    /// The fuel burnt in a day at sea.
    pub fn burn_tonnes_per_day(&self, speed_knots: f64) -> f64 {
        self.design_burn_tonnes_per_day * (speed_knots / self.design_speed_knots).powi(3)
    }

    /// The end of a sentence about a port that is too shallow.
    pub fn draws(&self) -> String {
        match self.light_draft_m {
            Some(light_m) => format!("draws {light_m} m with no cargo"),
            None => format!("draws {} m", self.draft_m),
        }
    }

    /// The part of its capacity with which it can enter or leave a port.
    pub fn laden_share(&self, port: &Port) -> f64 {
        match self.light_draft_m {
            _ if self.draft_m <= port.draft_m => 1.0,
            Some(light_m) if light_m < port.draft_m => {
                (port.draft_m - light_m) / (self.draft_m - light_m)
            }
            _ => 0.0,
        }
    }

    /// The fee for one passage, or `None` if the class cannot pass.
    pub fn fee_usd(&self, via: Via) -> Option<f64> {
        match via {
            Via::Open => Some(0.0),
            Via::Suez => self.suez_fee_usd,
            Via::Panama => self.panama_fee_usd,
            Via::Both => Some(self.suez_fee_usd? + self.panama_fee_usd?),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Demand {
    pub origin: PortId,
    pub destination: PortId,
    pub ffe: f64,
    pub revenue_usd_per_ffe: f64,
    /// The shipper's limit on the transit time; infinite if there is none.
    pub transit_hours: f64,
    pub rejection_usd_per_ffe: f64,
    pub max_transshipments: Option<u16>,
    pub reefer: bool,
}

/// A service that another carrier sails, on which slots can be bought.
#[derive(Clone, Debug)]
pub struct Partner {
    pub name: String,
    pub calls: Vec<PortId>,
    /// One of each for every call, as in a [`super::Service`].
    pub hours: Vec<f64>,
    pub stays: Vec<f64>,
    pub start_hour: f64,
    pub slots_ffe: f64,
    pub weekly_usd: f64,
    pub slot_usd_per_ffe: f64,
    /// The end of a sentence that says why it cannot be sailed, if so.
    pub fault: Option<String>,
}

/// An infinite distance means that there is no route, an infinite draft that it has no limit.
#[derive(Clone, Copy, Debug)]
pub struct Route {
    pub distance_nm: f64,
    pub draft_m: f64,
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub ports: Vec<Port>,
    pub classes: Vec<VesselClass>,
    /// Indexed by `[via][from][to]`.
    pub routes: Vec<Route>,
    pub demands: Vec<Demand>,
    pub partners: Vec<Partner>,
    pub rules: Rules,
    pub parameters: Parameters,
}

impl Problem {
    /// Check what the algorithms rely on in order to stay in bounds and to end.
    pub fn validated(self) -> Result<Self> {
        let ports = self.ports.len();
        require(ports <= u16::MAX.into(), || format!("{ports} ports are too many"))?;
        require(!self.classes.is_empty(), || "there is no vessel class".into())?;
        require(self.routes.len() == Via::ALL.len() * ports * ports, || {
            format!("the routes do not match the {ports} ports")
        })?;
        let amount = |value: f64| value.is_finite() && value >= 0.0;
        for port in &self.ports {
            require(amount(port.transshipment_usd_per_ffe), || {
                format!("port {} has a negative or non-finite transshipment cost", port.code)
            })?;
        }
        for port in self.port_ids().filter(|_| self.rules == Rules::Scheduled) {
            let (code, hours) = (&self.port(port).code, self.stay_hours(port));
            require(hours.fract() == 0.0, || {
                format!("a stay at {code} takes {hours} hours, but a timetable needs whole hours")
            })?;
            require(Windows::hold(&self, port, hours), || {
                format!("no berth window at {code} is as long as its stay of {hours} hours")
            })?;
        }
        for class in &self.classes {
            require(amount(class.capacity_ffe) && class.capacity_ffe > 0.0, || {
                format!("vessel class {} has no capacity", class.name)
            })?;
        }
        for (number, demand) in (1..).zip(&self.demands) {
            let (from, to) = (demand.origin.index(), demand.destination.index());
            require(from < ports && to < ports && from != to, || {
                format!("demand {number} needs two different known ports")
            })?;
            require(amount(demand.ffe) && amount(demand.revenue_usd_per_ffe), || {
                format!("demand {number} has a negative or non-finite quantity or revenue")
            })?;
        }
        for Partner { name, calls, hours, stays, slots_ffe, .. } in &self.partners {
            let is_whole = calls.len() >= 2 && [hours.len(), stays.len()] == [calls.len(); 2];
            let is_known = calls.iter().all(|port| port.index() < ports);
            require(is_whole && is_known && *slots_ffe > 0.0, || {
                format!("the partner's service {name} needs known ports, their times, and slots")
            })?;
        }
        Ok(self)
    }

    pub fn port(&self, id: PortId) -> &Port {
        &self.ports[id.index()]
    }

    pub fn port_named(&self, code: &str) -> Option<PortId> {
        self.port_ids().find(|&port| self.port(port).code == code)
    }

    pub fn port_ids(&self) -> impl Iterator<Item = PortId> + Clone + use<> {
        (0..self.ports.len() as u16).map(PortId)
    }

    pub fn route(&self, via: Via, from: PortId, to: PortId) -> Route {
        let ports = self.ports.len();
        self.routes[(via as usize * ports + from.index()) * ports + to.index()]
    }

    /// The longest transit that the rules allow a demand.
    pub fn allowed_hours(&self, demand: &Demand) -> f64 {
        match self.rules.limits_transit() {
            true => demand.transit_hours + HOURS_TOLERANCE,
            false => f64::INFINITY,
        }
    }

    /// Whether the class may call at the port.
    pub fn admits(&self, class: &VesselClass, port: PortId) -> bool {
        self.rules == Rules::Relaxed || class.laden_share(self.port(port)) > 0.0
    }

    /// What the class can carry between two ports that admit it.
    pub fn capacity_ffe(&self, class: &VesselClass, from: PortId, to: PortId) -> f64 {
        let share = |port| class.light_draft_m.map_or(1.0, |_| class.laden_share(self.port(port)));
        class.capacity_ffe * share(from).min(share(to))
    }

    /// The routes that the class may sail, with their lengths.
    pub fn open_routes<'a>(
        &'a self,
        class: &'a VesselClass,
        from: PortId,
        to: PortId,
    ) -> impl Iterator<Item = (Via, f64)> + 'a {
        Via::ALL.into_iter().filter_map(move |via| {
            let route = self.route(via, from, to);
            let open = route.distance_nm.is_finite()
                && class.draft_m <= route.draft_m
                && class.fee_usd(via).is_some();
            open.then_some((via, route.distance_nm))
        })
    }

    pub fn shortest_route(
        &self,
        class: &VesselClass,
        from: PortId,
        to: PortId,
    ) -> Option<(Via, f64)> {
        self.open_routes(class, from, to).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Whether the class may sail between two ports, given an open route.
    pub fn admits_leg(&self, class: &VesselClass, from: PortId, to: PortId) -> bool {
        from != to && self.admits(class, from) && self.admits(class, to)
    }

    /// The shortest route of a leg, or `None` if the class may not sail it.
    pub fn shortest_leg(
        &self,
        class: &VesselClass,
        from: PortId,
        to: PortId,
    ) -> Option<(Via, f64)> {
        self.admits_leg(class, from, to).then(|| self.shortest_route(class, from, to))?
    }

    /// That of each leg, by `[class][from][to]`.
    pub fn shortest_legs(&self) -> impl Iterator<Item = Option<(Via, f64)>> + '_ {
        self.classes.iter().flat_map(move |class| {
            self.port_ids().flat_map(move |from| {
                self.port_ids().map(move |to| self.shortest_leg(class, from, to))
            })
        })
    }
}
