-- An earlier release did not record the folder, so the first to use an instance's name takes it.
create table lsndp_private.instances (
    instance text primary key,
    folder bytea
);

alter table lsndp_private.runs add column files jsonb;

alter table lsndp_private.arrivals
    add column decimal_mark text check (decimal_mark in ('point', 'comma')),
    add column mark_known boolean not null default false,
    add column own_seen_md5 text;

update lsndp_private.arrivals a set own_seen_md5 = (
    select own.own_md5 from lsndp_private.arrivals own
    where own.instance = a.instance and own.own_md5 is not null
        and (own.arrived_at, own.arrival_id) <= (a.arrived_at, a.arrival_id)
    order by own.arrived_at desc, own.arrival_id desc limit 1
);

create or replace view feed_history as
select
    a.instance, a.arrival_id, a.file_name as feed_file, a.arrived_at, a.status,
    f.md5 as feed_md5, a.lanes, a.ffe as offered_ffe, a.drift, a.problems, a.quarantine_folder,
    a.decimal_mark
from lsndp_private.arrivals a
left join lsndp_private.feeds f using (feed_id);

comment on column feed_history.decimal_mark is
    'The decimal mark that the feed is read with: point or comma. Null if none was given.';
