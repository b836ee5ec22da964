use super::{HOURLY, Lateness, Overrun};

const USUAL: Overrun = Overrun { chance: 0.4, mean_hours: 18.0 };

#[test]
fn two_overruns_add_their_means_and_lose_no_chance() {
    let mut lateness = Lateness::<HOURLY>::PUNCTUAL;
    lateness.overrun(&USUAL);
    lateness.overrun(&USUAL);
    assert!((lateness.total() - 1.0).abs() < 1e-12);
    assert!((lateness.mean_hours() - 2.0 * USUAL.expected_hours()).abs() < 0.01);
    assert!((lateness.at_most(0.0) - 0.36).abs() < 1e-12);
}

#[test]
fn what_a_buffer_leaves_of_an_overrun_is_exponential_again() {
    let mut lateness = Lateness::<HOURLY>::PUNCTUAL;
    lateness.overrun(&USUAL);
    for hours in [0.0, 7.3, 40.0, 168.0, 500.0] {
        let (left, chance) = (lateness.less(hours), 0.4 * (-hours / 18.0).exp());
        assert!((left.total() - 1.0).abs() < 1e-12);
        assert!((left.at_most(0.0) - (1.0 - chance)).abs() < 2e-4);
        assert!((left.mean_hours() - 18.0 * chance).abs() < 0.01);
    }
}
