-- Earlier designs had no carbon price, owned vessels, names or timetables.
alter table lsndp_private.designs
    add column carbon_usd double precision not null default 0,
    add column lay_up_usd double precision not null default 0,
    add column co2_tonnes double precision;

alter table lsndp_private.services
    add column service_name text,
    add column carbon_usd double precision not null default 0,
    add column co2_tonnes double precision,
    add column stated_hours double precision[],
    add column start_hour double precision;

alter table lsndp_private.calls
    add column hours double precision,
    add column leg_speed_knots double precision;

alter table lsndp_private.paths add column late boolean, add column wait_hours double precision[];
alter table lsndp_private.demands add column best_transit_days double precision;
alter table lsndp_private.fleet add column owned integer not null default 0;

create table lsndp_private.timetable (
    design_id bigint,
    service integer,
    call integer,
    port text not null,
    arrival_day integer not null,
    arrival_weekday text not null,
    arrival_time text not null,
    departure_day integer not null,
    departure_weekday text not null,
    departure_time text not null,
    arrival_hour integer not null,
    departure_hour integer not null,
    primary key (design_id, service, call),
    foreign key (design_id, service) references lsndp_private.services on delete cascade
);

-- The tonnes of fuel follow from its cost, unless it was free.
create temporary view co2_per_usd as
select
    design_id,
    coalesce((parameters ->> 'co2_tonnes_per_tonne')::double precision, 3.114)
        / nullif((parameters ->> 'bunker_usd_per_tonne')::double precision, 0) as tonnes
from lsndp_private.designs join lsndp_private.runs using (run_id);

update lsndp_private.designs d set co2_tonnes = (d.sailing_fuel_usd + d.idle_fuel_usd) * c.tonnes
from co2_per_usd c where c.design_id = d.design_id;

update lsndp_private.services s set co2_tonnes = (s.sailing_fuel_usd + s.idle_fuel_usd) * c.tonnes
from co2_per_usd c where c.design_id = s.design_id;

drop view co2_per_usd;

-- Every leg was sailed at its service's speed, and every transshipment took 48 hours.
update lsndp_private.calls c
set leg_speed_knots = s.speed_knots, hours = c.distance_nm / nullif(s.speed_knots, 0)
from lsndp_private.services s where (s.design_id, s.service) = (c.design_id, c.service);

update lsndp_private.paths p set
    wait_hours = array_fill(48::double precision, array[cardinality(p.transshipment_ports)]),
    late = coalesce(24 * p.transit_days > 24 * d.transit_limit_days + 1e-6, false)
from lsndp_private.demands d where (d.design_id, d.demand) = (p.design_id, p.demand);

alter table lsndp_private.paths alter column late set not null, alter column wait_hours set not null;

-- A path within the tolerance of its limit used to count as late.
update lsndp_private.designs d set late_share = least(1, shares.late_ffe / d.carried_ffe)
from (
    select design_id, coalesce(sum(ffe) filter (where late), 0) as late_ffe
    from lsndp_private.paths join lsndp_private.demands using (design_id, demand)
    group by design_id
    having bool_or(not late and transit_days > transit_limit_days)
) shares
where shares.design_id = d.design_id and d.carried_ffe > 0;
