//! The distribution of the hours by which a vessel is late, and what a call and a leg do to it.

use crate::schedule::WEEK_HOURS;

/// Keeps a vanishing chance from becoming a subnormal number, with which arithmetic is slow.
const TRACE: f64 = 1e-30;

/// A call overruns with some chance, by an exponential time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Overrun {
    pub chance: f64,
    pub mean_hours: f64,
}

impl Overrun {
    /// The mean over all calls, whether or not they overrun.
    pub fn expected_hours(&self) -> f64 {
        self.chance * self.mean_hours
    }

    pub fn variance(&self) -> f64 {
        self.chance * (2.0 - self.chance) * self.mean_hours.powi(2)
    }
}

/// The chance of not being late at all, and then that of each of `N - 1` equal cells of a week,
/// within which it is spread evenly. The chances may be those of only some of the cases.
#[derive(Clone, Copy, Debug)]
pub struct Lateness<const N: usize>(pub [f64; N]);

impl<const N: usize> Lateness<N> {
    pub const CELL_HOURS: f64 = WEEK_HOURS / (N - 1) as f64;
    pub const NEVER: Self = Lateness([0.0; N]);
    pub const PUNCTUAL: Self = {
        let mut chances = [0.0; N];
        chances[0] = 1.0;
        Lateness(chances)
    };

    /// The middle of a cell.
    #[inline(always)]
    pub fn hours(cell: usize) -> f64 {
        (cell as f64 - 0.5).max(0.0) * Self::CELL_HOURS
    }

    pub fn total(&self) -> f64 {
        sum(&self.0)
    }

    pub fn add(&mut self, weight: f64, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own += weight * other);
    }

    /// Add a call's overrun. An exponential time has no memory, so one pass carries it upwards.
    /// What would pass a week stays in the last cell.
    pub fn overrun(&mut self, &Overrun { chance, mean_hours }: &Overrun) {
        if chance * mean_hours == 0.0 {
            return;
        }
        let cells = Self::CELL_HOURS / mean_hours;
        let lands = -(-cells).exp_m1();
        let (passes, leaves) = (1.0 - lands, chance * lands / cells);
        let mut carried = chance * self.0[0];
        self.0[0] -= carried;
        // Two cells at a time, which halves the chain of operations that wait for each other.
        const { assert!(N % 2 == 1) };
        for [first, second] in self.0[1..].as_chunks_mut::<2>().0 {
            let leaving = [leaves * *first, leaves * *second];
            *first += lands * carried - leaving[0];
            *second += lands * (passes * carried + leaving[0]) - leaving[1];
            carried = passes * passes * carried + (passes * leaving[0] + leaving[1] + TRACE);
        }
        self.0[N - 1] += carried;
    }

    /// The cells that lie wholly within some hours, and the part of the next one that does.
    #[inline(always)]
    pub fn cells_within(hours: f64) -> (usize, f64) {
        let cells = (hours / Self::CELL_HOURS).clamp(0.0, (N - 1) as f64);
        let whole = (cells as usize).min(N - 2);
        (whole, cells - whole as f64)
    }

    /// What is left once up to so many hours are made up.
    pub fn less(&self, hours: f64) -> Self {
        let ((whole, part), mut left) = (Self::cells_within(hours), Self::NEVER);
        let later = &self.0[whole + 1..];
        left.0[0] = self.at_most(hours);
        for (cell, pair) in left.0[1..].iter_mut().zip(later.windows(2)) {
            *cell = (1.0 - part) * pair[0] + part * pair[1];
        }
        left.0[later.len()] = (1.0 - part) * self.0[N - 1];
        left
    }

    /// The chance of being no more than so many hours late.
    pub fn at_most(&self, hours: f64) -> f64 {
        let (whole, part) = Self::cells_within(hours);
        let within = sum(&self.0[..=whole]) + part * self.0[whole + 1];
        if hours < 0.0 { 0.0 } else { within }
    }

    pub fn mean_hours(&self) -> f64 {
        sum(&std::array::from_fn::<_, N, _>(|cell| self.0[cell] * Self::hours(cell)))
    }
}

/// In eight parts, so that no addition waits for the one before.
#[inline(always)]
pub fn sum(values: &[f64]) -> f64 {
    let ((chunks, rest), mut parts) = (values.as_chunks::<8>(), [0.0; 8]);
    chunks.iter().for_each(|chunk| parts = std::array::from_fn(|at| parts[at] + chunk[at]));
    parts.iter().chain(rest).sum()
}
