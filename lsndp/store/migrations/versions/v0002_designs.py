"""Runs with their feeds, models and designs, and the first views."""

from alembic import op

revision = "0002"
down_revision = None

_TABLES = """
create table lsndp_private.feeds (
    feed_id bigint generated always as identity primary key,
    instance text not null,
    md5 text not null,
    unique (instance, md5)
);

create table lsndp_private.arrivals (
    arrival_id bigint generated always as identity primary key,
    instance text not null,
    arrival_key text not null,
    sweep_key text,
    file_name text not null,
    arrived_at timestamptz not null,
    status text not null,
    feed_id bigint references lsndp_private.feeds,
    own_md5 text,
    lanes integer,
    ffe double precision,
    problems text[] not null,
    quarantine_folder text,
    announced_by text,
    drift double precision,
    unique (instance, arrival_key),
    check ((feed_id is not null) = (status in ('valid', 'accepted', 'repeated')))
);
create index on lsndp_private.arrivals (instance, arrived_at);

create table lsndp_private.runs (
    run_id bigint generated always as identity primary key,
    instance text not null,
    run_key text not null,
    reason text not null,
    rules text not null,
    capacity_case text not null,
    seed bigint not null,
    arrival_id bigint not null references lsndp_private.arrivals,
    instance_md5 text not null,
    started_at timestamptz not null default now(),
    unique (instance, run_key)
);

create table lsndp_private.models (
    model_id bigint generated always as identity primary key,
    run_id bigint not null unique references lsndp_private.runs,
    md5 text not null,
    parent_md5 text,
    trained_at timestamptz not null default now()
);

create table lsndp_private.designs (
    design_id bigint generated always as identity primary key,
    run_id bigint not null unique references lsndp_private.runs,
    model_id bigint references lsndp_private.models,
    previous_design_id bigint references lsndp_private.designs on delete set null,
    source text not null,
    origin text,
    kept boolean not null,
    previous_profit_usd double precision,
    best_found_profit_usd double precision,
    policy_profit_usd double precision,
    search_iterations bigint not null,
    design_seconds double precision not null,
    became_current boolean not null,
    published_at timestamptz not null default now(),
    bunker_usd_per_tonne double precision not null,
    rejection_usd_per_ffe double precision not null,
    call_hours double precision not null,
    profit_usd double precision not null,
    revenue_usd double precision not null,
    handling_usd double precision not null,
    penalty_usd double precision not null,
    charter_usd double precision not null,
    sailing_fuel_usd double precision not null,
    idle_fuel_usd double precision not null,
    port_calls_usd double precision not null,
    canal_fees_usd double precision not null,
    spare_vessel_income_usd double precision not null,
    carried_ffe double precision not null,
    rejected_ffe double precision not null
);

create table lsndp_private.in_service (
    instance text primary key,
    design_id bigint not null references lsndp_private.designs
);

create table lsndp_private.fleet (
    design_id bigint references lsndp_private.designs on delete cascade,
    vessel_class text,
    available integer not null,
    used double precision not null,
    primary key (design_id, vessel_class)
);

create table lsndp_private.services (
    design_id bigint references lsndp_private.designs on delete cascade,
    service integer,
    vessel_class text not null,
    capacity_ffe double precision not null,
    vessels double precision not null,
    speed_knots double precision not null,
    distance_nm double precision not null,
    charter_usd double precision not null,
    sailing_fuel_usd double precision not null,
    idle_fuel_usd double precision not null,
    port_calls_usd double precision not null,
    canal_fees_usd double precision not null,
    primary key (design_id, service)
);

create table lsndp_private.calls (
    design_id bigint,
    service integer,
    call integer,
    port text not null,
    next_port text not null,
    via text not null,
    distance_nm double precision not null,
    load_ffe double precision not null,
    primary key (design_id, service, call),
    foreign key (design_id, service) references lsndp_private.services on delete cascade
);

create table lsndp_private.demands (
    design_id bigint references lsndp_private.designs on delete cascade,
    demand integer,
    origin text not null,
    destination text not null,
    offered_ffe double precision not null,
    revenue_usd_per_ffe double precision not null,
    carried_ffe double precision not null,
    rejected_ffe double precision not null,
    primary key (design_id, demand)
);

create table lsndp_private.rides (
    design_id bigint,
    demand integer,
    path integer,
    ride integer,
    service integer not null,
    board_call integer not null,
    alight_call integer not null,
    ffe double precision not null,
    primary key (design_id, demand, path, ride),
    foreign key (design_id, demand) references lsndp_private.demands on delete cascade
);
"""

_VIEWS = """
create view design_history as
select
    r.instance, d.design_id, d.profit_usd, r.rules, r.capacity_case, d.source, d.origin,
    d.published_at, d.became_current, d.previous_design_id, d.carried_ffe, d.rejected_ffe,
    d.revenue_usd, d.handling_usd, d.penalty_usd, d.charter_usd, d.sailing_fuel_usd,
    d.idle_fuel_usd, d.port_calls_usd, d.canal_fees_usd, d.spare_vessel_income_usd,
    d.policy_profit_usd, r.seed, a.file_name as feed_file, a.arrived_at as feed_read_at,
    f.md5 as feed_md5, m.md5 as model_md5, m.parent_md5 as parent_model_md5, r.instance_md5,
    r.reason, d.kept, d.previous_profit_usd, d.best_found_profit_usd, r.arrival_id
from lsndp_private.designs d
join lsndp_private.runs r on r.run_id = d.run_id
join lsndp_private.arrivals a on a.arrival_id = r.arrival_id
join lsndp_private.feeds f on f.feed_id = a.feed_id
left join lsndp_private.models m on m.model_id = d.model_id;

create view feed_history as
select
    a.instance, a.arrival_id, a.file_name as feed_file, a.arrived_at, a.status,
    f.md5 as feed_md5, a.lanes, a.ffe as offered_ffe, a.drift, a.problems, a.quarantine_folder
from lsndp_private.arrivals a
left join lsndp_private.feeds f using (feed_id);

create view model_history as
select
    r.instance, m.model_id, m.md5 as model_md5, m.parent_md5 as parent_model_md5,
    m.md5 is distinct from m.parent_md5 as promoted, m.trained_at, r.rules, r.arrival_id
from lsndp_private.models m
join lsndp_private.runs r using (run_id);

create view current_designs as
select h.* from lsndp_private.in_service join design_history h using (design_id);

create view current_services as
select
    i.instance, s.design_id, s.service, s.vessel_class, s.vessels, s.speed_knots,
    array(
        select c.port from lsndp_private.calls c
        where (c.design_id, c.service) = (s.design_id, s.service) order by c.call
    ) as calls,
    s.capacity_ffe, s.distance_nm, s.charter_usd, s.sailing_fuel_usd, s.idle_fuel_usd,
    s.port_calls_usd, s.canal_fees_usd
from lsndp_private.in_service i
join lsndp_private.services s using (design_id);

create view current_legs as
select
    i.instance, design_id, service, c.call as leg, c.port as origin, c.next_port as destination,
    c.via, c.distance_nm, c.load_ffe, s.capacity_ffe
from lsndp_private.in_service i
join lsndp_private.services s using (design_id)
join lsndp_private.calls c using (design_id, service);

create view current_cargo as
select
    i.instance, design_id, d.demand, d.origin, d.destination, d.offered_ffe, d.carried_ffe,
    d.rejected_ffe, d.revenue_usd_per_ffe
from lsndp_private.in_service i
join lsndp_private.demands d using (design_id);

comment on view design_history is 'Every design published. Money is USD per week.';
comment on view feed_history is 'Every feed that arrived, and what became of it.';
comment on view model_history is 'Every training run, and whether its model was promoted.';
comment on view current_designs is 'The design in service, one row per instance.';
comment on view current_services is 'The weekly services of each current design.';
comment on view current_legs is 'The legs of each current design. Loads are FFE per week.';
comment on view current_cargo is 'Each demand under each current design, in FFE per week.';
"""


def upgrade() -> None:
    op.execute(_TABLES)
    op.execute(_VIEWS)
