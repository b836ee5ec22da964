-- Earlier designs had none of the optional rules on cargo, which the defaults say.
alter table lsndp_private.designs
    add column empty_lifts_usd double precision not null default 0,
    add column imbalance_usd double precision not null default 0,
    add column partners_usd double precision not null default 0;

alter table lsndp_private.service_accounts
    add column empty_lifts_usd double precision not null default 0,
    add column imbalance_usd double precision not null default 0,
    add column partners_usd double precision not null default 0;

alter table lsndp_private.services
    alter column vessel_class drop not null,
    add column stated_stays double precision[],
    add column partner boolean not null default false,
    add column partners_usd double precision not null default 0,
    add check (partner = (vessel_class is null));

alter table lsndp_private.calls
    add column capacity_ffe double precision,
    add column stay_hours double precision,
    add column empty_ffe double precision not null default 0,
    add column reefer_ffe double precision not null default 0,
    add column plug_limit_ffe double precision,
    add column plug_price_usd double precision,
    add column plug_price_cash_usd double precision,
    add column moves_ffe double precision not null default 0,
    add column move_limit_ffe double precision,
    add column move_price_usd double precision,
    add column move_price_cash_usd double precision;

alter table lsndp_private.demands
    add column customer text,
    add column reefer boolean not null default false,
    add column rejection_usd_per_ffe double precision,
    add column max_transshipments integer;

update lsndp_private.demands c
set rejection_usd_per_ffe = (r.parameters ->> 'rejection_usd_per_ffe')::double precision
from lsndp_private.designs d join lsndp_private.runs r using (run_id)
where d.design_id = c.design_id;

update lsndp_private.calls c set capacity_ffe = s.capacity_ffe
from lsndp_private.services s where (s.design_id, s.service) = (c.design_id, c.service);

alter table lsndp_private.calls alter column capacity_ffe set not null;

-- The ports' own stays were not stored, so only a timetable tells an earlier design's.
update lsndp_private.calls c set stay_hours = t.departure_hour - t.arrival_hour
from lsndp_private.timetable t
where (t.design_id, t.service, t.call) = (c.design_id, c.service, c.call);

update lsndp_private.calls c set moves_ffe = moved.ffe
from (
    select design_id, ride.service, ride.call, sum(ffe) as ffe
    from lsndp_private.paths,
        unnest(services || services, board_calls || alight_calls) as ride (service, call)
    group by 1, 2, 3
) moved
where (moved.design_id, moved.service, moved.call) = (c.design_id, c.service, c.call);

-- A name is in no key, since it may be longer than an index allows.
create table lsndp_private.customers (
    design_id bigint not null references lsndp_private.designs on delete cascade,
    customer text,
    offered_ffe double precision not null,
    carried_ffe double precision not null,
    rejected_ffe double precision not null,
    carried_share double precision,
    revenue_usd double precision not null,
    penalty_usd double precision not null
);
create index on lsndp_private.customers (design_id);

create table lsndp_private.empties (
    design_id bigint references lsndp_private.designs on delete cascade,
    ride integer,
    service integer not null,
    service_name text,
    board_call integer not null,
    alight_call integer not null,
    origin text not null,
    destination text not null,
    empty_ffe double precision not null,
    empty_lifts_usd double precision not null,
    primary key (design_id, ride)
);

create table lsndp_private.boxes (
    design_id bigint references lsndp_private.designs on delete cascade,
    port text,
    laden_in_ffe double precision not null,
    laden_out_ffe double precision not null,
    empty_in_ffe double precision not null,
    empty_out_ffe double precision not null,
    surplus_ffe double precision not null,
    imbalance_usd double precision not null,
    box_value_usd double precision not null,
    box_value_cash_usd double precision,
    primary key (design_id, port)
);

create table lsndp_private.margins (
    design_id bigint,
    demand integer,
    margin_usd_per_ffe double precision not null,
    box_usd_per_ffe double precision not null,
    net_margin_usd_per_ffe double precision not null,
    net_margin_cash_usd_per_ffe double precision,
    primary key (design_id, demand),
    foreign key (design_id, demand) references lsndp_private.demands on delete cascade
);
