-- All are null for a model that an earlier release trained.
alter table lsndp_private.models
    add column promoted boolean,
    add column algorithm text,
    add column device text,
    add column updates bigint,
    add column trial_gain_usd double precision,
    add column evidence double precision,
    add column evidence_shocks bigint;

create or replace view model_history as
select
    r.instance, m.model_id, m.md5 as model_md5, m.parent_md5 as parent_model_md5,
    coalesce(m.promoted, m.md5 is distinct from m.parent_md5) and not r.trial as promoted,
    m.trained_at, r.rules, r.arrival_id, r.parameters,
    m.algorithm, m.device, m.updates, m.trial_gain_usd, m.evidence, m.evidence_shocks
from lsndp_private.models m
join lsndp_private.runs r using (run_id);
