//! What one leg costs in the hours that it is given.

use crate::problem::{HOURS_TOLERANCE, PortId, Problem, VesselClass, Via};

/// One leg of one class, apart from the hours that it is given.
#[derive(Clone, Copy, Debug, Default)]
pub struct Passage {
    pub distance_nm: f64,
    /// The part of its hours that covers no miles, and burns idle fuel.
    pub pilot_hours: f64,
    /// The legs of a service cost least when the rest of their hours are in proportion to this: the
    /// miles, and more where carbon makes fuel dearer.
    pub weight_nm: f64,
    /// At the top speed, with the pilotage.
    fastest_hours: f64,
    /// The same at the class's maximum speed, which a late vessel uses whatever the buffer share.
    hurried_hours: f64,
    /// The fewest that a search gives it, which are whole and at least one.
    pub least_hours: f64,
    /// Under way at the class's minimum speed. Any further hours are spent waiting.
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
        let pilot_hours = problem.pilot_hours(from, to);
        let fastest_hours = distance_nm / problem.top_speed_knots(class) + pilot_hours;
        Passage {
            distance_nm,
            pilot_hours,
            fastest_hours,
            hurried_hours: distance_nm / class.max_speed_knots + pilot_hours,
            weight_nm: distance_nm * dearer + 1e-3,
            least_hours: (fastest_hours - 1e-9).ceil().max(1.0),
            slowest_hours,
            tonne_hours2: tonnes * slowest_hours * slowest_hours,
            idle_tonnes_per_hour: class.idle_burn_tonnes_per_day / 24.0,
            usd_per_tonne: fuel_usd + carbon_usd,
        }
    }

    /// As a search plans it where calls overrun: some of its hours are held back to make up delay.
    pub fn padded(self, hours: f64) -> Self {
        let held_hours = hours.min(0.5 * (self.hurried_hours - self.pilot_hours));
        Passage { pilot_hours: self.pilot_hours + held_hours, ..self }
    }

    /// Whether the rules let it be sailed in so many hours.
    pub fn allows(&self, hours: f64) -> bool {
        hours + HOURS_TOLERANCE >= self.fastest_hours
    }

    /// The fewest whole hours that it [`allows`](Passage::allows).
    pub fn fewest_whole_hours(&self) -> f64 {
        (self.fastest_hours - HOURS_TOLERANCE).ceil().max(0.0)
    }

    /// The part of its hours that a vessel which is late can make up.
    pub fn buffer_hours(&self, hours: f64) -> f64 {
        (hours - self.hurried_hours).max(0.0)
    }

    /// What it costs to make up some of its hours. The vessel spent those in port, at the idle burn.
    #[inline]
    pub fn recovery_usd(&self, hours: f64, made_up: f64) -> f64 {
        let tonnes = self.tonnes(hours - made_up) - self.tonnes(hours);
        (tonnes + made_up * self.idle_tonnes_per_hour) * self.usd_per_tonne
    }

    #[inline]
    pub fn sailing_hours(&self, hours: f64) -> f64 {
        let hours = hours - self.pilot_hours;
        if hours < self.slowest_hours { hours } else { self.slowest_hours }
    }

    #[inline]
    pub fn sailing_tonnes(&self, hours: f64) -> f64 {
        self.tonne_hours2 / (self.sailing_hours(hours).powi(2) + 1e-100)
    }

    /// Sailing, pilotage and waiting.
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
