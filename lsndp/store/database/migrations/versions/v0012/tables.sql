-- These are null where delays are off, as they were for every earlier design.
alter table lsndp_private.designs
    add column expected_profit_usd double precision,
    add column recovery_fuel_usd double precision,
    add column lateness_usd double precision,
    add column arrivals_on_time double precision,
    add column cargo_on_time double precision,
    add column previous_expected_profit_usd double precision,
    add column undisrupted_expected_profit_usd double precision;

create table lsndp_private.service_delays (
    design_id bigint references lsndp_private.designs on delete cascade,
    service integer,
    service_name text,
    arrivals_on_time double precision,
    arrival_late_hours double precision,
    buffer_hours double precision,
    recovery_fuel_usd double precision not null,
    cargo_on_time double precision,
    lateness_usd double precision not null,
    primary key (design_id, service)
);

create table lsndp_private.call_delays (
    design_id bigint references lsndp_private.designs on delete cascade,
    service integer,
    service_name text,
    call integer,
    port text not null,
    arrivals_on_time double precision not null,
    arrival_late_hours double precision not null,
    buffer_hours double precision not null,
    recovery_fuel_usd double precision not null,
    primary key (design_id, service, call)
);

create table lsndp_private.lane_delays (
    design_id bigint references lsndp_private.designs on delete cascade,
    origin text,
    destination text,
    carried_ffe double precision not null,
    cargo_on_time double precision not null,
    cargo_late_hours double precision not null,
    lateness_usd double precision not null,
    primary key (design_id, origin, destination)
);

create table lsndp_private.connections (
    design_id bigint references lsndp_private.designs on delete cascade,
    connection integer,
    port text not null,
    from_service integer not null,
    from_call integer not null,
    to_service integer not null,
    to_call integer not null,
    ffe double precision not null,
    spare_hours double precision not null,
    missed_share double precision not null,
    missed_ffe double precision not null,
    primary key (design_id, connection)
);
