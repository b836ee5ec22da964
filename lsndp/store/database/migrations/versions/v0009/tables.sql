-- A design may have several entries. An instance's last entry is the design in service.
create table lsndp_private.in_service_log (
    entry_id bigint generated always as identity primary key,
    instance text not null,
    design_id bigint not null references lsndp_private.designs on delete cascade,
    decision text not null,
    decided_by text,
    decided_at timestamptz not null default clock_timestamp(),
    note text
);
create index on lsndp_private.in_service_log (instance, entry_id);
create index on lsndp_private.in_service_log (design_id);

-- Who typed a command was not recorded.
insert into lsndp_private.in_service_log (instance, design_id, decision, decided_by, decided_at)
select
    r.instance, d.design_id,
    case when d.source = 'loaded' then 'loaded' when d.kept then 'kept' else 'designed' end,
    case when r.reason <> 'command' then r.run_key end, d.published_at
from lsndp_private.designs d join lsndp_private.runs r using (run_id)
where d.became_current order by d.design_id;

alter table lsndp_private.in_service rename to was_in_service;

create view lsndp_private.in_service as
select distinct on (instance) instance, design_id
from lsndp_private.in_service_log order by instance, entry_id desc;

-- terms is null for the run of an earlier release.
alter table lsndp_private.runs
    add column trial boolean not null default false,
    add column started_by text,
    add column terms jsonb,
    add column usual_parameters jsonb;

alter table lsndp_private.designs add column followed_locks jsonb;

alter table lsndp_private.services add column worth_cash_usd double precision;
alter table lsndp_private.service_accounts add column worth_cash_usd double precision;
alter table lsndp_private.calls add column shadow_price_cash_usd double precision;

create temporary view all_cash as
select design_id from lsndp_private.designs join lsndp_private.runs using (run_id)
where (parameters ->> 'rejection_usd_per_ffe')::double precision = 0;

update lsndp_private.services set worth_cash_usd = worth_usd where design_id in (table all_cash);
update lsndp_private.service_accounts set worth_cash_usd = worth_usd
where design_id in (table all_cash);
update lsndp_private.calls set shadow_price_cash_usd = shadow_price_usd
where design_id in (table all_cash);

drop view all_cash;
