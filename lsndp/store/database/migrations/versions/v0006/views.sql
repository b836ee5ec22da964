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

create or replace view current_designs as
select h.* from lsndp_private.in_service join design_history h using (design_id);

create view design_service_accounts as
select o.instance, a.*
from lsndp_private.owners o join lsndp_private.service_accounts a using (design_id);

create view current_service_accounts as
select o.instance, a.*
from lsndp_private.in_service o join lsndp_private.service_accounts a using (design_id);
