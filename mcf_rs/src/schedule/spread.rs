//! Sharing a service's hours at sea among its legs.
//!
//! Fuel is convex in a leg's hours, so it is least when all legs have one speed, as far as their
//! bounds allow. This is the pegging method of Bitran and Hax, "Disaggregation and resource
//! allocation using convex knapsack problems with bounded variables" (1981).

use super::Passage;

/// Fill `hours` so that they add up to `total`, each within `bounds` of its leg, or return false.
pub fn spread(
    passages: &[Passage],
    bounds: impl Fn(usize) -> (f64, f64),
    total: f64,
    hours: &mut [f64],
) -> bool {
    const FREE: f64 = -1.0;
    const NOTHING: f64 = 1e-9;
    let miles = |leg: usize| passages[leg].weight_nm;
    hours.fill(FREE);
    let (mut left, mut free) = (total, hours.len());
    let mut free_nm: f64 = (0..free).map(miles).sum();
    let mut pilot_hours: f64 = passages[..free].iter().map(|leg| leg.pilot_hours).sum();
    while free > 0 {
        let pace = (left - pilot_hours) / free_nm;
        let even = |leg: usize| pace * miles(leg) + passages[leg].pilot_hours;
        let (mut under, mut over) = (0.0, 0.0);
        for leg in (0..hours.len()).filter(|&leg| hours[leg] == FREE) {
            let ((least, most), even) = (bounds(leg), even(leg));
            under += if even < least { least - even } else { 0.0 };
            over += if even > most { even - most } else { 0.0 };
        }
        for (leg, hours) in hours.iter_mut().enumerate().filter(|(_, hours)| **hours == FREE) {
            let ((least, most), even) = (bounds(leg), even(leg));
            *hours = match () {
                _ if (under - over).abs() < NOTHING => even.min(most).max(least),
                _ if under > over && even < least => least,
                _ if over > under && even > most => most,
                _ => continue,
            };
            (left, free_nm, free) = (left - *hours, free_nm - miles(leg), free - 1);
            pilot_hours -= passages[leg].pilot_hours;
        }
    }
    left.abs() < 1e-6
}

/// Round to whole hours, leaving any fraction of the total on the last leg.
///
/// It is the running total that is rounded, so any stretch of legs stays within whatever whole
/// numbers of hours it lay between.
pub fn round_hours(hours: &mut [f64], total: f64) {
    let (mut exact, mut whole) = (0.0, 0.0);
    let Some((last, others)) = hours.split_last_mut() else { return };
    // The offset keeps rounding errors from tipping a half, and lets the last leg take the fraction.
    let offset = if total.fract() == 0.0 { 0.499_9 } else { 1e-7 };
    for hours in others {
        exact += *hours;
        *hours = (exact + offset).floor() - whole;
        whole += *hours;
    }
    *last = total - whole;
}
