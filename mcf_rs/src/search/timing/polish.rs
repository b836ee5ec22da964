//! The last savings of fuel under the timed rules, which are too small for the search to see.

use super::speeds::{MOST_LEGS, Speeds, Stretch};
use crate::cargo::{Model, Path};
use crate::flow::priced::Estimate;
use crate::problem::{Network, Problem};
use crate::schedule::{passages, sailing};

const TOLERANCE: f64 = 0.001;

/// Give each service in turn cheaper hours that keep every path of a nearly optimal flow on time.
/// Where one speed throughout does, the service needs no hours at all.
pub fn polish(problem: &Problem, Network { services, partners }: &mut Network) {
    let paths =
        Estimate::new(problem, &Model::new(problem, services, partners), TOLERANCE).flow.paths;
    let spare = |model: &Model, path: &Path| {
        problem.allowed_hours(&problem.demands[path.demand]) - model.transit_hours(&path.rides)
    };
    let mut first = 0;
    for index in 0..services.len() {
        let (model, count) = (Model::new(problem, services, partners), services[index].calls.len());
        let own = first..first + count;
        first += count;
        let aboard: Vec<_> =
            paths.iter().filter(|p| p.rides.iter().any(|r| own.contains(&r.board))).collect();
        let mut choices = vec![Vec::new()];
        if count <= MOST_LEGS {
            let mut speeds = Speeds::default();
            speeds.passages.extend(passages(problem, &services[index]));
            speeds.passages.extend_from_within(..);
            for path in &aboard {
                for ride in path.rides.iter().filter(|ride| own.contains(&ride.board)) {
                    let legs: Vec<_> = model.legs(std::slice::from_ref(ride)).collect();
                    let hours: f64 = legs.iter().map(|&leg| model.times[leg].leg_hours()).sum();
                    let (first, hours) =
                        ((ride.board - own.start) as u8, (hours + spare(&model, path)) as f32);
                    speeds.stretches.push(Stretch {
                        first,
                        end: first + legs.len() as u8,
                        hours,
                        worth_usd: 0.0,
                    });
                }
            }
            let mut hours = [0.0; MOST_LEGS];
            hours
                .iter_mut()
                .zip(&model.times[own])
                .for_each(|(hours, time)| *hours = time.leg_hours());
            speeds.finish((hours.iter().sum::<f64>() * 1e6).round() / 1e6, &mut hours);
            if speeds.legs().iter().zip(hours).all(|(leg, hours)| hours >= leg.least_hours) {
                choices.push(hours[..count].to_vec());
            }
        }
        for hours in choices {
            let before_usd = sailing(problem, &services[index]).total_usd();
            let before = std::mem::replace(&mut services[index].timetable.hours, hours);
            let model = Model::new(problem, services, partners);
            let saves = sailing(problem, &services[index]).total_usd() < before_usd - 0.01;
            if !saves || aboard.iter().any(|path| spare(&model, path) < 0.0) {
                services[index].timetable.hours = before;
            }
        }
    }
}
