//! Everything by which the search can be tuned. One value serves every instance.

use crate::error::{Error, Result, require};

/// Declare each setting once, with its type and its default.
macro_rules! settings {
    ($($(#[$doc:meta])* $name:ident: $kind:ty = $default:expr,)*) => {
        /// Work is the search's own count, which follows the time taken but is the same in every
        /// run. A vessel's week is the charter and fuel of the fleet's average vessel.
        #[derive(Clone, Copy, Debug)]
        pub struct Settings {
            $($(#[$doc])* pub $name: $kind,)*
        }

        impl Default for Settings {
            fn default() -> Self {
                Settings { $($name: $default,)* }
            }
        }

        impl Settings {
            /// Each name, with its value.
            pub fn values(&self) -> Vec<(&'static str, f64)> {
                vec![$((stringify!($name), self.$name as f64)),*]
            }

            /// A count must be whole and at least 1, and no setting may be negative.
            pub fn set(&mut self, name: &str, value: f64) -> Result<()> {
                let is_count = match name {
                    $(stringify!($name) => {
                        self.$name = value as $kind;
                        stringify!($kind).starts_with('u')
                    })*
                    _ => return Err(Error::Invalid(format!("the search has no setting {name}"))),
                };
                let is_whole = value >= 1.0 && value.fract() == 0.0;
                require((0.0..1e12).contains(&value) && (is_whole || !is_count), || {
                    format!("the search's {name} cannot be {value}")
                })
            }
        }
    };
}

settings! {
    // Cooling.
    /// The first temperature, in a vessel's weeks.
    hot: f64 = 0.3,
    /// The last one.
    cold: f64 = 0.008,
    /// The first one when only hours change.
    hours_hot: f64 = 0.2,
    /// The part of the budget in which a start is improved at a mild temperature.
    mild_share: f64 = 0.3,
    /// The most calls in a service as a search from nothing begins, under transit limits.
    first_calls: f64 = 10.0,
    /// The part of its round by which that limit has gone.
    growing_share: f64 = 0.6,

    // A search from nothing under the scheduled rules.
    /// The part of its budget for a draft, which has no timetable. With 0 there is none.
    draft_share: f64 = 0.6,
    /// What each connection of the draft is taken to wait beyond the least time.
    draft_wait_hours: f64 = 24.0,
    /// The draft's last temperature.
    draft_cold: f64 = 0.03,
    /// The part of the rest in which only the draft's first timetable is improved.
    timetable_share: f64 = 0.15,
    /// The temperature at which the search goes on from that.
    warm: f64 = 0.06,

    // The networks that cool side by side.
    /// An instance with fewer commodities is small. Its good structures differ by less than a warm
    /// network's noise, so more networks are cooled, and compared only when they are cold.
    few_commodities: u64 = 500,
    /// The work that one network of a small instance needs, per commodity and pair of ports.
    small_cooling_work: f64 = 800.0,
    /// The part of a round at which its networks begin to be dropped.
    small_first_culling: f64 = 0.8,
    /// The part at which one is left.
    small_last_culling: f64 = 0.95,
    /// The same two for a large instance.
    large_first_culling: f64 = 0.4,
    large_last_culling: f64 = 0.9,
    /// The work that gives a network a rough shape, per commodity and pair of ports. The networks of
    /// a large instance are the root of the number that there is time to give one.
    rough_work: f64 = 15.0,
    /// How often each network is replaced in a round, on average.
    selections: f64 = 6.0,
    /// When that begins, as a part of the time before any is dropped.
    first_selection: f64 = 0.3,
    /// The part of the usual networks with which a search goes on from a draft.
    warm_chains: f64 = 0.25,
    /// How many times that work a network needs under transit limits.
    timed_work: f64 = 3.0,
    /// The fewest networks where changes are limited.
    limited_chains: usize = 4,
    /// A further network is searched only if there are this many sweeps for each.
    chain_sweeps: f64 = 200.0,
    /// How many temperatures the steps of other threads may lose by being joined to those of one.
    merge_loss: f64 = 3.0,

    // Large steps.
    /// They are taken if there is time to give so many networks a rough shape.
    step_networks: f64 = 6.0,
    /// A start is heated as if there were none if there is time for so many.
    reheat_networks: f64 = 3.0,
    /// Their part of a cooling, and that of its last stretch, which follows them.
    step_share: f64 = 0.2,
    chill_share: f64 = 0.08,
    /// Their temperature.
    step_heat: f64 = 0.03,
    /// The most that a step may lose at first, in a vessel's weeks, and in the end, in temperatures.
    kick_loss: f64 = 3.0,
    step_loss: f64 = 2.0,
    /// The services that adapt to a step, besides those that it changes.
    region_services: usize = 3,
    /// The work of one walk as they do, per commodity, and the most walks.
    stride_work: f64 = 500.0,
    most_strides: usize = 200,
    /// They go on while so many times their gain in the later half of their time would catch up.
    patience: f64 = 6.0,
    /// The sweeps by which a step's estimate is refined.
    step_sweeps: usize = 8,
    /// The most networks from which services are grafted. The latest are kept.
    pool_networks: usize = 16,

    // Shaped services.
    /// The part of all work that each kind of shape gets.
    alter_share: f64 = 0.2,
    reclass_share: f64 = 0.07,
    open_share: f64 = 0.1,
    reopen_share: f64 = 0.1,
    /// Those shrink where fewer edits of calls than this are allowed.
    shaping_edits: f64 = 60.0,
    /// These scale the steps for which a service's model is annealed, and its first temperature.
    shaping_steps: f32 = 1.0,
    shaping_heat: f32 = 1.0,
    /// The share of a large step's new services that begin with the calls of one that it closed.
    model_share: f64 = 0.5,
    /// A shaped service has this chance to pass each stage of the screen.
    shaped_least_chance: f32 = 0.5,

    // Tiny instances.
    /// The most ports of one. Every network that its search passes through may be the record.
    tiny_ports: usize = 6,
    /// Its first temperature.
    tiny_hot: f64 = 1.5,
    /// The share of all its moves that rebuild several services at once.
    leap_share: f64 = 0.3,

    // Epochs.
    /// A rough rate, used only to size the epochs and the population of a timed search.
    work_per_second: f64 = 7e7,
    /// The same for a search that counts its moves.
    work_per_move: f64 = 5e3,
    /// The work of an epoch, per commodity.
    epoch_work: f64 = 2500.0,
    fewest_epochs: u64 = 50,
    /// Setting out on a walk costs a few sweeps, so an epoch of a timed search has at least so many.
    epoch_sweeps: f64 = 16.0,

    // Moves.
    /// The share of new services that are grown greedily, and not at random.
    grown_share: f64 = 0.25,
    /// The share of all moves that alter stays, if some port limits its cranes' moves.
    stay_share: f64 = 0.12,
    /// Of so many calls, such a move takes the one that suits it best.
    stay_candidates: usize = 4,
    /// The greatest share that take or drop a partner's service.
    partner_share: f64 = 0.04,
    /// A policy tries few of the moves drawn, so it scales those two shares, which pass it by.
    guided_share: f64 = 0.25,

    // Limits on changes.
    /// What each change must gain besides its cost, in temperatures. As the search cools, the few
    /// changes that it may make are then taken up best first, and not by chance.
    change_barrier: f64 = 3.0,
    /// The same for the last edit of a call that the limit allows. Earlier ones must gain less, in
    /// proportion, so that a limit that is far off does not hold the search back.
    edit_barrier: f64 = 1.5,
    /// The chance that an edit is taken back in place of any move.
    undo_alone: f64 = 0.01,
    /// The chance that one is taken back to make room for a move that passes the limit.
    undo_for_room: f64 = 0.5,

    // Timing a changed service.
    /// A deadline's worth is a rough guess, so each move scales it by a random weight from this.
    least_weight: f64 = 0.25,
    /// The greatest weight, over the least.
    weight_range: f64 = 8.0,
    /// The weight for a service that only gives or takes a vessel.
    usual_weight: f32 = 0.7,
    /// That of the cargo of another service in the same move, which may well stay where it is.
    others_weight: f32 = 0.3,
    /// The random spread of what a service is thought to lose or gain by a vessel.
    offer_noise: f64 = 0.5,
    /// What a connection is expected to wait beyond the least time, once the week is planned.
    usual_wait_hours: f32 = 40.0,
    /// Hours that a change adds or frees are spread over legs that take up to so many times as long.
    hours_spread: f64 = 12.0,

    // Delays.
    /// The part of a call's mean overrun for which its leg is given hours before any are shared.
    leg_padding: f64 = 0.7,
    /// A connection is also timed with a margin, from this many mean overruns up to the next.
    least_margin: f64 = 1.0,
    most_margin: f64 = 6.0,
    /// The hours of lateness that such a margin is expected to save.
    margin_saves_hours: f64 = 40.0,
    /// The part of a vessel's lateness that is expected to count against the cargo that it lands.
    late_cargo_share: f64 = 0.8,
    /// The first price of an arrival that a floor lacks, in a vessel's weeks.
    first_floor_price: f64 = 0.5,
    /// The factor by which it rises in an epoch that ends below the floor, and falls in another.
    floor_price_step: f64 = 1.1,
    /// The part of that price by which a changed service is timed.
    floor_weight: f64 = 0.7,

    // The screen.
    screen_learning_rate: f32 = 0.005,
    /// Any move has this chance to pass a stage, so that the stage notices when it is wrong.
    screen_least_chance: f32 = 0.02,
    /// A bold move's chance at each stage is at least this over the number of commodities, by which
    /// its cost grows.
    bold_commodities: f32 = 1000.0,
    /// The first stage sees so few rewards that it would come to refuse all, but for this share.
    screen_least_share: f32 = 0.15,

    // Estimating the cargo.
    /// How stiff prices are, times the root of the commodities. Soft ones let a change disturb less
    /// cargo. Few commodities settle quickly even under stiff ones, which leave less error.
    price_stiffness: f32 = 3.0,
    /// The limits on that stiffness.
    softest_prices: f32 = 0.16,
    stiffest_prices: f32 = 0.4,
    price_momentum: f32 = 0.95,
    /// The passes over the services when paths are sought.
    passes: usize = 3,
    /// The most sweeps for one move.
    most_sweeps: usize = 16,
    /// The most sweeps for the start's first flow.
    settling_sweeps: f64 = 200.0,
    /// Their greatest part of all that there is time for.
    settling_share: f64 = 0.3,
    /// The least shift of cargo that is tried, as a part of the precision.
    finest_shift: f64 = 0.015,
    /// The same as a part of what a move still lacks.
    coarsest_shift: f64 = 0.001,
    /// The part of a sweep's gap that later sweeps may be hoped to gain.
    recoverable_gap: f64 = 0.07,
    /// A move's flow is settled once the penalty on its overloads is below this part of the
    /// precision, plus the next of its surplus.
    settled_precision: f64 = 0.25,
    settled_surplus: f64 = 0.03,
    /// An estimate that is too high refuses every move, so it is refined after this much work per
    /// commodity without an accepted one.
    idle_work: u64 = 300,
    /// A record must survive this many rounds of five sweeps.
    record_rounds: usize = 8,
    /// Those rounds get one part in so many of the work.
    record_spacing: u64 = 25,
    /// There is at most one round for every so many sweeps that the whole search has time for.
    sweeps_per_round: f64 = 100.0,

    // An edit policy's choice.
    /// The odds of a move against a pass are its promise, as a part of the average, to this power.
    policy_sharpness: f32 = 2.0,
    /// Any move has these odds, so that training sees where the policy is wrong.
    policy_least_chance: f32 = 0.002,
    /// The same power for a step, against the best on offer, and the least odds that it leaves one.
    step_sharpness: f32 = 2.0,
    step_least_odds: f32 = 0.03,
    /// The tries over which the average reward for work is taken.
    policy_memory: f32 = 2000.0,
    /// The batches after which the weights of the kinds of move are worked out again.
    mix_batches: u32 = 256,
    /// What is then left of the sums behind them.
    mix_fading: f32 = 0.9,
    /// The limits on a kind's weight, as multiples of its usual one.
    mix_least: f32 = 0.15,
    mix_most: f32 = 8.0,
}
