//! What a service costs to sail for a week.
//!
//! A service makes one round trip a week between its vessels, so more vessels sail slower. Fuel for
//! a day at sea grows with the cube of the speed. The rules are those of Brouer, Alvarez, Plum,
//! Pisinger and Sigurd, "A base integer programming model and benchmark suite for liner-shipping
//! network design" (2014).

use crate::problem::{PortId, Problem, Rules, VesselClass, Via};

pub const WEEK_HOURS: f64 = 168.0;
/// Rounding must not refuse a service that sails at exactly its top speed.
const SPEED_TOLERANCE: f64 = 1.0 + 1e-12;

/// One round trip, apart from how many vessels share it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Voyage {
    pub distance_nm: f64,
    pub port_hours: f64,
    pub port_calls_usd: f64,
    pub canal_fees_usd: f64,
}

/// A voyage sailed once a week.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "python", derive(pyo3::IntoPyObject))]
pub struct Sailing {
    pub vessels: f64,
    pub speed_knots: f64,
    pub distance_nm: f64,
    pub charter_usd: f64,
    pub sailing_fuel_usd: f64,
    pub idle_fuel_usd: f64,
    pub port_calls_usd: f64,
    pub canal_fees_usd: f64,
}

impl Sailing {
    pub fn total_usd(&self) -> f64 {
        self.charter_usd
            + self.sailing_fuel_usd
            + self.idle_fuel_usd
            + self.port_calls_usd
            + self.canal_fees_usd
    }
}

/// What the class's vessels earn when `used` of them sail. Only the relaxed rules pay this.
pub fn spare_income_usd(problem: &Problem, class: &VesselClass, used: f64) -> f64 {
    match problem.rules {
        Rules::Standard => 0.0,
        Rules::Relaxed => 7.0 * class.daily_rate_usd * (f64::from(class.vessels) - used),
    }
}

/// A week's charter and fuel for the fleet's average vessel, given what the average FFE gains.
pub fn vessel_usd(problem: &Problem, margin_usd: f64) -> f64 {
    let (mut vessels, mut fleet_usd) = (0.0, 0.0);
    for class in &problem.classes {
        let fuel_usd = problem.fuel_usd(class.design_burn_tonnes_per_day);
        // Even a vessel that costs nothing, or that the fleet lacks, must give a scale.
        let least_usd = 0.01 * class.capacity_ffe * margin_usd;
        let count = f64::from(class.vessels.max(1));
        vessels += count;
        fleet_usd += count * (7.0 * (class.daily_rate_usd + fuel_usd)).max(least_usd);
    }
    (fleet_usd / vessels).max(1.0)
}

/// A mile at design speed. The vessel counts twice: its charter, and the use it could be put to.
pub fn mile_usd(problem: &Problem, class: &VesselClass) -> f64 {
    let fuel_usd = problem.fuel_usd(class.design_burn_tonnes_per_day);
    (2.0 * class.daily_rate_usd + fuel_usd) / (24.0 * class.design_speed_knots)
}

impl Voyage {
    /// The legs must be open to the class.
    pub fn new(
        problem: &Problem,
        class: &VesselClass,
        legs: impl Iterator<Item = (PortId, PortId, Via)>,
    ) -> Self {
        let mut voyage = Voyage::default();
        for (from, to, via) in legs {
            voyage.distance_nm += problem.route(via, from, to).distance_nm;
            voyage.port_hours += problem.parameters.call_hours;
            voyage.port_calls_usd += problem.call_usd(class, from);
            voyage.canal_fees_usd += class.fee_usd(via).expect("the route is open to the class");
        }
        voyage
    }

    pub fn sailing_hours(&self, vessels: u32) -> f64 {
        WEEK_HOURS * f64::from(vessels) - self.port_hours
    }

    /// The fewest vessels that keep a weekly schedule within the class's top speed.
    pub fn fewest_vessels(&self, class: &VesselClass) -> u32 {
        let hours = self.distance_nm / (class.max_speed_knots * SPEED_TOLERANCE) + self.port_hours;
        let vessels = (hours / WEEK_HOURS).ceil() as u32;
        vessels.saturating_add((self.sailing_hours(vessels) <= 0.0).into())
    }

    /// `vessels` must be feasible under the standard rules, and is ignored under the relaxed.
    pub fn sail(&self, problem: &Problem, class: &VesselClass, vessels: u32) -> Sailing {
        let speed_knots = match problem.rules {
            Rules::Standard => {
                class.min_speed_knots.max(self.distance_nm / self.sailing_hours(vessels))
            }
            Rules::Relaxed => class.design_speed_knots,
        };
        let sailing_days = self.distance_nm / (24.0 * speed_knots);
        let vessels = match problem.rules {
            Rules::Standard => f64::from(vessels),
            Rules::Relaxed => (24.0 * sailing_days + self.port_hours) / WEEK_HOURS,
        };
        let burn =
            class.design_burn_tonnes_per_day * (speed_knots / class.design_speed_knots).powi(3);
        let idle_tonnes = (7.0 * vessels - sailing_days) * class.idle_burn_tonnes_per_day;
        Sailing {
            vessels,
            speed_knots,
            distance_nm: self.distance_nm,
            charter_usd: 7.0 * vessels * class.daily_rate_usd,
            sailing_fuel_usd: problem.fuel_usd(sailing_days * burn),
            idle_fuel_usd: problem.fuel_usd(idle_tonnes),
            port_calls_usd: self.port_calls_usd,
            canal_fees_usd: self.canal_fees_usd,
        }
    }
}
