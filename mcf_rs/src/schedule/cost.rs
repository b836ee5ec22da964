//! What a service costs to sail for a week.
//!
//! A service makes one round trip a week between its vessels, so more vessels sail slower. Fuel for
//! a day at sea grows with the cube of the speed. The rules are those of Brouer, Alvarez, Plum,
//! Pisinger and Sigurd, "A base integer programming model and benchmark suite for liner-shipping
//! network design" (2014).

use super::passages;
use crate::problem::{PortId, Problem, Rules, Service, VesselClass};

pub const WEEK_HOURS: f64 = 168.0;
/// Rounding must not refuse a service that sails at exactly its top speed.
const SPEED_TOLERANCE: f64 = 1.0 + 1e-12;

/// One round trip, apart from how many vessels share it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Voyage {
    pub distance_nm: f64,
    /// At berth, and under pilotage. Neither covers any miles.
    pub port_hours: f64,
    pub pilot_hours: f64,
    pub port_calls_usd: f64,
    pub canal_fees_usd: f64,
    /// The miles and those hours, each times the carbon cost of a tonne of fuel there.
    carbon_nm: f64,
    carbon_hours: f64,
    carbon_pilot_hours: f64,
    /// The legs, and the sum of those costs on them, for a voyage of no miles.
    legs: f64,
    carbon_legs: f64,
}

/// A voyage sailed once a week.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "python", derive(pyo3::IntoPyObject))]
pub struct Sailing {
    pub vessels: f64,
    /// The miles over the hours under way, which do not include waiting.
    pub speed_knots: f64,
    pub distance_nm: f64,
    pub charter_usd: f64,
    pub sailing_fuel_usd: f64,
    pub idle_fuel_usd: f64,
    pub port_calls_usd: f64,
    pub canal_fees_usd: f64,
    pub carbon_usd: f64,
    pub co2_tonnes: f64,
}

impl Sailing {
    pub fn total_usd(&self) -> f64 {
        self.charter_usd
            + self.sailing_fuel_usd
            + self.idle_fuel_usd
            + self.port_calls_usd
            + self.canal_fees_usd
            + self.carbon_usd
    }
}

/// What the class's vessels earn when `used` of them sail. Only the relaxed rules pay this.
pub fn spare_income_usd(problem: &Problem, class: &VesselClass, used: f64) -> f64 {
    match problem.rules {
        Rules::Relaxed => 7.0 * class.daily_rate_usd * (f64::from(class.vessels) - used),
        _ => 0.0,
    }
}

/// What the class's owned and docked vessels cost without sailing, when `used` of its vessels sail.
pub fn lay_up_usd(problem: &Problem, class: &VesselClass, used: f64) -> f64 {
    match problem.rules {
        Rules::Relaxed => 0.0,
        _ => {
            let idle = (f64::from(class.owned_vessels) - used).max(0.0);
            problem.charter_usd(class, idle + f64::from(class.docked_vessels))
        }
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
    /// That of a service whose legs are open to its class.
    pub fn of(problem: &Problem, service: &Service) -> Self {
        let class = &problem.classes[service.class];
        let mut voyage = service.legs().fold(Voyage::default(), |voyage, (from, to, via)| {
            let fee_usd = class.fee_usd(via).expect("the route is open to the class");
            let distance_nm = problem.route(via, from, to).distance_nm;
            voyage.and(problem, class, (from, to), distance_nm, fee_usd)
        });
        for (&port, hours) in service.calls.iter().zip(&service.stays) {
            let further_hours = hours - problem.stay_hours(port);
            voyage.port_hours += further_hours;
            voyage.carbon_hours += further_hours * problem.carbon_usd_per_tonne(port, port);
        }
        voyage
    }

    /// The voyage with one more call, and the leg that leaves it.
    #[inline]
    pub fn and(
        self,
        problem: &Problem,
        class: &VesselClass,
        (from, to): (PortId, PortId),
        distance_nm: f64,
        fee_usd: f64,
    ) -> Self {
        let (stay_hours, pilot_hours) = (problem.stay_hours(from), problem.pilot_hours(from, to));
        let carbon_usd = problem.carbon_usd_per_tonne(from, to);
        Voyage {
            distance_nm: self.distance_nm + distance_nm,
            port_hours: self.port_hours + stay_hours,
            pilot_hours: self.pilot_hours + pilot_hours,
            carbon_pilot_hours: self.carbon_pilot_hours + pilot_hours * carbon_usd,
            port_calls_usd: self.port_calls_usd + problem.call_usd(class, from),
            canal_fees_usd: self.canal_fees_usd + fee_usd,
            carbon_nm: self.carbon_nm + distance_nm * carbon_usd,
            legs: self.legs + 1.0,
            carbon_legs: self.carbon_legs + carbon_usd,
            carbon_hours: self.carbon_hours + stay_hours * problem.carbon_usd_per_tonne(from, from),
        }
    }

    /// What the hours of the legs add up to.
    pub fn leg_hours(&self, vessels: u32) -> f64 {
        WEEK_HOURS * f64::from(vessels) - self.port_hours
    }

    /// The part of those in which miles can be covered.
    pub fn sailing_hours(&self, vessels: u32) -> f64 {
        self.leg_hours(vessels) - self.pilot_hours
    }

    /// The length of the round trip at a speed, with no waiting.
    pub fn hours_at(&self, speed_knots: f64) -> f64 {
        self.distance_nm / speed_knots + self.port_hours + self.pilot_hours
    }

    /// The fewest vessels that keep a weekly schedule within the class's top speed.
    pub fn fewest_vessels(&self, problem: &Problem, class: &VesselClass) -> u32 {
        let hours = self.hours_at(problem.top_speed_knots(class) * SPEED_TOLERANCE);
        let vessels = (hours / WEEK_HOURS).ceil() as u32;
        vessels.saturating_add((self.sailing_hours(vessels) <= 0.0).into())
    }

    /// Sail at one speed. `vessels` must be feasible, and is ignored under the relaxed rules.
    pub fn sail(&self, problem: &Problem, class: &VesselClass, vessels: u32) -> Sailing {
        let speed_knots = match problem.rules {
            Rules::Relaxed => class.design_speed_knots,
            _ => class.min_speed_knots.max(self.distance_nm / self.sailing_hours(vessels)),
        };
        let sailing_days = self.distance_nm / (24.0 * speed_knots);
        let vessels = match problem.rules {
            Rules::Relaxed => (24.0 * sailing_days + self.port_hours) / WEEK_HOURS,
            _ => f64::from(vessels),
        };
        let tonnes = sailing_days * class.burn_tonnes_per_day(speed_knots);
        let mut sailing = self.costs(problem, class, vessels, speed_knots, sailing_days, tonnes);
        if self.carbon_legs > 0.0 {
            let waiting_days =
                7.0 * vessels - sailing_days - (self.port_hours + self.pilot_hours) / 24.0;
            let at_sea_tonnes = tonnes + waiting_days * class.idle_burn_tonnes_per_day;
            sailing.carbon_usd += at_sea_tonnes
                * match self.distance_nm > 0.0 {
                    true => self.carbon_nm / self.distance_nm,
                    false => self.carbon_legs / self.legs,
                };
            sailing.carbon_usd += self.carbon_pilot_hours / 24.0 * class.idle_burn_tonnes_per_day;
        }
        sailing
    }

    /// Sail as the feasible service of this voyage does: by its hours, if it has any.
    pub fn sail_as(&self, problem: &Problem, service: &Service) -> Sailing {
        let (class, hours) = (&problem.classes[service.class], &service.timetable.hours);
        if hours.is_empty() {
            return self.sail(problem, class, service.vessels);
        }
        let (mut sailing_hours, mut tonnes, mut carbon_usd) = (0.0, 0.0, 0.0);
        let legs = service.legs().zip(passages(problem, service));
        for (((from, to, _), passage), &hours) in legs.zip(hours) {
            sailing_hours += passage.sailing_hours(hours);
            tonnes += passage.sailing_tonnes(hours);
            carbon_usd += passage.tonnes(hours) * problem.carbon_usd_per_tonne(from, to);
        }
        let speed_knots = class.min_speed_knots.max(self.distance_nm / sailing_hours);
        let vessels = service.vessels.into();
        let sailing =
            self.costs(problem, class, vessels, speed_knots, sailing_hours / 24.0, tonnes);
        Sailing { carbon_usd: sailing.carbon_usd + carbon_usd, ..sailing }
    }

    /// What a service costs apart from its [`passages`].
    pub fn fixed_usd(&self, problem: &Problem, class: &VesselClass, vessels: u32) -> f64 {
        let at_sea_days = self.leg_hours(vessels) / 24.0;
        self.costs(problem, class, vessels.into(), 0.0, at_sea_days, 0.0).total_usd()
    }

    /// The carbon is that of the stays alone.
    fn costs(
        &self,
        problem: &Problem,
        class: &VesselClass,
        vessels: f64,
        speed_knots: f64,
        sailing_days: f64,
        sailing_tonnes: f64,
    ) -> Sailing {
        let idle_tonnes = (7.0 * vessels - sailing_days) * class.idle_burn_tonnes_per_day;
        Sailing {
            vessels,
            speed_knots,
            distance_nm: self.distance_nm,
            charter_usd: problem.charter_usd(class, vessels),
            sailing_fuel_usd: problem.fuel_usd(sailing_tonnes),
            idle_fuel_usd: problem.fuel_usd(idle_tonnes),
            port_calls_usd: self.port_calls_usd,
            canal_fees_usd: self.canal_fees_usd,
            carbon_usd: self.carbon_hours / 24.0 * class.idle_burn_tonnes_per_day,
            co2_tonnes: problem.co2_tonnes(sailing_tonnes + idle_tonnes),
        }
    }
}

/// How a feasible service is sailed, and what it costs.
pub fn sailing(problem: &Problem, service: &Service) -> Sailing {
    Voyage::of(problem, service).sail_as(problem, service)
}
