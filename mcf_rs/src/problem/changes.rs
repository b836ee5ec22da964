//! What counts as a change to the network in service.

use super::ServicePlan;

/// The larger of the number of services that are new and the number that are gone, when `kept`
/// services are in both networks.
pub fn count(old: usize, new: usize, kept: usize) -> usize {
    old.max(new) - kept
}

/// The positions of the old services that the new network has unchanged. Where it has fewer
/// copies of one than the old, those in `preferred` are taken first.
pub fn kept(old: &[ServicePlan], new: &[ServicePlan], preferred: &[usize]) -> Vec<usize> {
    let mut unmatched: Vec<_> = new.iter().collect();
    let mut positions: Vec<_> = (0..old.len()).collect();
    positions.sort_by_key(|position| !preferred.contains(position));
    positions.retain(|&position| {
        let found = unmatched.iter().position(|service| is_same(&old[position], service));
        found.map(|index| unmatched.swap_remove(index)).is_some()
    });
    positions
}

/// Whether two services differ in nothing but the call at which they are begun.
fn is_same(one: &ServicePlan, other: &ServicePlan) -> bool {
    fn turned<T: PartialEq>(one: &[T], other: &[T], by: usize) -> bool {
        one.len() == other.len() && one.iter().eq(other.iter().cycle().skip(by).take(one.len()))
    }
    fn stated<T>(values: &Option<Vec<T>>) -> &[T] {
        values.as_deref().unwrap_or_default()
    }
    (&one.vessel_class, one.vessels) == (&other.vessel_class, other.vessels)
        && (0..one.calls.len().max(1)).any(|by| {
            turned(&one.calls, &other.calls, by)
                && turned(stated(&one.via), stated(&other.via), by)
                && turned(stated(&one.hours), stated(&other.hours), by)
                && turned(stated(&one.stays), stated(&other.stays), by)
                && one.start_hour == other.start_hour
                && (by == 0 || one.start_hour.is_none())
        })
}
