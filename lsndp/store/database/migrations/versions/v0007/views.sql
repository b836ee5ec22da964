create or replace view design_history as
select
    r.instance, d.design_id, d.profit_usd, r.rules, r.capacity_case, d.source, d.origin,
    d.published_at, d.became_current, d.previous_design_id, d.carried_ffe, d.rejected_ffe,
    d.revenue_usd, d.handling_usd, d.penalty_usd, d.charter_usd, d.sailing_fuel_usd,
    d.idle_fuel_usd, d.port_calls_usd, d.canal_fees_usd, d.spare_vessel_income_usd,
    d.policy_profit_usd, coalesce(d.seed, r.seed) as seed,
    a.file_name as feed_file, a.arrived_at as feed_read_at,
    f.md5 as feed_md5, m.md5 as model_md5, m.parent_md5 as parent_model_md5, r.instance_md5,
    r.reason, d.kept, d.previous_profit_usd, d.best_found_profit_usd, r.arrival_id, r.scenario,
    r.what_if, d.changes, d.late_share,
    (r.parameters ->> 'bunker_usd_per_tonne')::double precision as bunker_usd_per_tonne,
    r.parameters, d.carbon_usd, d.lay_up_usd, d.co2_tonnes,
    d.profit_usd + d.penalty_usd as profit_before_penalty_usd,
    d.previous_profit_before_penalty_usd, d.undisrupted_profit_usd,
    d.undisrupted_profit_before_penalty_usd,
    d.undisrupted_profit_usd - d.previous_profit_usd as disruption_cost_usd,
    d.profit_usd - d.previous_profit_usd as gain_usd
from lsndp_private.designs d
join lsndp_private.runs r on r.run_id = d.run_id
join lsndp_private.arrivals a on a.arrival_id = r.arrival_id
join lsndp_private.feeds f on f.feed_id = a.feed_id
left join lsndp_private.models m on m.model_id = d.model_id;

create view current_scenarios as
select
    s.instance, s.name as scenario_name, s.design_id, h.published_at, h.scenario,
    h.previous_design_id, h.undisrupted_profit_usd, h.previous_profit_usd, h.profit_usd,
    h.disruption_cost_usd, h.gain_usd, h.changes
from lsndp_private.standing_scenarios s
join design_history h using (design_id);

comment on view current_scenarios is
    'The latest answer to each standing scenario of the settings.';
comment on column current_scenarios.instance is 'The name of the instance.';
comment on column current_scenarios.scenario_name is 'The name of the scenario in the settings.';
comment on column current_scenarios.design_id is 'The what-if that answers it.';
comment on column current_scenarios.published_at is 'When that was published.';
comment on column current_scenarios.scenario is
    'Its disruptions, with those that hold for every run.';
comment on column current_scenarios.previous_design_id is 'The design that was in service.';
comment on column current_scenarios.undisrupted_profit_usd is
    'What the network in service earns without the scenario. USD per week.';
comment on column current_scenarios.previous_profit_usd is
    'What it earns under the scenario, after the forced repairs. USD per week.';
comment on column current_scenarios.profit_usd is
    'What the redesigned network earns under the scenario. USD per week.';
comment on column current_scenarios.disruption_cost_usd is
    'The loss if only the forced repairs are made. USD per week.';
comment on column current_scenarios.gain_usd is 'What the chosen changes add. USD per week.';
comment on column current_scenarios.changes is 'How many changes were chosen.';

create view instance_status as
select
    i.instance, good.arrival_id, now() - good.arrived_at as feed_age,
    case when last.feed_id is null then last.arrival_id end as held_arrival_id,
    d.design_id, now() - d.published_at as design_age,
    f.failed_at, f.dag_run as failed_dag_run, f.task as failed_task, f.cause as failure,
    f.succeeded_since
from (
    select instance from lsndp_private.arrivals
    union select instance from lsndp_private.failures where instance <> ''
) i
left join lateral (
    select * from lsndp_private.arrivals a where a.instance = i.instance and a.feed_id is not null
    order by arrived_at desc, arrival_id desc limit 1
) good on true
left join lateral (
    select * from lsndp_private.arrivals a where a.instance = i.instance
    order by arrived_at desc, arrival_id desc limit 1
) last on true
left join lsndp_private.in_service s on s.instance = i.instance
left join lsndp_private.designs d on d.design_id = s.design_id
left join lateral (
    select * from lsndp_private.failures f where f.instance in (i.instance, '')
    order by succeeded_since, failed_at desc limit 1
) f on true;

comment on view instance_status is
    'How old the newest feed and design of each instance are, and what last failed.';
comment on column instance_status.instance is 'The name of the instance.';
comment on column instance_status.arrival_id is 'Its newest good feed.';
comment on column instance_status.feed_age is 'The time since that arrived.';
comment on column instance_status.held_arrival_id is
    'The last feed to arrive, if that is in quarantine.';
comment on column instance_status.design_id is 'Its design in service.';
comment on column instance_status.design_age is 'The time since that was published.';
comment on column instance_status.failed_at is
    'When a task for this instance, or for all, last failed for good. One that has not succeeded since comes first.';
comment on column instance_status.failed_dag_run is 'The DAG and the run of that task.';
comment on column instance_status.failed_task is 'That task.';
comment on column instance_status.failure is 'Why it failed.';
comment on column instance_status.succeeded_since is 'Whether that task has succeeded since.';
