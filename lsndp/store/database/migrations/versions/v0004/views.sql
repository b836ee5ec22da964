-- The views are replaced in place, so that users' own views on them and their grants stay. A new
-- column takes no name that a view already has, which would make a user's join ambiguous.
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
    r.parameters, d.carbon_usd, d.lay_up_usd, d.co2_tonnes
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
    s.stated_hours, s.start_hour
from lsndp_private.services s;

create or replace view lsndp_private.part_legs as
select
    design_id, service, c.call as leg, c.port as origin, c.next_port as destination, c.via,
    c.distance_nm, c.load_ffe, s.capacity_ffe, c.shadow_price_usd, c.hours, c.leg_speed_knots
from lsndp_private.services s
join lsndp_private.calls c using (design_id, service);

create or replace view lsndp_private.part_rejected as
select
    design_id, demand, origin, destination, offered_ffe, rejected_ffe, revenue_usd_per_ffe,
    rejection_reason, best_transit_days, transit_limit_days as limit_days
from lsndp_private.demands
where rejection_reason is not null;

create or replace view lsndp_private.part_paths as
select
    design_id, demand, p.path, d.origin, d.destination, p.ffe, p.services, p.board_calls,
    p.alight_calls, p.transshipment_ports, p.transit_days, d.transit_limit_days, p.late,
    p.wait_hours
from lsndp_private.paths p
join lsndp_private.demands d using (design_id, demand);

create or replace view lsndp_private.part_fleet as table lsndp_private.fleet;
create view lsndp_private.part_timetable as table lsndp_private.timetable;
