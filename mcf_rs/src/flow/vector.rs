//! Arithmetic on sixteen values at once, in a form that the compiler turns into vector code.

pub const LANES: usize = 16;

/// Like [`std::array::from_fn`], but always inlined, and so built for the caller's processor.
#[inline(always)]
pub fn lanes<T: Copy + Default>(value: impl Fn(usize) -> T) -> [T; LANES] {
    let mut vector = [T::default(); LANES];
    for (lane, place) in vector.iter_mut().enumerate() {
        *place = value(lane);
    }
    vector
}

/// Adds in one fixed order, so that every processor gets the same sum.
#[inline(always)]
pub fn total(vector: [f32; LANES]) -> f32 {
    // Hiding the vector keeps the compiler from splitting up the loops that built it.
    let v = std::hint::black_box(vector);
    let quarter = |lane: usize| (v[lane] + v[lane + 8]) + (v[lane + 4] + v[lane + 12]);
    (quarter(0) + quarter(2)) + (quarter(1) + quarter(3))
}
