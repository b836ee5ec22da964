//! What the model of one service's cargo cannot know, and so guesses afresh for each move.
//!
//! No one value in these ranges does much better than another. But a model that was always wrong in
//! the same way would propose the same service again and again.

use fastrand::Rng;

use super::market::BySource;
use super::{Seed, Shape};
use crate::flow::priced::Terms;
use crate::problem::Rules;
use crate::schedule::mile_usd;
use crate::search::context::Context;

pub struct Guess {
    pub terms: Terms,
    /// The part of each source's worth that would be won.
    pub weights: BySource,
    /// Single legs can be hurried, so a ride may be this part slower than its limit, and be on time.
    pub play: f32,
    /// What a vessel from another service costs that one, what one gains it, and how many may move.
    pub taken_usd: f32,
    pub given_usd: f32,
    pub traded: u32,
    /// What each leg that the service does not sail now must gain, for the model's errors.
    pub new_leg_usd: f32,
    /// The hours that each call is given for its delays, as a part of their mean.
    pub padding: f32,
    pub capacity_ffe: f32,
    /// The speed to begin with.
    pub speed_knots: f64,
    /// How long the model is annealed, and from what temperature.
    pub steps: usize,
    pub hot_usd: f32,
    /// Whether the service keeps the model's number of vessels when it is timed.
    pub keeps_vessels: bool,
    /// The part of the new cargo that it is timed for.
    pub deadline_weight: f32,
}

impl Guess {
    pub fn draw(context: &Context, seed: &Seed, rng: &mut Rng) -> Self {
        let Context { problem, settings, commodities, reference, .. } = context;
        let class = &problem.classes[seed.class];
        let (charter_usd, margin_usd) = (7.0 * class.daily_rate_usd, commodities.mean_margin_usd);
        let (traded, keeps_vessels, is_timed_for_new) =
            (rng.u32(1..3), rng.bool(), problem.rules == Rules::Scheduled || rng.u8(..3) > 0);
        // Each doubling is equally likely.
        let mut within = |low: f32, high: f32| low * (high / low).powf(rng.f32());
        let overrun_hours = seed.calls.iter().map(|&port| problem.overrun(port).expected_hours());
        let overrun_hours = if context.has_delays {
            overrun_hours.sum::<f64>() / seed.calls.len() as f64
        } else {
            0.0
        };
        let wait_hours =
            if problem.rules == Rules::Scheduled { settings.usual_wait_hours } else { 0.0 };
        let connection_hours = problem.parameters.connection_hours as f32 * within(0.75, 1.4);
        let taken_usd = charter_usd as f32 * within(0.15, 6.0);
        let (steps, hot) = match seed.shape {
            Shape::Alter => (within(15.0, 150.0), within(0.05, 0.8)),
            _ => (within(60.0, 450.0), within(0.2, 3.0)),
        };
        let edit_usd = reference.as_ref().map_or(0.0, |reference| reference.edit_usd);
        Guess {
            terms: Terms {
                elsewhere_share: within(0.01, 0.3),
                replacement_share: within(0.6, 1.0),
                full_leg_usd: margin_usd * within(0.02, 0.25),
                hours_per_nm: within(1.0, 1.7) / class.design_speed_knots as f32,
                usd_per_nm: within(1.2, 10.0)
                    * (mile_usd(problem, class) / class.capacity_ffe) as f32,
                connection_hours: connection_hours
                    + wait_hours
                    + within(0.5, 4.0) * overrun_hours as f32,
                hour_usd: margin_usd * within(0.0002, 0.01),
            },
            weights: [within(0.55, 1.2), within(0.6, 1.0), within(0.5, 1.1), within(0.35, 0.9)],
            play: within(0.03, 0.12),
            taken_usd,
            given_usd: 0.3 * taken_usd,
            traded,
            new_leg_usd: context.vessel_usd as f32 * within(0.003, 0.08) + 0.5 * edit_usd as f32,
            padding: if context.has_delays { within(0.5, 2.0) } else { 0.0 },
            capacity_ffe: class.capacity_ffe as f32,
            speed_knots: class.design_speed_knots * f64::from(within(0.8, 1.15)),
            steps: (settings.shaping_steps * steps) as usize,
            hot_usd: settings.shaping_heat * hot * charter_usd as f32,
            keeps_vessels,
            deadline_weight: if is_timed_for_new { within(0.4, 1.0) } else { 0.0 },
        }
    }
}
