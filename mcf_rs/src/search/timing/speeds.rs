//! The hours of each leg of one service that cost least in fuel and in late cargo.
//!
//! With no deadlines one speed is best. A deadline that is missed can be met by capping the hours
//! of its legs at one higher speed, while the other legs slow down to keep the week. This is the
//! critical-interval step of Yao, Demers and Shenker, "A scheduling model for reduced CPU energy"
//! (1995). Here a deadline may be given up, so caps are added greedily for as long as the cargo
//! that they save is worth more than the fuel.

use fastrand::Rng;

use crate::flow::vector::bits;
use crate::schedule::{Passage, round_hours, spread};

/// A longer service is not retimed.
pub const MOST_LEGS: usize = 48;
const MOST_CAPS: usize = 10;

/// The deadlines that are tried for each cap.
const CANDIDATES: usize = 4;

pub type Hours = [f64; MOST_LEGS];
/// The hours at sea before each leg, twice round the service.
type Totals = [f32; 2 * MOST_LEGS];

/// The legs from `first` up to `end`, which may go round past the last, and their most hours at sea.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub first: u8,
    pub end: u8,
    pub hours: f32,
    pub worth_usd: f32,
}

impl Stretch {
    #[inline(always)]
    fn spare(&self, totals: &Totals) -> f32 {
        self.hours + 1e-2 + totals[usize::from(self.first)] - totals[usize::from(self.end)]
    }
}

#[derive(Clone, Copy)]
pub struct Fit {
    pub hours: Hours,
    /// The fuel at sea, and the worth of the deadlines that are missed.
    pub fuel_usd: f64,
    pub late_usd: f64,
}

#[derive(Default)]
pub struct Speeds {
    /// Twice round the service, so that any stretch is a slice.
    pub passages: Vec<Passage>,
    pub stretches: Vec<Stretch>,
    missed: Vec<Stretch>,
    /// Counts the work done.
    pub work: u64,
}

impl Speeds {
    pub fn legs(&self) -> &[Passage] {
        &self.passages[..self.passages.len() / 2]
    }

    pub fn fuel_usd(&self, hours: &Hours) -> f64 {
        self.legs().iter().zip(hours).map(|(leg, &hours)| leg.fuel_usd(hours)).sum()
    }

    /// One speed, as far as the caps allow.
    pub fn even(&self, total: f64, caps: &Hours) -> Option<Hours> {
        let (legs, mut hours) = (self.legs(), [0.0; MOST_LEGS]);
        let bounds = |leg: usize| (legs[leg].least_hours, caps[leg]);
        spread(legs, bounds, total, &mut hours[..legs.len()]).then_some(hours)
    }

    fn totals(&self, hours: &Hours) -> Totals {
        let (count, mut totals) = (self.legs().len(), [0.0; 2 * MOST_LEGS]);
        for leg in 0..count {
            totals[leg + 1] = totals[leg] + hours[leg] as f32;
        }
        for leg in 1..count {
            totals[count + leg] = totals[count] + totals[leg];
        }
        totals
    }

    /// Share `total` hours at sea, starting from `even`. They are not yet whole.
    pub fn fit(&mut self, total: f64, even: Hours, rng: &mut Rng) -> Fit {
        let mut caps = [f64::INFINITY; MOST_LEGS];
        let mut now = Fit { hours: even, fuel_usd: self.fuel_usd(&even), late_usd: f64::INFINITY };
        let mut best = now;
        for round in 0..=MOST_CAPS {
            let totals = self.totals(&now.hours);
            self.missed.clear();
            self.missed.extend(self.stretches.iter().filter(|s| s.spare(&totals) < 0.0));
            self.work += 5 + self.stretches.len() as u64 / 6;
            let late_usd: f32 = self.missed.iter().map(|stretch| stretch.worth_usd).sum();
            now.late_usd = late_usd.into();
            if now.fuel_usd + now.late_usd < best.fuel_usd + best.late_usd {
                best = now;
            }
            if round == MOST_CAPS || self.missed.is_empty() {
                break;
            }
            let mut chosen = (0.0, None);
            for stretch in self.candidates(late_usd, rng).into_iter().flatten() {
                self.work += 12 + (2 * self.legs().len() + self.missed.len() / 6) as u64;
                let Some(caps) = self.capped(caps, &stretch) else { continue };
                let Some(hours) = self.even(total, &caps) else { continue };
                let (totals, fuel_usd) = (self.totals(&hours), self.fuel_usd(&hours));
                let saved = |s: &Stretch| if s.spare(&totals) >= 0.0 { s.worth_usd } else { 0.0 };
                let saved_usd: f32 = self.missed.iter().map(saved).sum();
                let gain_usd = f64::from(saved_usd) - (fuel_usd - now.fuel_usd);
                if gain_usd > chosen.0 {
                    chosen = (gain_usd, Some((caps, hours, fuel_usd)));
                }
            }
            let Some(choice) = chosen.1 else { break };
            (caps, now.hours, now.fuel_usd) = choice;
        }
        best
    }

    /// The missed deadlines to try: all if they are few, else some drawn evenly by their worth.
    fn candidates(&self, late_usd: f32, rng: &mut Rng) -> [Option<Stretch>; CANDIDATES] {
        if self.missed.len() <= CANDIDATES {
            return std::array::from_fn(|index| self.missed.get(index).copied());
        }
        let (mut found, mut drawn) = ([None; CANDIDATES], 0);
        let gap_usd = late_usd / CANDIDATES as f32;
        let mut until_usd = rng.f32() * gap_usd;
        for stretch in &self.missed {
            until_usd -= stretch.worth_usd;
            if until_usd < 0.0 && drawn < CANDIDATES {
                (found[drawn], drawn) = (Some(*stretch), drawn + 1);
                until_usd = until_usd.rem_euclid(gap_usd);
            }
        }
        found
    }

    fn capped(&self, mut caps: Hours, stretch: &Stretch) -> Option<Hours> {
        let (first, count) = (usize::from(stretch.first), self.legs().len());
        let (legs, mut hours) = (&self.passages[first..stretch.end.into()], [0.0; MOST_LEGS]);
        let at = |leg: usize| if first + leg < count { first + leg } else { first + leg - count };
        let bounds = |leg: usize| (legs[leg].least_hours, caps[at(leg)]);
        spread(legs, bounds, stretch.hours.into(), &mut hours[..legs.len()]).then_some(())?;
        (0..legs.len()).for_each(|leg| caps[at(leg)] = hours[leg]);
        Some(caps)
    }

    /// Make the hours whole. Then move hours from slow legs to fast ones while that saves fuel and
    /// misses no deadline that is now met.
    pub fn finish(&mut self, total: f64, hours: &mut Hours) {
        let count = self.legs().len();
        round_hours(&mut hours[..count], total);
        let totals = self.totals(hours);
        let all = (1u128 << count) - 1;
        let mut met: Vec<(u64, f32)> = Vec::new();
        for stretch in &self.stretches {
            let (spare, legs) =
                (stretch.spare(&totals), (1u128 << stretch.end) - (1 << stretch.first));
            if (0.0..72.0).contains(&spare) {
                met.push((((legs | legs >> count) & all) as u64, spare.floor()));
            }
        }
        let legs = &self.passages[..count];
        let change_usd = |leg: usize, now: f64, by: f64| match now + by >= legs[leg].least_hours {
            true => legs[leg].fuel_usd(now + by) - legs[leg].fuel_usd(now),
            false => f64::INFINITY,
        };
        let (mut more, mut fewer, mut moved) = ([0.0; MOST_LEGS], [0.0; MOST_LEGS], 0.0);
        let mut stale = all as u64;
        for _ in 0..count {
            for leg in bits(stale) {
                (more[leg], fewer[leg]) =
                    (change_usd(leg, hours[leg], 1.0), change_usd(leg, hours[leg], -1.0));
            }
            // A leg can only take hours from one that shares all its deadlines with none to spare.
            let mut givers = [all as u64; MOST_LEGS];
            for &(legs, _) in met.iter().filter(|met| met.1 < 1.0) {
                bits(legs).for_each(|leg| givers[leg] &= legs);
            }
            let mut best = (-1.0, 0, 0);
            for (taker, giver) in
                (0..count).flat_map(|t| bits(givers[t] & !(1 << t)).map(move |g| (t, g)))
            {
                if more[taker] + fewer[giver] < best.0 {
                    best = (more[taker] + fewer[giver], taker, giver);
                }
            }
            let (_, taker, giver) = best;
            self.work += (count * count / 8 + met.len() / 4) as u64;
            if taker == giver {
                break;
            }
            let effect = |legs: u64| (legs >> taker & 1) as f32 - (legs >> giver & 1) as f32;
            let spare = met
                .iter()
                .filter(|met| effect(met.0) > 0.0)
                .fold(72.0 - moved, |a: f32, met| a.min(met.1));
            let (near, far) = (legs[taker].weight_nm, legs[giver].weight_nm);
            let [giving, taking] = [giver, taker].map(|leg| hours[leg] - legs[leg].pilot_hours);
            let level = (giving * near - taking * far) / (near + far);
            let by = level.round().min((legs[taker].slowest_hours - taking).ceil()).max(1.0);
            let by = by.min(spare.into()).min((hours[giver] - legs[giver].least_hours).floor());
            (hours[taker], hours[giver]) = (hours[taker] + by, hours[giver] - by);
            met.iter_mut().for_each(|met| met.1 -= effect(met.0) * by as f32);
            (stale, moved) = (1 << taker | 1 << giver, moved + by as f32);
            if by < 1.0 {
                break;
            }
        }
    }
}
