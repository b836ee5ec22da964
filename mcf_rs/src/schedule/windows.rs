//! Berth windows: the hours of the week in which a port takes a vessel.
//!
//! Arriving as early as each window allows is never worse for what follows. So one pass forwards
//! gives the shortest round trip from a start hour, and one pass backwards the latest arrivals.

use crate::problem::{PortId, Problem, Rules, Service};

pub const WEEK: i32 = 168;

/// The hours of the week at which a vessel may arrive, so that its whole stay is within windows.
#[derive(Clone, Copy, Debug)]
pub struct Windows([bool; WEEK as usize]);

impl Windows {
    /// `None` if the port is always open, as every port is under rules without a timetable.
    pub fn of(problem: &Problem, port: PortId, stay_hours: f64) -> Option<Self> {
        let windows = &problem.port(port).berth_windows;
        if problem.rules != Rules::Scheduled || windows.is_empty() {
            return None;
        }
        let mut open = [false; WEEK as usize];
        for &(opens, closes) in windows {
            // A window that closes no later than it opens runs into the next week.
            let hours = (i64::from(closes) - i64::from(opens) - 1).rem_euclid(WEEK.into()) + 1;
            (0..hours as usize).for_each(|hour| open[(opens as usize + hour) % open.len()] = true);
        }
        let stay = (stay_hours as usize).clamp(1, open.len());
        let (mut arrivals, mut run) = ([false; WEEK as usize], 0);
        for hour in (0..2 * open.len()).rev().map(|hour| hour % open.len()) {
            run = if open[hour] { run + 1 } else { 0 };
            arrivals[hour] = run >= stay;
        }
        Some(Windows(arrivals))
    }

    /// Whether a stay of so many hours fits at the port at some time of the week.
    pub fn hold(problem: &Problem, port: PortId, stay_hours: f64) -> bool {
        Windows::of(problem, port, stay_hours).is_none_or(|windows| windows.0.contains(&true))
    }

    #[inline]
    pub fn admit(&self, arrival: i32) -> bool {
        self.0[arrival.rem_euclid(WEEK) as usize]
    }
}

/// An hour of the week as people say it.
pub fn week_time(hours: f64) -> String {
    let hour = (hours as i64).rem_euclid(WEEK.into()) as usize;
    let day = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"][hour / 24];
    format!("{day} {:02}:00", hour % 24)
}

/// The calls of one service, as far as they restrict its arrivals.
#[derive(Default)]
pub struct Berths {
    pub windows: Vec<Option<Windows>>,
    /// The fewest hours from each arrival to the next.
    pub least: Vec<i32>,
}

impl Berths {
    /// `least_hours` are those of each leg.
    pub fn new(
        problem: &Problem,
        service: &Service,
        least_hours: impl Iterator<Item = f64>,
    ) -> Self {
        let visits = || service.visits(problem);
        let least = |((_, stay), hours): ((PortId, f64), f64)| (stay + hours).min(1e5) as i32;
        Berths {
            windows: visits().map(|(port, stay)| Windows::of(problem, port, stay)).collect(),
            least: visits().zip(least_hours).map(least).collect(),
        }
    }

    pub fn admit(&self, call: usize, arrival: i32) -> bool {
        self.windows[call].as_ref().is_none_or(|windows| windows.admit(arrival))
    }

    /// The first hour that a call admits, going from `hour` by `step`.
    fn next(&self, call: usize, hour: i32, step: i32) -> Option<i32> {
        (0..WEEK).map(|steps| hour + steps * step).find(|&hour| self.admit(call, hour))
    }

    /// The weeks of the shortest round trip. `None` if a port's windows are all too short.
    pub fn fewest_weeks(&self) -> Option<u32> {
        let weeks = |hours: i32| (hours.max(1) as u32).div_ceil(WEEK as u32);
        let Some(first) = self.windows.iter().position(Option::is_some) else {
            return Some(weeks(self.least.iter().sum()));
        };
        let count = self.least.len();
        let round_trip = |start: i32| {
            let sail = |now: i32, call: usize| {
                self.next((call + 1) % count, now + self.least[call % count], 1)
            };
            Some(weeks((first..first + count).try_fold(start, sail)? - start))
        };
        (0..WEEK).filter(|&start| self.admit(first, start)).filter_map(round_trip).min()
    }

    /// Move the arrivals as little as it takes to keep the windows, or return false. They must be
    /// `least` apart, in a round trip of so many `hours`.
    pub fn keep(&self, arrivals: &mut [i32], hours: i32) -> bool {
        if arrivals.iter().enumerate().all(|(call, &arrival)| self.admit(call, arrival)) {
            return true;
        }
        let count = arrivals.len();
        let nearby = |hour: i32| {
            (1..=2 * WEEK).map(move |n| hour + if n % 2 == 0 { n / 2 } else { -(n / 2) })
        };
        let mut latest = vec![0; count + 1];
        let start = nearby(arrivals[0]).take(WEEK as usize).find(|&start| {
            latest[count] = start + hours;
            self.admit(0, start)
                && (1..count).rev().all(|call| {
                    self.next(call, latest[call + 1] - self.least[call], -1)
                        .map(|hour| latest[call] = hour)
                        .is_some()
                })
                && start + self.least[0] <= latest[1]
        });
        let Some(start) = start else { return false };
        arrivals[0] = start;
        for call in 1..count {
            let range = arrivals[call - 1] + self.least[call - 1]..=latest[call];
            let mut hours = nearby(arrivals[call].clamp(*range.start(), *range.end()));
            arrivals[call] = hours
                .find(|hour| range.contains(hour) && self.admit(call, *hour))
                .unwrap_or(latest[call]);
        }
        true
    }
}
