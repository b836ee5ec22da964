-- A week is stored as its Monday. A feed with no column of weeks has none.
alter table lsndp_private.arrivals
    add column weeks date[] not null default '{}',
    add column new_level boolean not null default false,
    add column drift_beyond_noise double precision,
    add column shocked_at timestamptz;

alter table lsndp_private.runs
    add column week date,
    add column new_level_week date,
    add column forecast text;

alter table lsndp_private.designs
    add column edits integer,
    add column replaced_network text,
    add column gain_usd double precision,
    add column gain_low_usd double precision,
    add column gain_high_usd double precision,
    add column gain_cash_usd double precision;

-- week is the last whose demand was known before the design sailed.
alter table lsndp_private.in_service_log
    add column week date,
    add column holds_from timestamptz;

create view lsndp_private.due_entries as
select * from lsndp_private.in_service_log where holds_from is null or holds_from <= now();

create or replace view lsndp_private.in_service as
select distinct on (instance) instance, design_id
from lsndp_private.due_entries order by instance, entry_id desc;

create table lsndp_private.earnings (
    design_id bigint references lsndp_private.designs on delete cascade,
    week date,
    arrival_id bigint not null,
    rows_md5 text not null,
    earned_usd double precision not null,
    earned_cash_usd double precision not null,
    primary key (design_id, week)
);

-- The run and the gains are those of its latest scoring.
create table lsndp_private.proposals (
    design_id bigint primary key references lsndp_private.designs on delete cascade,
    instance text not null,
    status text not null check (status in ('pending', 'approved', 'rejected', 'superseded')),
    run_id bigint references lsndp_private.runs on delete set null,
    scored_at timestamptz not null default now(),
    gain_usd double precision not null,
    gain_low_usd double precision not null,
    gain_high_usd double precision not null,
    gain_cash_usd double precision not null,
    report text,
    told boolean not null default false,
    asked_at timestamptz,
    asked_by text
);
create unique index on lsndp_private.proposals (instance) where status = 'pending';

create table lsndp_private.decisions (
    decision_id bigint generated always as identity primary key,
    instance text not null,
    design_id bigint not null references lsndp_private.designs on delete cascade,
    action text not null,
    decided_by text,
    decided_at timestamptz not null default clock_timestamp(),
    note text,
    holds_from date,
    week date
);
create index on lsndp_private.decisions (instance, decision_id);
create index on lsndp_private.decisions (design_id);
