alter table lsndp_private.arrivals add column unheard_by text[] not null default '{}';

-- That of the search which found it. Null for an older design, which had the run's own.
alter table lsndp_private.designs add column seed bigint;

create table lsndp_private.candidates (
    run_id bigint references lsndp_private.runs on delete cascade,
    seed bigint,
    network text not null,
    provenance jsonb not null,
    primary key (run_id, seed)
);

create table lsndp_private.standing_scenarios (
    instance text,
    name text,
    design_id bigint not null references lsndp_private.designs,
    primary key (instance, name)
);

-- The last failure of each task. The instance is empty for a task that serves them all.
create table lsndp_private.failures (
    instance text,
    task text,
    dag_run text not null,
    cause text not null,
    failed_at timestamptz not null default now(),
    succeeded_since boolean not null default false,
    primary key (instance, task)
);
