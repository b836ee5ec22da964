alter table lsndp_private.runs add column parameters jsonb;

-- A run that published has its design's values. Any other had the defaults, or its scenario's price.
update lsndp_private.runs r set parameters = coalesce(
    (
        select jsonb_build_object(
            'bunker_usd_per_tonne', d.bunker_usd_per_tonne,
            'rejection_usd_per_ffe', d.rejection_usd_per_ffe,
            'call_hours', d.call_hours
        )
        from lsndp_private.designs d where d.run_id = r.run_id
    ),
    jsonb_build_object(
        'bunker_usd_per_tonne', coalesce(r.scenario -> 'bunker_usd_per_tonne', '600'),
        'rejection_usd_per_ffe', 1000,
        'call_hours', 24
    )
);

alter table lsndp_private.runs alter column parameters set not null;

-- The views are replaced in place, so that users' own views on them and their grants stay.
create or replace view design_history as
select
    r.instance, d.design_id, d.profit_usd, r.rules, r.capacity_case, d.source, d.origin,
    d.published_at, d.became_current, d.previous_design_id, d.carried_ffe, d.rejected_ffe,
    d.revenue_usd, d.handling_usd, d.penalty_usd, d.charter_usd, d.sailing_fuel_usd,
    d.idle_fuel_usd, d.port_calls_usd, d.canal_fees_usd, d.spare_vessel_income_usd,
    d.policy_profit_usd, r.seed, a.file_name as feed_file, a.arrived_at as feed_read_at,
    f.md5 as feed_md5, m.md5 as model_md5, m.parent_md5 as parent_model_md5, r.instance_md5,
    r.reason, d.kept, d.previous_profit_usd, d.best_found_profit_usd, r.arrival_id, r.scenario,
    r.what_if, d.changes, d.late_share,
    (r.parameters ->> 'bunker_usd_per_tonne')::double precision as bunker_usd_per_tonne,
    r.parameters
from lsndp_private.designs d
join lsndp_private.runs r on r.run_id = d.run_id
join lsndp_private.arrivals a on a.arrival_id = r.arrival_id
join lsndp_private.feeds f on f.feed_id = a.feed_id
left join lsndp_private.models m on m.model_id = d.model_id;

create or replace view current_designs as
select h.* from lsndp_private.in_service join design_history h using (design_id);

create or replace view design_lineage as
select
    instance, design_id, published_at, reason, source, origin, previous_design_id, arrival_id,
    feed_file, feed_md5, instance_md5, model_md5, parent_model_md5, rules, capacity_case, scenario,
    seed, parameters
from design_history;

create or replace view model_history as
select
    r.instance, m.model_id, m.md5 as model_md5, m.parent_md5 as parent_model_md5,
    m.md5 is distinct from m.parent_md5 as promoted, m.trained_at, r.rules, r.arrival_id,
    r.parameters
from lsndp_private.models m
join lsndp_private.runs r using (run_id);

alter table lsndp_private.designs
    drop column bunker_usd_per_tonne,
    drop column rejection_usd_per_ffe,
    drop column call_hours;
