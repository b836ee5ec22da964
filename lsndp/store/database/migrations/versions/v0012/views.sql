-- With delays on, gains and costs are in expected profit. `late` is what delays cost at each stage.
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
    d.undisrupted_profit_usd - d.previous_profit_usd + (late.previous_usd - late.undisrupted_usd)
        as disruption_cost_usd,
    coalesce(d.gain_usd, d.profit_usd - d.previous_profit_usd + (late.previous_usd - late.usd))
        as gain_usd,
    d.undisrupted_profit_before_penalty_usd - d.previous_profit_before_penalty_usd
        + (late.previous_usd - late.undisrupted_usd) as disruption_cost_cash_usd,
    coalesce(
        d.gain_cash_usd,
        d.profit_usd + d.penalty_usd - d.previous_profit_before_penalty_usd
            + (late.previous_usd - late.usd)
    ) as gain_cash_usd,
    r.trial, d.gain_low_usd, d.gain_high_usd, d.edits, r.forecast,
    (select avg(e.earned_usd) from lsndp_private.earnings e where e.design_id = d.design_id)
        as earned_usd,
    (select avg(e.earned_cash_usd) from lsndp_private.earnings e where e.design_id = d.design_id)
        as earned_cash_usd,
    (select count(*)::integer from lsndp_private.earnings e where e.design_id = d.design_id)
        as earned_weeks,
    d.empty_lifts_usd, d.imbalance_usd, d.partners_usd,
    d.expected_profit_usd, d.recovery_fuel_usd, d.lateness_usd, d.arrivals_on_time, d.cargo_on_time,
    d.previous_expected_profit_usd, d.undisrupted_expected_profit_usd
from lsndp_private.designs d
cross join lateral (
    select
        coalesce(d.profit_usd - d.expected_profit_usd, 0) as usd,
        coalesce(d.previous_profit_usd - d.previous_expected_profit_usd, 0) as previous_usd,
        coalesce(d.undisrupted_profit_usd - d.undisrupted_expected_profit_usd, 0) as undisrupted_usd
) late
join lsndp_private.runs r on r.run_id = d.run_id
join lsndp_private.arrivals a on a.arrival_id = r.arrival_id
join lsndp_private.feeds f on f.feed_id = a.feed_id
left join lsndp_private.models m on m.model_id = d.model_id;

create or replace view current_designs as
select h.* from lsndp_private.in_service join design_history h using (design_id);

create or replace view current_scenarios as
select
    s.instance, s.name as scenario_name, s.design_id, h.published_at, h.scenario,
    h.previous_design_id, h.undisrupted_profit_usd, h.previous_profit_usd, h.profit_usd,
    h.disruption_cost_usd, h.gain_usd, h.changes, h.disruption_cost_cash_usd, h.gain_cash_usd,
    h.expected_profit_usd
from lsndp_private.standing_scenarios s
join design_history h using (design_id);
