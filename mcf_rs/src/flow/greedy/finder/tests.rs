use fastrand::Rng;

use super::*;
use crate::flow::vector::on_each_instruction_set;
use crate::problem::Rules;
use crate::testing::{PORTS, problem, services};

/// Bellman and Ford's method over the same rides.
fn least_labels(direct: &mut Direct, change: &[f64], origin: usize) -> Vec<f64> {
    let mut labels = vec![FAR; PORTS];
    for from in (0..PORTS).cycle().take(PORTS * PORTS) {
        let boarding = if from == origin { 0.0 } else { labels[from] + change[from] };
        for (label, legs) in labels.iter_mut().zip(direct.legs_from(from)) {
            *label = label.min(boarding + legs);
        }
    }
    labels
}

#[test]
fn the_search_finds_the_least_label() {
    for seed in 0..10 {
        let mut rng = Rng::with_seed(seed);
        let problem = problem(Rules::Standard, &mut rng);
        let model = Model::new(&problem, &services(&problem, &mut rng)[..3], &[]);
        let mut direct = Direct::new(&model);
        (0..5).for_each(|_| direct.close(rng.usize(..model.port.len())));
        let change = change_labels(&problem, &model, direct.width);
        for origin in 0..PORTS {
            let expected = least_labels(&mut direct, &change, origin);
            for goal in (0..PORTS).filter(|&goal| goal != origin) {
                let results = on_each_instruction_set!({
                    let mut finder = Finder::new(origin, &change);
                    search_kernel(&mut finder, &mut direct, goal);
                    finder.label[goal]
                });
                for (set, label) in results {
                    assert_eq!(label, expected[goal], "{set}");
                }
            }
        }
    }
}
