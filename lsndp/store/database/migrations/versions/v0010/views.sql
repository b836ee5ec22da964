create or replace view in_service_history as
select
    instance, entry_id, design_id, decision, decided_by, decided_at,
    lead(greatest(decided_at, holds_from)) over (partition by instance order by entry_id)
        as ended_at,
    note, holds_from
from lsndp_private.due_entries;

create or replace view design_history as
select
    r.instance, d.design_id, d.profit_usd, r.rules, r.capacity_case, d.source, d.origin,
    d.published_at,
    exists (select from lsndp_private.due_entries l where l.design_id = d.design_id)
        as became_current,
    d.previous_design_id, d.carried_ffe, d.rejected_ffe,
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
    coalesce(d.gain_usd, d.profit_usd - d.previous_profit_usd) as gain_usd,
    d.undisrupted_profit_before_penalty_usd - d.previous_profit_before_penalty_usd
        as disruption_cost_cash_usd,
    coalesce(d.gain_cash_usd, d.profit_usd + d.penalty_usd - d.previous_profit_before_penalty_usd)
        as gain_cash_usd,
    r.trial, d.gain_low_usd, d.gain_high_usd, d.edits, r.forecast,
    (select avg(e.earned_usd) from lsndp_private.earnings e where e.design_id = d.design_id)
        as earned_usd,
    (select avg(e.earned_cash_usd) from lsndp_private.earnings e where e.design_id = d.design_id)
        as earned_cash_usd,
    (select count(*)::integer from lsndp_private.earnings e where e.design_id = d.design_id)
        as earned_weeks
from lsndp_private.designs d
join lsndp_private.runs r on r.run_id = d.run_id
join lsndp_private.arrivals a on a.arrival_id = r.arrival_id
join lsndp_private.feeds f on f.feed_id = a.feed_id
left join lsndp_private.models m on m.model_id = d.model_id;

create or replace view current_designs as
select h.* from lsndp_private.in_service join design_history h using (design_id);

create or replace view feed_history as
select
    a.instance, a.arrival_id, a.file_name as feed_file, a.arrived_at, a.status,
    f.md5 as feed_md5, a.lanes, a.ffe as offered_ffe, a.drift, a.problems, a.quarantine_folder,
    a.decimal_mark, a.offered_usd, a.trial, a.accepted_at, a.table_md5, a.weeks,
    a.drift_beyond_noise, a.shocked_at is not null as shock,
    a.new_level or a.status = 'accepted' as new_level
from lsndp_private.arrivals a
left join lsndp_private.feeds f using (feed_id);

create view design_earnings as
select r.instance, design_id, e.week, e.arrival_id, e.earned_usd, e.earned_cash_usd
from lsndp_private.earnings e
join lsndp_private.designs d using (design_id)
join lsndp_private.runs r using (run_id);

create view decision_history as
select instance, decision_id, design_id, action, decided_by, decided_at, note, holds_from
from lsndp_private.decisions;

create view proposals as
select
    p.instance, p.design_id, p.status, p.gain_usd, p.gain_low_usd, p.gain_high_usd,
    p.gain_cash_usd, d.changes, d.edits, d.previous_design_id, d.published_at as proposed_at,
    p.scored_at, p.report, c.decided_by, c.decided_at, c.note, c.holds_from
from lsndp_private.proposals p
join lsndp_private.designs d using (design_id)
left join lateral (
    select * from lsndp_private.decisions c where c.design_id = p.design_id and c.action = p.status
    order by decision_id desc limit 1
) c on true;

create or replace view instance_status as
select
    i.instance, good.arrival_id, now() - good.arrived_at as feed_age,
    case when last.feed_id is null then last.arrival_id end as held_arrival_id,
    d.design_id,
    now() - greatest(d.published_at, e.since, p.scored_at) as design_age,
    f.failed_at, f.dag_run as failed_dag_run, f.task as failed_task, f.cause as failure,
    f.succeeded_since, p.design_id as proposal_id
from (
    select instance from lsndp_private.arrivals
    union select instance from lsndp_private.failures where instance <> ''
) i
left join lateral (
    select * from lsndp_private.arrivals a
    where a.instance = i.instance and not a.trial and a.feed_id is not null
    order by arrived_at desc, arrival_id desc limit 1
) good on true
left join lateral (
    select * from lsndp_private.arrivals a where a.instance = i.instance and not a.trial
    order by arrived_at desc, arrival_id desc limit 1
) last on true
left join lsndp_private.in_service s on s.instance = i.instance
left join lsndp_private.designs d on d.design_id = s.design_id
left join lateral (
    select greatest(decided_at, holds_from) as since from lsndp_private.decisions c
    where c.instance = i.instance and c.action in ('approved', 'rejected', 'rolled back')
        and coalesce(holds_from <= current_date, true)
    order by 1 desc limit 1
) e on true
left join lsndp_private.proposals p on p.instance = i.instance and p.status = 'pending'
left join lateral (
    select * from lsndp_private.failures f where f.instance in (i.instance, '')
    order by succeeded_since, failed_at desc limit 1
) f on true;
