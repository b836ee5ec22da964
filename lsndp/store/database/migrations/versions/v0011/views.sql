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
        as earned_weeks,
    d.empty_lifts_usd, d.imbalance_usd, d.partners_usd
from lsndp_private.designs d
join lsndp_private.runs r on r.run_id = d.run_id
join lsndp_private.arrivals a on a.arrival_id = r.arrival_id
join lsndp_private.feeds f on f.feed_id = a.feed_id
left join lsndp_private.models m on m.model_id = d.model_id;

create or replace view current_designs as
select h.* from lsndp_private.in_service join design_history h using (design_id);

create or replace view lsndp_private.part_services as
select
    s.design_id, s.service, s.vessel_class, s.vessels, s.speed_knots,
    array(
        select c.port from lsndp_private.calls c
        where (c.design_id, c.service) = (s.design_id, s.service) order by c.call
    ) as calls,
    s.capacity_ffe, s.distance_nm, s.charter_usd, s.sailing_fuel_usd, s.idle_fuel_usd,
    s.port_calls_usd, s.canal_fees_usd, s.worth_usd, s.service_name, s.carbon_usd, s.co2_tonnes,
    s.stated_hours, s.start_hour, s.worth_cash_usd, s.stated_stays, s.partner, s.partners_usd
from lsndp_private.services s;

create or replace view lsndp_private.part_legs as
select
    design_id, service, c.call as leg, c.port as origin, c.next_port as destination, c.via,
    c.distance_nm, c.load_ffe, c.capacity_ffe, c.shadow_price_usd, c.hours, c.leg_speed_knots,
    s.service_name, c.shadow_price_cash_usd, c.stay_hours, c.empty_ffe, c.reefer_ffe,
    c.plug_limit_ffe, c.plug_price_usd, c.plug_price_cash_usd, c.moves_ffe, c.move_limit_ffe,
    c.move_price_usd, c.move_price_cash_usd
from lsndp_private.services s
join lsndp_private.calls c using (design_id, service);

create or replace view lsndp_private.part_cargo as
select
    design_id, demand, origin, destination, offered_ffe, carried_ffe, rejected_ffe,
    revenue_usd_per_ffe, transit_limit_days,
    customer, reefer, rejection_usd_per_ffe, max_transshipments
from lsndp_private.demands;

create or replace view lsndp_private.part_rejected as
select
    design_id, demand, origin, destination, offered_ffe, rejected_ffe, revenue_usd_per_ffe,
    rejection_reason, best_transit_days, transit_limit_days as limit_days,
    customer, reefer, rejection_usd_per_ffe, max_transshipments
from lsndp_private.demands
where rejection_reason is not null;

create or replace view lsndp_private.part_paths as
select
    design_id, demand, p.path, d.origin, d.destination, p.ffe, p.services, p.board_calls,
    p.alight_calls, p.transshipment_ports, p.transit_days, d.transit_limit_days, p.late,
    p.wait_hours,
    array(
        select s.service_name
        from unnest(p.services) with ordinality as ride (service, number)
        join lsndp_private.services s on (s.design_id, s.service) = (p.design_id, ride.service)
        order by ride.number
    ) as service_names,
    customer, reefer, rejection_usd_per_ffe, max_transshipments
from lsndp_private.paths p
join lsndp_private.demands d using (design_id, demand);

create view lsndp_private.part_margins as
select
    design_id, demand, origin, destination, customer, reefer, offered_ffe, carried_ffe,
    revenue_usd_per_ffe, margin_usd_per_ffe, box_usd_per_ffe, net_margin_usd_per_ffe,
    net_margin_cash_usd_per_ffe
from lsndp_private.margins
join lsndp_private.demands using (design_id, demand);
