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
    scenario jsonb not null,
    what_if boolean not null,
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
    changes integer,
    locked text[],
    late_share double precision not null,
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

create table lsndp_private.changes (
    design_id bigint references lsndp_private.designs on delete cascade,
    change integer,
    forced boolean not null,
    description text not null,
    primary key (design_id, change)
);

create table lsndp_private.ports (
    design_id bigint references lsndp_private.designs on delete cascade,
    port text,
    name text not null,
    region text not null,
    longitude double precision not null,
    latitude double precision not null,
    primary key (design_id, port)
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
    worth_usd double precision,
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
    shadow_price_usd double precision not null,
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
    transit_limit_days double precision,
    rejection_reason text,
    primary key (design_id, demand)
);

create table lsndp_private.paths (
    design_id bigint,
    demand integer,
    path integer,
    ffe double precision not null,
    transit_days double precision not null,
    services integer[] not null,
    board_calls integer[] not null,
    alight_calls integer[] not null,
    transshipment_ports text[] not null,
    primary key (design_id, demand, path),
    foreign key (design_id, demand) references lsndp_private.demands on delete cascade
);
