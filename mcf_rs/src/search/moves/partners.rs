//! Moves that take or drop partners' services.

use super::{Edit, Mover, Switch};

pub type Move = fn(&mut Mover) -> Option<(Vec<Edit>, Vec<Switch>)>;

fn any(m: &mut Mover) -> Option<Switch> {
    let partner = *m.rng.choice(&m.context.open_partners)?;
    Some(Switch { partner, takes: !m.plan.partners.contains(&partner) })
}

pub fn switch(m: &mut Mover) -> Option<(Vec<Edit>, Vec<Switch>)> {
    Some((Vec::new(), vec![any(m)?]))
}

/// Take one and drop another.
pub fn exchange(m: &mut Mover) -> Option<(Vec<Edit>, Vec<Switch>)> {
    let one = any(m)?;
    let other = (0..4).find_map(|_| any(m).filter(|other| other.takes != one.takes))?;
    Some((Vec::new(), vec![one, other]))
}

/// Take one in place of a service of ours, or of its calls at the same ports. Or drop one, and sail
/// its rotation ourselves.
pub fn stand_in(m: &mut Mover) -> Option<(Vec<Edit>, Vec<Switch>)> {
    let switch = any(m)?;
    let calls = &m.problem.partners[switch.partner].calls;
    let mut edit;
    if switch.takes {
        let port = *m.rng.choice(calls)?;
        edit = m.call_at(port, None)?.0;
        let closes = m.rng.bool();
        edit.calls.retain(|called| !closes && (*called == port || !calls.contains(called)));
    } else {
        edit = Edit::new(m.subproblem.free?, m.class(), calls.clone());
    }
    m.legalise(&mut edit);
    Some((vec![edit], vec![switch]))
}

/// At the limit on changes, this is how a switch takes the place of another change.
pub fn with_any_move(m: &mut Mover) -> Option<(Vec<Edit>, Vec<Switch>)> {
    let edits = match m.reference {
        Some(reference) if m.rng.bool() => vec![m.toggle(reference)?],
        _ => m.draw(&m.context.move_weights)?.1,
    };
    Some((edits, vec![any(m)?]))
}
