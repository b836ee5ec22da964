//! The most profitable network that simulated annealing finds within a budget.
//!
//! A random move is accepted if it loses less than an exponentially distributed allowance, whose
//! mean, the temperature, falls as the budget is spent (Kirkpatrick, Gelatt and Vecchi,
//! "Optimization by simulated annealing", 1983). The priced flow scores each move.
//!
//! The search advances in epochs of equal length on every thread. Under a budget of moves they are
//! counted rather than timed, so that every run gives the same network.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::chain::Chain;
use super::context::Context;
use super::cooling::{self, Round, Scope};
use super::policy::{Graph, Guide, Policy, Record};
use super::request::{Budget, Request};
use super::state::{ScratchSpace, State};
use super::timing::polish;
use super::worker::{End, Task, Worker};
use crate::batch;
use crate::problem::{Network, Problem, Rules, Service};
use crate::schedule::begun_at;

pub struct Search {
    context: Context,
    budget: Budget,
    began: Instant,
    /// The rounds still to end, the present one last.
    rounds: Vec<Round>,
    epoch_work: u64,
    workers: Vec<Mutex<Worker>>,
    chains: Vec<Chain>,
    start: Vec<Service>,
    best: State,
    rng: Rng,
    moves: u64,
    /// The part of the budget after which a network is next replaced by a better one.
    next_selection: f64,
}

impl Search {
    pub fn new(problem: Arc<Problem>, request: Request) -> Self {
        let Request { ref start, budget, seed, threads, settings, .. } = request;
        let (began, threads) = (Instant::now(), threads.max(1));
        let mut context = Context::new(problem, &request);
        let mut least_epoch_work = 1.0;
        let work = match budget {
            Budget::Seconds(seconds) => {
                let (each, sweep_work) =
                    (seconds * settings.work_per_second, context.sweep_work(&start.services));
                context.sweeps = each / sweep_work;
                least_epoch_work = (settings.epoch_sweeps * sweep_work).min(each / 8.0);
                each * threads as f64
            }
            Budget::Moves(moves) => moves as f64 * settings.work_per_move,
        };
        let mut rounds = cooling::rounds(&context, work);
        rounds.reverse();
        let epoch_work = (settings.epoch_work * (context.commodity_count as f64 + 300.0))
            .min(work / threads as f64 / settings.fewest_epochs as f64)
            .max(least_epoch_work);
        let mut rng = Rng::with_seed(seed);
        Search {
            best: State::new(&context, start, &mut ScratchSpace::default()),
            workers: (0..threads).map(|_| Mutex::new(Worker::new(&context, rng.fork()))).collect(),
            epoch_work: (epoch_work as u64).max(1),
            start: start.services.clone(),
            chains: Vec::new(),
            moves: 0,
            next_selection: 0.0,
            context,
            budget,
            began,
            rng,
            rounds,
        }
    }

    pub fn problem(&self) -> &Problem {
        &self.context.problem
    }

    /// Let this edit policy choose the moves from now on, and keep its choices if `recording`.
    pub fn guide(&mut self, policy: &Arc<Policy>, recording: bool) {
        for worker in &mut self.workers {
            let guide = &mut worker.get_mut().expect("no worker has panicked").guide;
            guide.get_or_insert_with(|| Guide::new(&self.context, policy, recording)).policy =
                policy.clone();
        }
    }

    /// What the graph network sees of the network that the search has come to.
    pub fn graph(&self) -> Graph {
        Graph::new(&self.context, self.leader())
    }

    /// The choices of moves, and of steps, that were kept since this was last called.
    pub fn take_records(&mut self) -> [Vec<Record>; 2] {
        let workers = self.workers.iter_mut().map(|w| w.get_mut().expect("no worker has panicked"));
        let [mut moves, mut steps] = [Vec::new(), Vec::new()];
        for recorders in workers.filter_map(|worker| worker.guide.as_mut()?.recorders.as_mut()) {
            moves.extend(recorders.moves.take());
            steps.extend(recorders.steps.take());
        }
        [moves, steps]
    }

    /// Change a budget of seconds, which are counted from the search's creation.
    pub fn set_seconds(&mut self, seconds: f64) {
        self.budget = Budget::Seconds(seconds);
    }

    pub fn moves(&self) -> u64 {
        self.moves
    }

    /// The counted work of all threads, without what they did twice.
    pub fn work(&self) -> u64 {
        self.workers.iter().map(|w| w.lock().expect("no worker has panicked").own_work).sum()
    }

    /// The network with the best estimate so far.
    pub fn best(&self) -> Network {
        let mut network = self.network_of(&self.best);
        if self.context.problem.rules == Rules::Timed && self.context.reference.is_none() {
            polish(&self.context.problem, &mut network);
        }
        network
    }

    pub fn best_profit_usd(&self) -> f64 {
        self.best.expected_usd(&self.context)
    }

    /// The network that the search has come to, which the exact flow may rank above the best.
    pub fn latest(&self) -> Network {
        self.network_of(self.leader())
    }

    fn leader(&self) -> &State {
        let profit_usd = |state: &State| state.profit_usd(&self.context);
        let states = self.chains.iter().map(|chain| &chain.state);
        let latest = states.max_by(|a, b| profit_usd(a).total_cmp(&profit_usd(b)));
        latest.unwrap_or(&self.best)
    }

    /// By class, but in the order of a reference if there is one, whose numbers planners know.
    fn network_of(&self, state: &State) -> Network {
        let mut services = state.plan.network();
        // Begun at another call, a timetable would look like a change.
        let given = self.context.reference.as_ref().map_or(&self.start, |r| &r.services);
        let may_be_turned = |service: &&mut Service| {
            self.context.scope != Scope::Hours
                && service.timetable.start_hour.is_some()
                && !given.contains(service)
        };
        for service in services.iter_mut().filter(may_be_turned) {
            let mut turned =
                (1..service.calls.len()).map(|call| begun_at(self.problem(), service, call));
            if let Some(known) = turned.find(|turned| given.contains(turned)) {
                *service = known;
            }
        }
        if !matches!(self.context.scope, Scope::Limited | Scope::Hours) {
            services.sort_by_key(|service| service.class);
        }
        Network { services, partners: state.plan.partners.clone() }
    }

    /// The part of the budget that is spent.
    pub fn spent(&self) -> f64 {
        match self.budget {
            Budget::Seconds(seconds) if seconds > 0.0 => {
                self.began.elapsed().as_secs_f64() / seconds
            }
            Budget::Moves(moves) if moves > 0 => self.moves as f64 / moves as f64,
            _ => 1.0,
        }
    }

    /// Run one epoch, unless the budget is spent.
    pub fn advance(&mut self) -> bool {
        let spent = self.spent();
        if spent >= 1.0 {
            return false;
        }
        while let Some(ended) = self.rounds.pop_if(|round| round.end <= spent) {
            let record_usd = self.best.record_usd(&self.context);
            let worker = self.workers[0].get_mut().expect("no worker has panicked");
            for chain in self.chains.drain(..) {
                worker.finish(&self.context, &chain, record_usd, ended.temperature_usd(spent));
            }
            self.collect_records();
        }
        let round = *self.rounds.last().expect("the last round ends with the budget");
        self.select(&round, spent);
        let temperature_usd = round.temperature_usd(spent);
        match round.takes_large_steps {
            true => self.take_large_steps(temperature_usd),
            false => self.walk(temperature_usd, round.most_calls(&self.context.settings, spent)),
        }
        self.collect_records();
        let is_below = |chain: &&Chain| chain.state.delays.shortfall(&self.context) > 0.0;
        let below = self.chains.iter().filter(is_below).count();
        self.context.adjust_floor_price(2 * below > self.chains.len());
        true
    }

    /// Keep as many networks as the round has by now, and now and then let a good one replace the worst.
    fn select(&mut self, round: &Round, spent: f64) {
        let (context, threads) = (&self.context, self.workers.len());
        // Threads that shared a network with few services would make the same changes.
        let teams =
            if round.takes_large_steps { 1 } else { threads.div_ceil(self.best.plan.most_parts()) };
        let count = round.chains(spent).max(teams);
        let is_due = self.chains.len() > 2 && spent >= self.next_selection;
        if is_due || count < self.chains.len() {
            let profit_usd = |chain: &Chain| chain.state.profit_usd(context);
            self.chains.sort_by(|a, b| profit_usd(b).total_cmp(&profit_usd(a)));
        }
        let culled = self.chains.drain(count.min(self.chains.len())..).rev();
        self.context.pool.extend(culled.map(|chain| chain.state.plan.network()));
        let extra = self.context.pool.len().saturating_sub(self.context.settings.pool_networks);
        self.context.pool.drain(..extra);
        self.chains.resize_with(count, || Chain::new(self.best.clone()));
        if is_due && count > 2 {
            self.next_selection = spent + round.selection_gap(&self.context.settings, count);
            if round.selects(&self.context.settings, spent) {
                self.chains[count - 1] =
                    Chain::new(self.chains[self.rng.usize(..count / 2)].state.clone());
            }
        }
    }

    /// Let every thread take large steps from the one network, and go on from the best outcome.
    fn take_large_steps(&mut self, temperature_usd: f64) {
        let (context, threads) = (&self.context, self.workers.len());
        let record_usd = Some(self.best.record_usd(context));
        let ends: Vec<_> = (0..threads).map(|task| self.end(task, threads)).collect();
        let outcomes = batch::run(threads, threads, |thread| {
            let (end, most_calls) = (ends[thread], usize::MAX);
            let (owned, models) = (vec![true; context.slots], Vec::new());
            let task = Task { temperature_usd, most_calls, end, record_usd, owned, models };
            let mut worker = self.workers[thread].lock().expect("no worker has panicked");
            worker.take_large_steps(context, &self.chains[0].state, &task)
        });
        self.moves += outcomes.iter().map(|outcome| outcome.moves).sum::<u64>();
        let states = outcomes.into_iter().filter_map(|outcome| outcome.state);
        if let Some(state) =
            states.max_by(|a, b| a.profit_usd(context).total_cmp(&b.profit_usd(context)))
        {
            self.chains[0] = Chain::new(state);
        }
    }

    /// When one of an epoch's tasks ends, if it is given out now.
    fn end(&self, task: usize, tasks: usize) -> End {
        let (threads, settings) = (self.workers.len(), &self.context.settings);
        let work = self.epoch_work / (tasks / threads).min(8) as u64;
        match self.budget {
            Budget::Seconds(_) => {
                let seconds = (task / threads + 1) as f64 * work as f64 / settings.work_per_second;
                End::Timed(Instant::now() + Duration::from_secs_f64(seconds))
            }
            Budget::Moves(budget) => {
                let tasks = tasks as u64;
                let most = budget.div_ceil(settings.fewest_epochs.div_ceil(2)).max(tasks);
                let left = (budget - self.moves).min(most);
                End::Counted { work, moves: left / tasks + u64::from((task as u64) < left % tasks) }
            }
        }
    }

    fn collect_records(&mut self) {
        for worker in &mut self.workers {
            let record = worker.get_mut().expect("no worker has panicked").record.take();
            if let Some(state) = record.filter(|state| {
                state.record_usd(&self.context) > self.best.record_usd(&self.context)
            }) {
                self.best = state;
            }
        }
    }

    /// Give each thread the same number of tasks. Tasks on one chain are then joined.
    fn walk(&mut self, temperature_usd: f64, most_calls: usize) {
        let (threads, chains) = (self.workers.len(), self.chains.len());
        let tasks = chains.next_multiple_of(threads);
        let record_usd = self.best.record_usd(&self.context);
        let mut plans = Vec::with_capacity(tasks);
        for (index, chain) in self.chains.iter().enumerate() {
            let team = (tasks - index).div_ceil(chains);
            for (part, owned) in
                chain.state.plan.partition(team, &mut self.rng).into_iter().enumerate()
            {
                let record_usd = (part == 0).then_some(record_usd);
                let (end, models) = (self.end(plans.len(), tasks), Vec::new());
                plans.push((
                    index,
                    Task { temperature_usd, most_calls, end, record_usd, owned, models },
                ));
            }
        }
        let done = batch::run(threads, threads, |thread| {
            let mut worker = self.workers[thread].lock().expect("no worker has panicked");
            let own = plans.iter().skip(thread).step_by(threads);
            own.map(|(index, task)| {
                (*index, worker.walk(&self.context, &self.chains[*index], task))
            })
            .collect::<Vec<_>>()
        });
        let mut next: Vec<Option<Chain>> = self.chains.drain(..).map(|_| None).collect();
        for (index, (chain, moves)) in done.into_iter().flatten() {
            self.moves += moves;
            next[index] = Some(match next[index].take() {
                Some(other) => other.join(chain),
                None => chain,
            });
        }
        self.chains.extend(next.into_iter().flatten());
    }
}
