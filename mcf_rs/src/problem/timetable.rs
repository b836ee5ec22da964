//! The part of the feasibility check that concerns a service's hours.

use super::feasibility::counted;
use super::{HOURS_TOLERANCE, Problem, Service, ServicePlan, Timetable, VesselClass};
use crate::schedule::{WEEK_HOURS, Windows, call_times, week_time};

/// The end of a sentence about a speed that is too high.
pub fn speed_limit(problem: &Problem, class: &VesselClass) -> String {
    let (name, buffer) = (&class.name, problem.parameters.buffer_share);
    if buffer == 0.0 {
        return format!("{name} is limited to {}", class.max_speed_knots);
    }
    let knots = problem.top_speed_knots(class);
    format!("a buffer of {}% limits {name} to {knots:.2}", rounded(100.0 * buffer))
}

/// Check the hours of a service, and take its vessels from them if it states none.
pub fn check_hours(
    problem: &Problem,
    plan: &ServicePlan,
    service: &mut Service,
    broken: &mut Vec<String>,
) {
    let (class, hours) = (&problem.classes[service.class], &service.timetable.hours);
    if hours.len() != service.calls.len() || !hours.iter().all(|h| h.is_finite() && *h >= 0.0) {
        return broken.push("does not give the hours of each leg".to_owned());
    }
    for ((from, to, via), &hours) in service.legs().zip(hours) {
        let distance_nm = problem.route(via, from, to).distance_nm;
        let top_knots = problem.top_speed_knots(class);
        if hours + HOURS_TOLERANCE < distance_nm / top_knots {
            broken.push(format!(
                "has {} hours for the {distance_nm} miles from {} to {}, which is {:.2} knots, \
                 but {}",
                rounded(hours),
                problem.port(from).code,
                problem.port(to).code,
                distance_nm / hours,
                speed_limit(problem, class)
            ));
        }
    }
    let stays: f64 = (0..service.calls.len()).map(|call| service.stay_hours(problem, call)).sum();
    let total = hours.iter().sum::<f64>() + stays;
    service.vessels = plan.vessels.unwrap_or((total / WEEK_HOURS).round() as u32);
    let cycle = WEEK_HOURS * f64::from(service.vessels);
    if service.vessels == 0 || (total - cycle).abs() > HOURS_TOLERANCE {
        let needed = match plan.vessels {
            Some(vessels @ 1..) => {
                format!("but with {} it must take {cycle}", counted(vessels as usize, "vessel"))
            }
            Some(0) => "but has no vessel".to_owned(),
            None => "which is not a whole number of weeks".to_owned(),
        };
        broken.push(format!("takes {} hours with its stays, {needed}", rounded(total)));
    }
}

/// The scheduled rules need a whole timetable.
pub fn check_timetable(problem: &Problem, service: &Service, broken: &mut Vec<String>) {
    let Timetable { hours, start_hour } = &service.timetable;
    let Some(start_hour) = start_hour.filter(|_| !hours.is_empty()) else {
        return broken.push(
            "has no timetable, which is its hours and a start_hour: `lsndp retime` makes one"
                .into(),
        );
    };
    if hours.iter().chain([&start_hour]).any(|hours| hours.fract() != 0.0) {
        broken.push("has a timetable that is not in whole hours: `lsndp retime` makes one".into());
    }
    if !(0.0..WEEK_HOURS).contains(&start_hour) {
        broken.push(format!("starts at hour {start_hour}, but a week has the hours 0 to 167"));
    }
    if hours.len() != service.calls.len() {
        return;
    }
    for (&port, time) in service.calls.iter().zip(call_times(problem, service)) {
        if Windows::of(problem, port).is_some_and(|windows| !windows.admit(time.arrival as i32)) {
            let window = |&(opens, closes): &(u32, u32)| {
                format!("{} to {}", week_time(opens.into()), week_time(closes.into()))
            };
            let windows: Vec<_> = problem.port(port).berth_windows.iter().map(window).collect();
            broken.push(format!(
                "is at {} from {} to {}, which is not within its berth windows: {}",
                problem.port(port).code,
                week_time(time.arrival),
                week_time(time.departure),
                windows.join(", ")
            ));
        }
    }
}

fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}
