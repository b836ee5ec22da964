-- A feed that is already stored gets its table, findings and revenue when it is first used.
alter table lsndp_private.arrivals
    add column table_md5 text,
    add column findings text[] not null default '{}',
    add column offered_usd double precision,
    add column held_md5s text[] not null default '{}',
    add column accepted_at timestamptz,
    add column trial boolean not null default false,
    drop constraint arrivals_check,
    add check ((feed_id is not null) = (status in ('valid', 'accepted', 'repeated', 'trial')));

create or replace view feed_history as
select
    a.instance, a.arrival_id, a.file_name as feed_file, a.arrived_at, a.status,
    f.md5 as feed_md5, a.lanes, a.ffe as offered_ffe, a.drift, a.problems, a.quarantine_folder,
    a.decimal_mark, a.offered_usd, a.trial, a.accepted_at, a.table_md5
from lsndp_private.arrivals a
left join lsndp_private.feeds f using (feed_id);

comment on column feed_history.status is
    'valid, repeated (the same as the newest feed), refused, flagged, accepted or trial.';
comment on column feed_history.offered_usd is
    'The revenue of all its cargo. USD per week. Null for an older feed until it is used again.';
comment on column feed_history.trial is
    'Whether it came with a trial run, and so never was the newest feed.';
comment on column feed_history.accepted_at is 'When it was accepted, if it was flagged.';
comment on column feed_history.table_md5 is 'The DVC hash of its parsed table, which runs read.';

create view feed_findings as
select a.instance, a.arrival_id, a.file_name as feed_file, f.number::integer, f.finding
from lsndp_private.arrivals a, unnest(a.findings) with ordinality f (finding, number);

comment on view feed_findings is 'What the reader noticed in each feed, short of an error.';
comment on column feed_findings.instance is 'The name of the instance.';
comment on column feed_findings.arrival_id is 'The feed, as in feed_history.';
comment on column feed_findings.feed_file is 'The name of its file.';
comment on column feed_findings.number is 'The place of the finding among those of the feed, from 1.';
comment on column feed_findings.finding is 'What was noticed, and on which line.';

create or replace view instance_status as
select
    i.instance, good.arrival_id, now() - good.arrived_at as feed_age,
    case when last.feed_id is null then last.arrival_id end as held_arrival_id,
    d.design_id, now() - d.published_at as design_age,
    f.failed_at, f.dag_run as failed_dag_run, f.task as failed_task, f.cause as failure,
    f.succeeded_since
from (
    select instance from lsndp_private.arrivals
    union select instance from lsndp_private.failures where instance <> ''
) i
left join lateral (
    select * from lsndp_private.arrivals a
    where a.instance = i.instance and not a.trial and a.feed_id is not null
    order by arrived_at desc, arrival_id desc limit 1
) good on true
left join lateral (
    select * from lsndp_private.arrivals a where a.instance = i.instance and not a.trial
    order by arrived_at desc, arrival_id desc limit 1
) last on true
left join lsndp_private.in_service s on s.instance = i.instance
left join lsndp_private.designs d on d.design_id = s.design_id
left join lateral (
    select * from lsndp_private.failures f where f.instance in (i.instance, '')
    order by succeeded_since, failed_at desc limit 1
) f on true;
