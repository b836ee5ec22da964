//! The part of the feasibility check that concerns a service's hours.

use super::feasibility::counted;
use super::{HOURS_TOLERANCE, Problem, Service, ServicePlan, Timetable, VesselClass};
use crate::schedule::{Passage, WEEK_HOURS, missed_windows, passages, week_time};

/// The end of a sentence about a speed that is too high.
pub fn speed_limit(problem: &Problem, class: &VesselClass) -> String {
    let (name, buffer) = (&class.name, problem.parameters.buffer_share);
    if buffer == 0.0 {
        return format!("{name} is limited to {}", class.max_speed_knots);
    }
    let knots = problem.top_speed_knots(class);
    format!("a buffer of {}% limits {name} to {knots:.2}", rounded(100.0 * buffer))
}

/// Words that follow a speed, if some of the hours cover no miles.
pub fn after_pilotage(hours: f64) -> String {
    if hours > 0.0 { format!(" after {} hours of pilotage", rounded(hours)) } else { String::new() }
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
    for (((from, to, _), leg), &hours) in service.legs().zip(passages(problem, service)).zip(hours)
    {
        if !leg.allows(hours) {
            let Passage { distance_nm, pilot_hours, .. } = leg;
            let pilotage = after_pilotage(pilot_hours);
            let cause = match pilot_hours > 0.0 && hours <= pilot_hours {
                true => format!("leaves none to sail{pilotage}"),
                false => format!(
                    "is {:.2} knots{pilotage}, but {}",
                    distance_nm / (hours - pilot_hours),
                    speed_limit(problem, class)
                ),
            };
            broken.push(format!(
                "has {} hours for the {distance_nm} miles from {} to {}, which {cause}",
                rounded(hours),
                problem.port(from).code,
                problem.port(to).code,
            ));
        }
    }
    let stays: f64 = service.visits(problem).map(|(_, hours)| hours).sum();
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
    if hours.iter().chain(&service.stays).chain([&start_hour]).any(|hours| hours.fract() != 0.0) {
        broken.push("has a timetable that is not in whole hours: `lsndp retime` makes one".into());
    }
    if !(0.0..WEEK_HOURS).contains(&start_hour) {
        broken.push(format!("starts at hour {start_hour}, but a week has the hours 0 to 167"));
    }
    if hours.len() != service.calls.len() {
        return;
    }
    for (port, time) in missed_windows(problem, service) {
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

fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}
