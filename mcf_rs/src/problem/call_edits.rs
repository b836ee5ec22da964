//! The size of a change, in edits: calls that are added, dropped or moved within their service.
//!
//! Of the calls that two rotations share, the most that are in the same cyclic order stay where
//! they are, and each of the others is moved. Every call that is not shared is added or dropped.
//! Two networks differ by the least total over all pairings of their services, which the Hungarian
//! method finds (Kuhn, "The Hungarian method for the assignment problem", 1955).

/// The edits that turn one network's rotations into another's.
pub fn count<T: PartialEq>(old: &[Vec<T>], new: &[Vec<T>]) -> usize {
    // The count is a distance, so no pairing does better than to pair equal rotations.
    let (mut gone, mut made) = (Vec::new(), new.iter().collect::<Vec<_>>());
    for calls in old {
        match made.iter().position(|other| is_same(calls, other)) {
            Some(index) => _ = made.swap_remove(index),
            None => gone.push(calls),
        }
    }
    let calls: usize = gone.iter().chain(&made).map(|calls| calls.len()).sum();
    calls - most_saved(made.len(), gone.len(), |new, old| saving(gone[old], made[new]))
}

/// Whether two rotations differ at most in the call at which they are begun.
pub fn is_same<T: PartialEq>(one: &[T], other: &[T]) -> bool {
    let turned = |by: usize| one.iter().eq(other[by..].iter().chain(&other[..by]));
    one.len() == other.len() && (0..other.len().max(1)).any(turned)
}

/// How many fewer edits it takes to alter `old` into `new` than to close one and open the other:
/// two for each call that stays, and one for each that is moved.
pub fn saving<T: PartialEq>(old: &[T], new: &[T]) -> usize {
    let calls_at = |calls: &[T], port: &T| calls.iter().filter(|&called| called == port).count();
    let is_shared = |&(at, port): &(usize, &T)| {
        old.contains(port) && calls_at(&new[..at], port) < calls_at(old, port)
    };
    let shared = new.iter().enumerate().filter(is_shared).count();
    shared + if shared <= 2 { shared } else { most_in_order(old, new, shared) }
}

/// The length of the longest common subsequence of two cycles, which is at most `shared`.
///
/// For each turn of `new`, it is the longest rising run among its calls' positions in `old` (Hunt
/// and Szymanski, "A fast algorithm for computing longest common subsequences", 1977).
fn most_in_order<T: PartialEq>(old: &[T], new: &[T], shared: usize) -> usize {
    let (mut positions, mut turns) = (Vec::with_capacity(2 * shared), Vec::with_capacity(shared));
    for port in new.iter().filter(|port| old.contains(port)) {
        turns.push(positions.len());
        positions.extend((0..old.len()).rev().filter(|&at| old[at] == *port));
    }
    let (mut most, mut ends) = (0, Vec::with_capacity(shared));
    for turn in turns {
        ends.clear();
        for &position in positions[turn..].iter().chain(&positions[..turn]) {
            match ends.partition_point(|&end| end < position) {
                length if length == ends.len() => ends.push(position),
                length => ends[length] = position,
            }
        }
        most = most.max(ends.len());
        if most == shared {
            break;
        }
    }
    most
}

/// The greatest total saving of a pairing in which each row and column is used at most once.
pub fn most_saved(rows: usize, columns: usize, saving: impl Fn(usize, usize) -> usize) -> usize {
    // A row that is left unpaired takes a column that saves nothing.
    let width = rows.max(columns);
    let mut costs = vec![0; rows * width];
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        costs[row * width + column] = -(saving(row, column) as i64);
    }
    // Each row in turn enters at the extra column `width`, and is led to a free one.
    let (mut row_price, mut column_price) = (vec![0; rows], vec![0; width + 1]);
    let mut holder: Vec<Option<usize>> = vec![None; width + 1];
    let (mut slack, mut before) = (vec![0; width], vec![width; width]);
    let mut reached = vec![false; width + 1];
    for entering in 0..rows {
        slack.fill(i64::MAX);
        reached.fill(false);
        holder[width] = Some(entering);
        let mut column = width;
        while let Some(row) = holder[column] {
            reached[column] = true;
            let mut nearest = (i64::MAX, true, width);
            for other in (0..width).filter(|&other| !reached[other]) {
                let reduced = costs[row * width + other] - row_price[row] - column_price[other];
                if reduced < slack[other] {
                    (slack[other], before[other]) = (reduced, column);
                }
                nearest = nearest.min((slack[other], holder[other].is_some(), other));
            }
            for other in 0..=width {
                match holder[other] {
                    Some(row) if reached[other] => {
                        row_price[row] += nearest.0;
                        column_price[other] -= nearest.0;
                    }
                    _ => slack[other] -= nearest.0,
                }
            }
            column = nearest.2;
        }
        while column != width {
            holder[column] = holder[before[column]];
            column = before[column];
        }
    }
    let paired = (0..width).filter_map(|column| Some(costs[holder[column]? * width + column]));
    -paired.sum::<i64>() as usize
}
