alter table lsndp_private.designs
    add column previous_profit_before_penalty_usd double precision,
    add column undisrupted_profit_usd double precision,
    add column undisrupted_profit_before_penalty_usd double precision;

-- A design that was kept is the previous network itself.
update lsndp_private.designs set previous_profit_before_penalty_usd = profit_usd + penalty_usd
where kept and previous_profit_usd is not null;

-- Where a what-if had the data of the design before it, that design is its first figure.
update lsndp_private.designs d set
    undisrupted_profit_usd = p.profit_usd,
    undisrupted_profit_before_penalty_usd = p.profit_usd + p.penalty_usd
from lsndp_private.runs r, lsndp_private.designs p, lsndp_private.runs pr
where r.run_id = d.run_id and r.what_if and p.design_id = d.previous_design_id
    and pr.run_id = p.run_id
    and (r.instance_md5, r.rules, r.capacity_case) = (pr.instance_md5, pr.rules, pr.capacity_case);

create table lsndp_private.service_accounts (
    design_id bigint not null references lsndp_private.designs on delete cascade,
    service integer,
    service_name text,
    revenue_usd double precision,
    handling_usd double precision,
    charter_usd double precision not null,
    sailing_fuel_usd double precision not null,
    idle_fuel_usd double precision not null,
    port_calls_usd double precision not null,
    canal_fees_usd double precision not null,
    carbon_usd double precision not null,
    lay_up_usd double precision not null,
    spare_vessel_income_usd double precision not null,
    profit_before_penalty_usd double precision,
    penalty_usd double precision not null,
    profit_usd double precision,
    worth_usd double precision,
    unique (design_id, service)
);

-- The ports' handling prices were not stored, so an old service's share of the cargo is not known.
insert into lsndp_private.service_accounts
select
    design_id, service, service_name, null, null, charter_usd, sailing_fuel_usd, idle_fuel_usd,
    port_calls_usd, canal_fees_usd, carbon_usd, 0, 0, null, 0, null, worth_usd
from lsndp_private.services;

insert into lsndp_private.service_accounts
select
    design_id, null, null, 0, 0, 0, 0, 0, 0, 0, 0, lay_up_usd, spare_vessel_income_usd,
    spare_vessel_income_usd - lay_up_usd, penalty_usd,
    spare_vessel_income_usd - penalty_usd - lay_up_usd, null
from lsndp_private.designs;
