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

/// The positions of the bits that are set, lowest first.
#[inline(always)]
pub fn bits(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        bit
    })
}

/// Adds in one fixed order, so that every processor gets the same sum.
#[inline(always)]
pub fn total(vector: [f32; LANES]) -> f32 {
    // Hiding the vector keeps the compiler from splitting up the loops that built it.
    let v = std::hint::black_box(vector);
    let quarter = |lane: usize| (v[lane] + v[lane + 8]) + (v[lane + 4] + v[lane + 12]);
    (quarter(0) + quarter(2)) + (quarter(1) + quarter(3))
}

/// Evaluates an expression, whose kernel is always inlined, as compiled for each instruction set that
/// this processor has.
#[cfg(test)]
macro_rules! on_each_instruction_set {
    ($kernel:expr) => {{
        #[allow(unused_mut, reason = "only x86-64 has further sets")]
        let mut results = vec![("baseline", $kernel)];
        #[cfg(target_arch = "x86_64")]
        {
            $crate::flow::vector::on_each_instruction_set!(results, $kernel, "sse4.1");
            $crate::flow::vector::on_each_instruction_set!(results, $kernel, "avx");
            $crate::flow::vector::on_each_instruction_set!(results, $kernel, "avx2", "bmi1", "bmi2");
            $crate::flow::vector::on_each_instruction_set!(results, $kernel, "avx512f", "avx512vl", "avx512bw", "avx512dq");
        }
        results
    }};
    ($results:ident, $kernel:expr, $($feature:tt),+) => {
        if $(is_x86_feature_detected!($feature))&&+ {
            $(#[target_feature(enable = $feature)])+
            fn run<T>(kernel: impl FnOnce() -> T) -> T {
                kernel()
            }
            // SAFETY: the processor has these features.
            $results.push((concat!($($feature, " "),+), unsafe { run(#[inline(always)] || $kernel) }));
        }
    };
}
#[cfg(test)]
pub(crate) use on_each_instruction_set;
