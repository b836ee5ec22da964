//! What one leg costs in the hours that it is given.

use crate::problem::{PortId, Problem, VesselClass, Via};

/// One leg of one class, apart from the hours that it is given.
#[derive(Clone, Copy, Debug, Default)]
pub struct Passage {
    pub distance_nm: f64,
    /// The legs of a service cost least when their hours are in proportion to this: the miles, and
    /// more where carbon makes fuel dearer.
    pub weight_nm: f64,
    /// The fewest whole hours, and at least one.
    pub least_hours: f64,
    /// At the class's minimum speed. Any further hours are spent waiting.
    pub slowest_hours: f64,
    /// Fuel goes with the square of the speed, so this over the squared hours is the tonnes burnt.
    tonne_hours2: f64,
    idle_tonnes_per_hour: f64,
    usd_per_tonne: f64,
}

impl Passage {
    pub fn new(problem: &Problem, class: &VesselClass, from: PortId, to: PortId, via: Via) -> Self {
        let distance_nm = problem.route(via, from, to).distance_nm;
        let slowest_hours = (distance_nm / class.min_speed_knots).max(1e-100);
        let tonnes = slowest_hours / 24.0 * class.burn_tonnes_per_day(class.min_speed_knots);
        let (fuel_usd, carbon_usd) =
            (problem.fuel_usd(1.0), problem.carbon_usd_per_tonne(from, to));
        let dearer =
            if carbon_usd > 0.0 { (1.0 + carbon_usd / fuel_usd.max(1.0)).cbrt() } else { 1.0 };
        Passage {
            distance_nm,
            weight_nm: distance_nm * dearer + 1e-3,
            least_hours: (distance_nm / problem.top_speed_knots(class) - 1e-9).ceil().max(1.0),
            slowest_hours,
            tonne_hours2: tonnes * slowest_hours * slowest_hours,
            idle_tonnes_per_hour: class.idle_burn_tonnes_per_day / 24.0,
            usd_per_tonne: fuel_usd + carbon_usd,
        }
    }

    #[inline]
    pub fn sailing_hours(&self, hours: f64) -> f64 {
        if hours < self.slowest_hours { hours } else { self.slowest_hours }
    }

    #[inline]
    pub fn sailing_tonnes(&self, hours: f64) -> f64 {
        self.tonne_hours2 / (self.sailing_hours(hours).powi(2) + 1e-100)
    }

    /// Sailing and waiting.
    #[inline]
    pub fn tonnes(&self, hours: f64) -> f64 {
        self.sailing_tonnes(hours) + (hours - self.sailing_hours(hours)) * self.idle_tonnes_per_hour
    }

    /// What the leg costs in those hours, in fuel and its carbon.
    #[inline]
    pub fn fuel_usd(&self, hours: f64) -> f64 {
        self.tonnes(hours) * self.usd_per_tonne
    }
}
