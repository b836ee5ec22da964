//! A service's punctuality on a coarse grid, as tables from which a search reads what a path costs.

use super::{COARSE, Lateness, Punctuality};
use crate::problem::{Problem, Service};

const TOLERANCE: f64 = 2e-3;
const CELLS_PER_HOUR: f32 = 1.0 / Lateness::<COARSE>::CELL_HOURS as f32;
/// The points of the grid, padded to whole vectors.
const POINTS: usize = COARSE.next_multiple_of(8);
/// A connection that is missed less often than this is taken to be sure.
const SURE: f32 = 1e-3;

/// One call, at each point of the grid.
#[derive(Clone, Debug)]
pub struct CallOutlook {
    /// The chance of arriving later, and the mean of the hours by which a vessel does.
    later: [f32; 2 * POINTS],
    hours_beyond: [f32; POINTS],
    /// The chance of leaving so late. That of a cell is shared by its two ends.
    leaving: [f32; POINTS],
}

impl CallOutlook {
    /// That of a partner's call.
    pub const KEPT: CallOutlook = {
        let mut leaving = [0.0; POINTS];
        leaving[0] = 1.0;
        CallOutlook { later: [0.0; 2 * POINTS], hours_beyond: [0.0; POINTS], leaving }
    };

    fn new(arrival: &Lateness<COARSE>, departure: &Lateness<COARSE>) -> Self {
        let mut call = CallOutlook::KEPT;
        call.leaving[0] = 0.5 * departure.0[0] as f32;
        for point in (0..COARSE - 1).rev() {
            call.later[point] = call.later[point + 1] + arrival.0[point + 1] as f32;
            call.hours_beyond[point] = call.hours_beyond[point + 1]
                + 0.5 / CELLS_PER_HOUR * (call.later[point] + call.later[point + 1]);
        }
        let after = |point: usize| departure.0.get(point + 1).unwrap_or(&0.0);
        for (point, leaving) in call.leaving[..COARSE].iter_mut().enumerate() {
            *leaving += 0.5 * (departure.0[point] + after(point)) as f32;
        }
        call
    }

    #[inline(always)]
    fn place(hours: f32) -> (usize, f32) {
        let cells = (hours * CELLS_PER_HOUR).clamp(0.0, (COARSE - 1) as f32);
        let whole = (cells as usize).min(COARSE - 1);
        (whole, cells - whole as f32)
    }

    /// The mean time by which an arrival is more than so many hours late, which may be negative.
    #[inline(always)]
    pub fn late_hours(&self, spare_hours: f32) -> f32 {
        let (whole, part) = Self::place(spare_hours);
        let [near, far] = [whole, whole + 1].map(|point| self.hours_beyond[point]);
        near + part * (far - near) + (-spare_hours).max(0.0)
    }

    /// The chance that cargo which arrives here misses a vessel that leaves another call.
    #[inline(always)]
    pub fn misses(&self, onward: &CallOutlook, spare_hours: f32) -> f32 {
        let (whole, part) = Self::place(spare_hours);
        if self.later[whole] < SURE {
            return 0.0;
        }
        let (later, mut sums) = (&self.later[whole..=whole + POINTS], [0.0; 8]);
        for first in (0..POINTS).step_by(8) {
            for (lane, sum) in sums.iter_mut().enumerate() {
                let (near, far) = (later[first + lane], later[first + lane + 1]);
                *sum += onward.leaving[first + lane] * (near + part * (far - near));
            }
        }
        ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Outlook {
    pub calls: Vec<CallOutlook>,
    pub recovery_fuel_usd: f64,
    /// The arrivals of a week that are on time.
    pub on_time: f64,
    /// The voyages that it took to find, as a measure of the work.
    pub voyages: usize,
}

impl Outlook {
    /// That of a feasible service, which may have no calls.
    pub fn of(problem: &Problem, service: &Service) -> Self {
        let found = Punctuality::of(problem, service, |port| problem.overrun(port), TOLERANCE);
        Outlook {
            calls: found.calls.iter().map(|c| CallOutlook::new(&c.arrival, &c.departure)).collect(),
            recovery_fuel_usd: found.recovery_fuel_usd(),
            on_time: found.on_time(),
            voyages: found.voyages,
        }
    }
}
