//! Simulated annealing over networks, each scored by the priced flow.

mod chart;
mod moves;
mod plan;
mod state;
mod walker;

use std::sync::Mutex;

use fastrand::Rng;

use crate::flow::priced::Market;
use crate::network::Service;
use crate::problem::Problem;
use crate::{batch, knob};
use chart::Chart;
use state::State;
use walker::{Step, Walker};

/// What stays the same throughout a search.
pub struct Setting<'a> {
    problem: &'a Problem,
    chart: Chart,
    market: Market,
    /// The penalty for rejecting all cargo.
    penalty_usd: f64,
    /// The most services, and the most calls in each.
    slots: usize,
    room: usize,
}

pub fn run(problem: &Problem, start: &[Service], seed: u64, threads: usize, seconds: f64) -> (Vec<Service>, f64, u64) {
    let began = std::time::Instant::now();
    let vessels: u32 = problem.classes.iter().map(|c| c.vessels).sum();
    let setting = &Setting {
        problem,
        chart: Chart::new(problem),
        market: Market::new(problem),
        penalty_usd: problem.demands.iter().map(|d| d.ffe).sum::<f64>() * problem.tariff.rejection_usd_per_ffe,
        slots: start.len() + (vessels as usize).min(problem.ports.len() / 3 + 12),
        room: knob!("ROOM", 40.0) as usize,
    };
    let mut rng = Rng::with_seed(seed);
    let mut walkers: Vec<_> = (0..threads).map(|_| Mutex::new(Walker::new(rng.fork()))).collect();
    let mut state = State::new(setting, start, &mut walkers[0].get_mut().unwrap().bench);
    let mut pending: Vec<Step> = Vec::new();
    let mut moves = 0;
    let mut best = (state.plan.network(), state.profit_usd(setting));
    let mut shown = 0.0;
    let mut acc = 0;
    loop {
        let f = began.elapsed().as_secs_f64() / seconds;
        if f >= 1.0 { break; }
        let t = knob!("T0", 50000.0) * (knob!("T1", 2000.0) / knob!("T0", 50000.0)).powf(f);
        let mut results = batch::run(threads, threads, |i| {
            let mut w = walkers[i].lock().unwrap();
            let mut s = state.clone();
            w.repeat(setting, &mut s, &pending, t);
            let mut steps = Vec::new();
            let n = w.walk(setting, &mut s, t, (knob!("EPOCH", 2e6) as u64, u64::MAX), &mut steps);
            (s, steps, n)
        });
        moves += results.iter().map(|r| r.2).sum::<u64>();
        acc += results.iter().map(|r| r.1.len()).sum::<usize>();
        results.sort_by_key(|r| r.1.len());
        state = results.pop().unwrap().0;
        pending = results.into_iter().flat_map(|r| r.1).collect();
        if state.profit_usd(setting) > best.1 {
            best = (state.plan.network(), state.profit_usd(setting));
        }
        if f > shown + 0.1 && knob!("V", 0.0) > 0.0 {
            shown += 0.1;
            let n = state.plan.network();
            eprintln!("T={t:.0} now={:.0} moves={moves} acc={acc} services={} calls={}", state.profit_usd(setting), n.len(), n.iter().map(|s| s.calls.len()).sum::<usize>());
        }
    }
    if knob!("V", 0.0) > 1.0 {
        let w = walkers[0].lock().unwrap();
        let all: f64 = w.stats.iter().map(|s| s[1]).sum();
        eprintln!("work {all:.3e}");
        for (m, s) in moves::MOVES.iter().zip(w.stats) {
            eprintln!("{:10} n={:8} work%={:5.1} acc={:6} moved/Mwork={:.2}", m.0, s[0], 100.0 * s[1] / all, s[2], 1e6 * s[3] / s[1]);
        }
    }
    (best.0, best.1, moves)
}
