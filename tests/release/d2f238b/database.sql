SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE SCHEMA lsndp_private;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE lsndp_private.alembic_version (
    version_num character varying(32) NOT NULL
);

CREATE TABLE lsndp_private.arrivals (
    arrival_id bigint NOT NULL,
    instance text NOT NULL,
    arrival_key text NOT NULL,
    sweep_key text,
    file_name text NOT NULL,
    arrived_at timestamp with time zone NOT NULL,
    status text NOT NULL,
    feed_id bigint,
    own_md5 text,
    lanes integer,
    ffe double precision,
    problems text[] NOT NULL,
    quarantine_folder text,
    announced_by text,
    drift double precision,
    decimal_mark text,
    mark_known boolean DEFAULT false NOT NULL,
    own_seen_md5 text,
    unheard_by text[] DEFAULT '{}'::text[] NOT NULL,
    CONSTRAINT arrivals_check CHECK (((feed_id IS NOT NULL) = (status = ANY (ARRAY['valid'::text, 'accepted'::text, 'repeated'::text])))),
    CONSTRAINT arrivals_decimal_mark_check CHECK ((decimal_mark = ANY (ARRAY['point'::text, 'comma'::text])))
);

ALTER TABLE lsndp_private.arrivals ALTER COLUMN arrival_id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME lsndp_private.arrivals_arrival_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE lsndp_private.calls (
    design_id bigint NOT NULL,
    service integer NOT NULL,
    call integer NOT NULL,
    port text NOT NULL,
    next_port text NOT NULL,
    via text NOT NULL,
    distance_nm double precision NOT NULL,
    load_ffe double precision NOT NULL,
    shadow_price_usd double precision NOT NULL,
    hours double precision,
    leg_speed_knots double precision
);

CREATE TABLE lsndp_private.candidates (
    run_id bigint NOT NULL,
    seed bigint NOT NULL,
    network text NOT NULL,
    provenance jsonb NOT NULL
);

CREATE TABLE lsndp_private.changes (
    design_id bigint NOT NULL,
    change integer NOT NULL,
    forced boolean NOT NULL,
    description text NOT NULL
);

CREATE TABLE lsndp_private.demands (
    design_id bigint NOT NULL,
    demand integer NOT NULL,
    origin text NOT NULL,
    destination text NOT NULL,
    offered_ffe double precision NOT NULL,
    revenue_usd_per_ffe double precision NOT NULL,
    carried_ffe double precision NOT NULL,
    rejected_ffe double precision NOT NULL,
    transit_limit_days double precision,
    rejection_reason text,
    best_transit_days double precision
);

CREATE TABLE lsndp_private.designs (
    design_id bigint NOT NULL,
    run_id bigint NOT NULL,
    model_id bigint,
    previous_design_id bigint,
    source text NOT NULL,
    origin text,
    kept boolean NOT NULL,
    changes integer,
    locked text[],
    late_share double precision NOT NULL,
    previous_profit_usd double precision,
    best_found_profit_usd double precision,
    policy_profit_usd double precision,
    search_iterations bigint NOT NULL,
    design_seconds double precision NOT NULL,
    became_current boolean NOT NULL,
    published_at timestamp with time zone DEFAULT now() NOT NULL,
    profit_usd double precision NOT NULL,
    revenue_usd double precision NOT NULL,
    handling_usd double precision NOT NULL,
    penalty_usd double precision NOT NULL,
    charter_usd double precision NOT NULL,
    sailing_fuel_usd double precision NOT NULL,
    idle_fuel_usd double precision NOT NULL,
    port_calls_usd double precision NOT NULL,
    canal_fees_usd double precision NOT NULL,
    spare_vessel_income_usd double precision NOT NULL,
    carried_ffe double precision NOT NULL,
    rejected_ffe double precision NOT NULL,
    carbon_usd double precision DEFAULT 0 NOT NULL,
    lay_up_usd double precision DEFAULT 0 NOT NULL,
    co2_tonnes double precision,
    previous_profit_before_penalty_usd double precision,
    undisrupted_profit_usd double precision,
    undisrupted_profit_before_penalty_usd double precision,
    seed bigint
);

ALTER TABLE lsndp_private.designs ALTER COLUMN design_id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME lsndp_private.designs_design_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE lsndp_private.failures (
    instance text NOT NULL,
    task text NOT NULL,
    dag_run text NOT NULL,
    cause text NOT NULL,
    failed_at timestamp with time zone DEFAULT now() NOT NULL,
    succeeded_since boolean DEFAULT false NOT NULL
);

CREATE TABLE lsndp_private.feeds (
    feed_id bigint NOT NULL,
    instance text NOT NULL,
    md5 text NOT NULL
);

ALTER TABLE lsndp_private.feeds ALTER COLUMN feed_id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME lsndp_private.feeds_feed_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE lsndp_private.fleet (
    design_id bigint NOT NULL,
    vessel_class text NOT NULL,
    available integer NOT NULL,
    used double precision NOT NULL,
    owned integer DEFAULT 0 NOT NULL
);

CREATE TABLE lsndp_private.in_service (
    instance text NOT NULL,
    design_id bigint NOT NULL
);

CREATE TABLE lsndp_private.instances (
    instance text NOT NULL,
    folder bytea
);

CREATE TABLE lsndp_private.models (
    model_id bigint NOT NULL,
    run_id bigint NOT NULL,
    md5 text NOT NULL,
    parent_md5 text,
    trained_at timestamp with time zone DEFAULT now() NOT NULL
);

ALTER TABLE lsndp_private.models ALTER COLUMN model_id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME lsndp_private.models_model_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE lsndp_private.runs (
    run_id bigint NOT NULL,
    instance text NOT NULL,
    run_key text NOT NULL,
    reason text NOT NULL,
    rules text NOT NULL,
    capacity_case text NOT NULL,
    seed bigint NOT NULL,
    arrival_id bigint NOT NULL,
    instance_md5 text NOT NULL,
    scenario jsonb NOT NULL,
    what_if boolean NOT NULL,
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    parameters jsonb NOT NULL,
    files jsonb
);

CREATE VIEW lsndp_private.owners AS
 SELECT r.instance,
    d.design_id
   FROM (lsndp_private.designs d
     JOIN lsndp_private.runs r USING (run_id));

CREATE VIEW lsndp_private.part_cargo AS
 SELECT design_id,
    demand,
    origin,
    destination,
    offered_ffe,
    carried_ffe,
    rejected_ffe,
    revenue_usd_per_ffe,
    transit_limit_days
   FROM lsndp_private.demands;

CREATE VIEW lsndp_private.part_changes AS
 SELECT design_id,
    change,
    forced,
    description
   FROM lsndp_private.changes;

CREATE VIEW lsndp_private.part_fleet AS
 SELECT design_id,
    vessel_class,
    available,
    used,
    owned
   FROM lsndp_private.fleet;

CREATE TABLE lsndp_private.services (
    design_id bigint NOT NULL,
    service integer NOT NULL,
    vessel_class text NOT NULL,
    capacity_ffe double precision NOT NULL,
    vessels double precision NOT NULL,
    speed_knots double precision NOT NULL,
    distance_nm double precision NOT NULL,
    charter_usd double precision NOT NULL,
    sailing_fuel_usd double precision NOT NULL,
    idle_fuel_usd double precision NOT NULL,
    port_calls_usd double precision NOT NULL,
    canal_fees_usd double precision NOT NULL,
    worth_usd double precision,
    service_name text,
    carbon_usd double precision DEFAULT 0 NOT NULL,
    co2_tonnes double precision,
    stated_hours double precision[],
    start_hour double precision
);

CREATE VIEW lsndp_private.part_legs AS
 SELECT s.design_id,
    s.service,
    c.call AS leg,
    c.port AS origin,
    c.next_port AS destination,
    c.via,
    c.distance_nm,
    c.load_ffe,
    s.capacity_ffe,
    c.shadow_price_usd,
    c.hours,
    c.leg_speed_knots
   FROM (lsndp_private.services s
     JOIN lsndp_private.calls c USING (design_id, service));

CREATE TABLE lsndp_private.paths (
    design_id bigint NOT NULL,
    demand integer NOT NULL,
    path integer NOT NULL,
    ffe double precision NOT NULL,
    transit_days double precision NOT NULL,
    services integer[] NOT NULL,
    board_calls integer[] NOT NULL,
    alight_calls integer[] NOT NULL,
    transshipment_ports text[] NOT NULL,
    late boolean NOT NULL,
    wait_hours double precision[] NOT NULL
);

CREATE VIEW lsndp_private.part_paths AS
 SELECT p.design_id,
    p.demand,
    p.path,
    d.origin,
    d.destination,
    p.ffe,
    p.services,
    p.board_calls,
    p.alight_calls,
    p.transshipment_ports,
    p.transit_days,
    d.transit_limit_days,
    p.late,
    p.wait_hours
   FROM (lsndp_private.paths p
     JOIN lsndp_private.demands d USING (design_id, demand));

CREATE TABLE lsndp_private.ports (
    design_id bigint NOT NULL,
    port text NOT NULL,
    name text NOT NULL,
    region text NOT NULL,
    longitude double precision NOT NULL,
    latitude double precision NOT NULL
);

CREATE VIEW lsndp_private.part_ports AS
 SELECT design_id,
    port,
    name,
    region,
    longitude,
    latitude
   FROM lsndp_private.ports;

CREATE VIEW lsndp_private.part_rejected AS
 SELECT design_id,
    demand,
    origin,
    destination,
    offered_ffe,
    rejected_ffe,
    revenue_usd_per_ffe,
    rejection_reason,
    best_transit_days,
    transit_limit_days AS limit_days
   FROM lsndp_private.demands
  WHERE (rejection_reason IS NOT NULL);

CREATE VIEW lsndp_private.part_services AS
 SELECT design_id,
    service,
    vessel_class,
    vessels,
    speed_knots,
    ARRAY( SELECT c.port
           FROM lsndp_private.calls c
          WHERE ((c.design_id = s.design_id) AND (c.service = s.service))
          ORDER BY c.call) AS calls,
    capacity_ffe,
    distance_nm,
    charter_usd,
    sailing_fuel_usd,
    idle_fuel_usd,
    port_calls_usd,
    canal_fees_usd,
    worth_usd,
    service_name,
    carbon_usd,
    co2_tonnes,
    stated_hours,
    start_hour
   FROM lsndp_private.services s;

CREATE TABLE lsndp_private.timetable (
    design_id bigint NOT NULL,
    service integer NOT NULL,
    call integer NOT NULL,
    port text NOT NULL,
    arrival_day integer NOT NULL,
    arrival_weekday text NOT NULL,
    arrival_time text NOT NULL,
    departure_day integer NOT NULL,
    departure_weekday text NOT NULL,
    departure_time text NOT NULL,
    arrival_hour integer NOT NULL,
    departure_hour integer NOT NULL
);

CREATE VIEW lsndp_private.part_timetable AS
 SELECT design_id,
    service,
    call,
    port,
    arrival_day,
    arrival_weekday,
    arrival_time,
    departure_day,
    departure_weekday,
    departure_time,
    arrival_hour,
    departure_hour
   FROM lsndp_private.timetable;

ALTER TABLE lsndp_private.runs ALTER COLUMN run_id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME lsndp_private.runs_run_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE lsndp_private.service_accounts (
    design_id bigint NOT NULL,
    service integer,
    service_name text,
    revenue_usd double precision,
    handling_usd double precision,
    charter_usd double precision NOT NULL,
    sailing_fuel_usd double precision NOT NULL,
    idle_fuel_usd double precision NOT NULL,
    port_calls_usd double precision NOT NULL,
    canal_fees_usd double precision NOT NULL,
    carbon_usd double precision NOT NULL,
    lay_up_usd double precision NOT NULL,
    spare_vessel_income_usd double precision NOT NULL,
    profit_before_penalty_usd double precision,
    penalty_usd double precision NOT NULL,
    profit_usd double precision,
    worth_usd double precision
);

CREATE TABLE lsndp_private.standing_scenarios (
    instance text NOT NULL,
    name text NOT NULL,
    design_id bigint NOT NULL
);

CREATE VIEW public.current_cargo AS
 SELECT o.instance,
    p.design_id,
    p.demand,
    p.origin,
    p.destination,
    p.offered_ffe,
    p.carried_ffe,
    p.rejected_ffe,
    p.revenue_usd_per_ffe,
    p.transit_limit_days
   FROM (lsndp_private.in_service o
     JOIN lsndp_private.part_cargo p USING (design_id));

COMMENT ON VIEW public.current_cargo IS 'Each demand in the feed, for each current design.';

COMMENT ON COLUMN public.current_cargo.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_cargo.design_id IS 'The design.';

COMMENT ON COLUMN public.current_cargo.demand IS 'Numbered from 1, in the order of the feed.';

COMMENT ON COLUMN public.current_cargo.origin IS 'The code of the port where it begins.';

COMMENT ON COLUMN public.current_cargo.destination IS 'The code of the port where it ends.';

COMMENT ON COLUMN public.current_cargo.offered_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.current_cargo.carried_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.current_cargo.rejected_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.current_cargo.revenue_usd_per_ffe IS 'USD per FFE.';

COMMENT ON COLUMN public.current_cargo.transit_limit_days IS 'The feed''s limit. Only the timed and scheduled rules enforce it. Days.';

CREATE VIEW public.current_changes AS
 SELECT o.instance,
    p.design_id,
    p.change,
    p.forced,
    p.description
   FROM (lsndp_private.in_service o
     JOIN lsndp_private.part_changes p USING (design_id));

COMMENT ON VIEW public.current_changes IS 'The forced repairs and chosen changes, in words, for each current design.';

COMMENT ON COLUMN public.current_changes.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_changes.design_id IS 'The design.';

COMMENT ON COLUMN public.current_changes.change IS 'Numbered from 1 in each design.';

COMMENT ON COLUMN public.current_changes.forced IS 'True for a repair, false for a chosen change.';

COMMENT ON COLUMN public.current_changes.description IS 'One sentence. Old services have their numbers from before the change.';

CREATE VIEW public.design_history AS
 SELECT r.instance,
    d.design_id,
    d.profit_usd,
    r.rules,
    r.capacity_case,
    d.source,
    d.origin,
    d.published_at,
    d.became_current,
    d.previous_design_id,
    d.carried_ffe,
    d.rejected_ffe,
    d.revenue_usd,
    d.handling_usd,
    d.penalty_usd,
    d.charter_usd,
    d.sailing_fuel_usd,
    d.idle_fuel_usd,
    d.port_calls_usd,
    d.canal_fees_usd,
    d.spare_vessel_income_usd,
    d.policy_profit_usd,
    COALESCE(d.seed, r.seed) AS seed,
    a.file_name AS feed_file,
    a.arrived_at AS feed_read_at,
    f.md5 AS feed_md5,
    m.md5 AS model_md5,
    m.parent_md5 AS parent_model_md5,
    r.instance_md5,
    r.reason,
    d.kept,
    d.previous_profit_usd,
    d.best_found_profit_usd,
    r.arrival_id,
    r.scenario,
    r.what_if,
    d.changes,
    d.late_share,
    ((r.parameters ->> 'bunker_usd_per_tonne'::text))::double precision AS bunker_usd_per_tonne,
    r.parameters,
    d.carbon_usd,
    d.lay_up_usd,
    d.co2_tonnes,
    (d.profit_usd + d.penalty_usd) AS profit_before_penalty_usd,
    d.previous_profit_before_penalty_usd,
    d.undisrupted_profit_usd,
    d.undisrupted_profit_before_penalty_usd,
    (d.undisrupted_profit_usd - d.previous_profit_usd) AS disruption_cost_usd,
    (d.profit_usd - d.previous_profit_usd) AS gain_usd
   FROM ((((lsndp_private.designs d
     JOIN lsndp_private.runs r ON ((r.run_id = d.run_id)))
     JOIN lsndp_private.arrivals a ON ((a.arrival_id = r.arrival_id)))
     JOIN lsndp_private.feeds f ON ((f.feed_id = a.feed_id)))
     LEFT JOIN lsndp_private.models m ON ((m.model_id = d.model_id)));

COMMENT ON VIEW public.design_history IS 'Every design published, what-ifs too.';

COMMENT ON COLUMN public.design_history.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_history.design_id IS 'The design.';

COMMENT ON COLUMN public.design_history.profit_usd IS 'By the exact flow. USD per week.';

COMMENT ON COLUMN public.design_history.rules IS 'standard, relaxed, timed or scheduled.';

COMMENT ON COLUMN public.design_history.capacity_case IS 'base, low or high.';

COMMENT ON COLUMN public.design_history.source IS 'What made the network: search, policy, previous (the one in service) or loaded (a file).';

COMMENT ON COLUMN public.design_history.origin IS 'What the search started from: policy, previous, or null for nothing.';

COMMENT ON COLUMN public.design_history.published_at IS 'When it was published.';

COMMENT ON COLUMN public.design_history.became_current IS 'False for a what-if, and if a design for a later feed was already current.';

COMMENT ON COLUMN public.design_history.previous_design_id IS 'The design that was in service.';

COMMENT ON COLUMN public.design_history.carried_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.design_history.rejected_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.design_history.revenue_usd IS 'Income. USD per week.';

COMMENT ON COLUMN public.design_history.handling_usd IS 'Lifts and transshipments. USD per week.';

COMMENT ON COLUMN public.design_history.penalty_usd IS 'For rejected cargo. USD per week.';

COMMENT ON COLUMN public.design_history.charter_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_history.sailing_fuel_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_history.idle_fuel_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_history.port_calls_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_history.canal_fees_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_history.spare_vessel_income_usd IS 'Zero except under the relaxed rules. USD per week.';

COMMENT ON COLUMN public.design_history.policy_profit_usd IS 'What the policy''s best proposal earned before the search. USD per week.';

COMMENT ON COLUMN public.design_history.seed IS 'The random seed.';

COMMENT ON COLUMN public.design_history.feed_file IS 'The name under which the feed arrived.';

COMMENT ON COLUMN public.design_history.feed_read_at IS 'When the feed arrived.';

COMMENT ON COLUMN public.design_history.feed_md5 IS 'The DVC hash of the feed.';

COMMENT ON COLUMN public.design_history.model_md5 IS 'The DVC hash of the model.';

COMMENT ON COLUMN public.design_history.parent_model_md5 IS 'That of the model it was fine-tuned from; the same if that did no better.';

COMMENT ON COLUMN public.design_history.instance_md5 IS 'The DVC hash of the whole instance, before any scenario.';

COMMENT ON COLUMN public.design_history.reason IS 'What began the run: command, nightly, shock, burst or request.';

COMMENT ON COLUMN public.design_history.kept IS 'Whether the gain was too small to replace the network in service.';

COMMENT ON COLUMN public.design_history.previous_profit_usd IS 'What the network in service earns here, after any repair. USD per week.';

COMMENT ON COLUMN public.design_history.best_found_profit_usd IS 'What the run''s best network earns. USD per week.';

COMMENT ON COLUMN public.design_history.arrival_id IS 'One delivery of a feed.';

COMMENT ON COLUMN public.design_history.scenario IS 'The disruptions, with the keys of a scenario file.';

COMMENT ON COLUMN public.design_history.what_if IS 'Whether it was stored without being meant to become current.';

COMMENT ON COLUMN public.design_history.changes IS 'Services opened, closed or altered by choice: the larger of those new and those gone.';

COMMENT ON COLUMN public.design_history.late_share IS 'The share of the carried FFE that takes longer than its limit, from 0 to 1.';

COMMENT ON COLUMN public.design_history.bunker_usd_per_tonne IS 'The price of fuel. USD per tonne.';

COMMENT ON COLUMN public.design_history.parameters IS 'The value of each parameter, after any scenario. Its name gives its unit.';

COMMENT ON COLUMN public.design_history.carbon_usd IS 'The price of the CO2 emitted. USD per week.';

COMMENT ON COLUMN public.design_history.lay_up_usd IS 'The daily cost of owned vessels that do not sail. USD per week.';

COMMENT ON COLUMN public.design_history.co2_tonnes IS 'Tonnes per week. Null for an old design whose fuel was free.';

COMMENT ON COLUMN public.design_history.profit_before_penalty_usd IS 'The profit without the rejection penalty, which is not cash. USD per week.';

COMMENT ON COLUMN public.design_history.previous_profit_before_penalty_usd IS 'The same for previous_profit_usd. Null for an old design that was not kept. USD per week.';

COMMENT ON COLUMN public.design_history.undisrupted_profit_usd IS 'What the previous design''s network earns on this feed, under that design''s scenario and parameters. Only for a what-if or a new scenario. USD per week.';

COMMENT ON COLUMN public.design_history.undisrupted_profit_before_penalty_usd IS 'The same without the rejection penalty. USD per week.';

COMMENT ON COLUMN public.design_history.disruption_cost_usd IS 'undisrupted_profit_usd less previous_profit_usd: the loss if only the forced repairs are made. USD per week.';

COMMENT ON COLUMN public.design_history.gain_usd IS 'profit_usd less previous_profit_usd: what the chosen changes add. USD per week.';

CREATE VIEW public.current_designs AS
 SELECT h.instance,
    h.design_id,
    h.profit_usd,
    h.rules,
    h.capacity_case,
    h.source,
    h.origin,
    h.published_at,
    h.became_current,
    h.previous_design_id,
    h.carried_ffe,
    h.rejected_ffe,
    h.revenue_usd,
    h.handling_usd,
    h.penalty_usd,
    h.charter_usd,
    h.sailing_fuel_usd,
    h.idle_fuel_usd,
    h.port_calls_usd,
    h.canal_fees_usd,
    h.spare_vessel_income_usd,
    h.policy_profit_usd,
    h.seed,
    h.feed_file,
    h.feed_read_at,
    h.feed_md5,
    h.model_md5,
    h.parent_model_md5,
    h.instance_md5,
    h.reason,
    h.kept,
    h.previous_profit_usd,
    h.best_found_profit_usd,
    h.arrival_id,
    h.scenario,
    h.what_if,
    h.changes,
    h.late_share,
    h.bunker_usd_per_tonne,
    h.parameters,
    h.carbon_usd,
    h.lay_up_usd,
    h.co2_tonnes,
    h.profit_before_penalty_usd,
    h.previous_profit_before_penalty_usd,
    h.undisrupted_profit_usd,
    h.undisrupted_profit_before_penalty_usd,
    h.disruption_cost_usd,
    h.gain_usd
   FROM (lsndp_private.in_service
     JOIN public.design_history h USING (design_id));

COMMENT ON VIEW public.current_designs IS 'The design in service, one row per instance.';

COMMENT ON COLUMN public.current_designs.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_designs.design_id IS 'The design.';

COMMENT ON COLUMN public.current_designs.profit_usd IS 'By the exact flow. USD per week.';

COMMENT ON COLUMN public.current_designs.rules IS 'standard, relaxed, timed or scheduled.';

COMMENT ON COLUMN public.current_designs.capacity_case IS 'base, low or high.';

COMMENT ON COLUMN public.current_designs.source IS 'What made the network: search, policy, previous (the one in service) or loaded (a file).';

COMMENT ON COLUMN public.current_designs.origin IS 'What the search started from: policy, previous, or null for nothing.';

COMMENT ON COLUMN public.current_designs.published_at IS 'When it was published.';

COMMENT ON COLUMN public.current_designs.became_current IS 'False for a what-if, and if a design for a later feed was already current.';

COMMENT ON COLUMN public.current_designs.previous_design_id IS 'The design that was in service.';

COMMENT ON COLUMN public.current_designs.carried_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.current_designs.rejected_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.current_designs.revenue_usd IS 'Income. USD per week.';

COMMENT ON COLUMN public.current_designs.handling_usd IS 'Lifts and transshipments. USD per week.';

COMMENT ON COLUMN public.current_designs.penalty_usd IS 'For rejected cargo. USD per week.';

COMMENT ON COLUMN public.current_designs.charter_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_designs.sailing_fuel_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_designs.idle_fuel_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_designs.port_calls_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_designs.canal_fees_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_designs.spare_vessel_income_usd IS 'Zero except under the relaxed rules. USD per week.';

COMMENT ON COLUMN public.current_designs.policy_profit_usd IS 'What the policy''s best proposal earned before the search. USD per week.';

COMMENT ON COLUMN public.current_designs.seed IS 'The random seed.';

COMMENT ON COLUMN public.current_designs.feed_file IS 'The name under which the feed arrived.';

COMMENT ON COLUMN public.current_designs.feed_read_at IS 'When the feed arrived.';

COMMENT ON COLUMN public.current_designs.feed_md5 IS 'The DVC hash of the feed.';

COMMENT ON COLUMN public.current_designs.model_md5 IS 'The DVC hash of the model.';

COMMENT ON COLUMN public.current_designs.parent_model_md5 IS 'That of the model it was fine-tuned from; the same if that did no better.';

COMMENT ON COLUMN public.current_designs.instance_md5 IS 'The DVC hash of the whole instance, before any scenario.';

COMMENT ON COLUMN public.current_designs.reason IS 'What began the run: command, nightly, shock, burst or request.';

COMMENT ON COLUMN public.current_designs.kept IS 'Whether the gain was too small to replace the network in service.';

COMMENT ON COLUMN public.current_designs.previous_profit_usd IS 'What the network in service earns here, after any repair. USD per week.';

COMMENT ON COLUMN public.current_designs.best_found_profit_usd IS 'What the run''s best network earns. USD per week.';

COMMENT ON COLUMN public.current_designs.arrival_id IS 'One delivery of a feed.';

COMMENT ON COLUMN public.current_designs.scenario IS 'The disruptions, with the keys of a scenario file.';

COMMENT ON COLUMN public.current_designs.what_if IS 'Whether it was stored without being meant to become current.';

COMMENT ON COLUMN public.current_designs.changes IS 'Services opened, closed or altered by choice: the larger of those new and those gone.';

COMMENT ON COLUMN public.current_designs.late_share IS 'The share of the carried FFE that takes longer than its limit, from 0 to 1.';

COMMENT ON COLUMN public.current_designs.bunker_usd_per_tonne IS 'The price of fuel. USD per tonne.';

COMMENT ON COLUMN public.current_designs.parameters IS 'The value of each parameter, after any scenario. Its name gives its unit.';

COMMENT ON COLUMN public.current_designs.carbon_usd IS 'The price of the CO2 emitted. USD per week.';

COMMENT ON COLUMN public.current_designs.lay_up_usd IS 'The daily cost of owned vessels that do not sail. USD per week.';

COMMENT ON COLUMN public.current_designs.co2_tonnes IS 'Tonnes per week. Null for an old design whose fuel was free.';

COMMENT ON COLUMN public.current_designs.profit_before_penalty_usd IS 'The profit without the rejection penalty, which is not cash. USD per week.';

COMMENT ON COLUMN public.current_designs.previous_profit_before_penalty_usd IS 'The same for previous_profit_usd. Null for an old design that was not kept. USD per week.';

COMMENT ON COLUMN public.current_designs.undisrupted_profit_usd IS 'What the previous design''s network earns on this feed, under that design''s scenario and parameters. Only for a what-if or a new scenario. USD per week.';

COMMENT ON COLUMN public.current_designs.undisrupted_profit_before_penalty_usd IS 'The same without the rejection penalty. USD per week.';

COMMENT ON COLUMN public.current_designs.disruption_cost_usd IS 'undisrupted_profit_usd less previous_profit_usd: the loss if only the forced repairs are made. USD per week.';

COMMENT ON COLUMN public.current_designs.gain_usd IS 'profit_usd less previous_profit_usd: what the chosen changes add. USD per week.';

CREATE VIEW public.current_fleet AS
 SELECT o.instance,
    p.design_id,
    p.vessel_class,
    p.available,
    p.used,
    p.owned
   FROM (lsndp_private.in_service o
     JOIN lsndp_private.part_fleet p USING (design_id));

COMMENT ON VIEW public.current_fleet IS 'The vessels of each class, for each current design.';

COMMENT ON COLUMN public.current_fleet.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_fleet.design_id IS 'The design.';

COMMENT ON COLUMN public.current_fleet.vessel_class IS 'The class of vessel.';

COMMENT ON COLUMN public.current_fleet.available IS 'Vessels in the fleet.';

COMMENT ON COLUMN public.current_fleet.used IS 'Vessels that sail.';

COMMENT ON COLUMN public.current_fleet.owned IS 'Vessels whose daily cost is paid whether or not they sail.';

CREATE VIEW public.current_legs AS
 SELECT o.instance,
    p.design_id,
    p.service,
    p.leg,
    p.origin,
    p.destination,
    p.via,
    p.distance_nm,
    p.load_ffe,
    p.capacity_ffe,
    p.shadow_price_usd,
    p.hours,
    p.leg_speed_knots
   FROM (lsndp_private.in_service o
     JOIN lsndp_private.part_legs p USING (design_id));

COMMENT ON VIEW public.current_legs IS 'The legs between calls, for each current design.';

COMMENT ON COLUMN public.current_legs.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_legs.design_id IS 'The design.';

COMMENT ON COLUMN public.current_legs.service IS 'Numbered from 1 in each design.';

COMMENT ON COLUMN public.current_legs.leg IS 'Numbered from 1, as the call that it leaves.';

COMMENT ON COLUMN public.current_legs.origin IS 'The code of the port where it begins.';

COMMENT ON COLUMN public.current_legs.destination IS 'The code of the port where it ends.';

COMMENT ON COLUMN public.current_legs.via IS 'open, suez, panama or both.';

COMMENT ON COLUMN public.current_legs.distance_nm IS 'Nautical miles.';

COMMENT ON COLUMN public.current_legs.load_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.current_legs.capacity_ffe IS 'Of one vessel, so FFE per week.';

COMMENT ON COLUMN public.current_legs.shadow_price_usd IS 'What room for one more FFE would earn. USD per FFE.';

COMMENT ON COLUMN public.current_legs.hours IS 'From departure to arrival. Under the timed and scheduled rules it includes any waiting.';

COMMENT ON COLUMN public.current_legs.leg_speed_knots IS 'The speed on this leg. Knots.';

CREATE VIEW public.current_paths AS
 SELECT o.instance,
    p.design_id,
    p.demand,
    p.path,
    p.origin,
    p.destination,
    p.ffe,
    p.services,
    p.board_calls,
    p.alight_calls,
    p.transshipment_ports,
    p.transit_days,
    p.transit_limit_days,
    p.late,
    p.wait_hours
   FROM (lsndp_private.in_service o
     JOIN lsndp_private.part_paths p USING (design_id));

COMMENT ON VIEW public.current_paths IS 'Each path that carries cargo, for each current design.';

COMMENT ON COLUMN public.current_paths.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_paths.design_id IS 'The design.';

COMMENT ON COLUMN public.current_paths.demand IS 'Numbered from 1, in the order of the feed.';

COMMENT ON COLUMN public.current_paths.path IS 'Numbered from 1 for each demand.';

COMMENT ON COLUMN public.current_paths.origin IS 'The code of the port where it begins.';

COMMENT ON COLUMN public.current_paths.destination IS 'The code of the port where it ends.';

COMMENT ON COLUMN public.current_paths.ffe IS 'FFE per week.';

COMMENT ON COLUMN public.current_paths.services IS 'The service of each ride, in order.';

COMMENT ON COLUMN public.current_paths.board_calls IS 'The call at which each ride begins.';

COMMENT ON COLUMN public.current_paths.alight_calls IS 'The call at which each ride ends.';

COMMENT ON COLUMN public.current_paths.transshipment_ports IS 'The ports between the rides.';

COMMENT ON COLUMN public.current_paths.transit_days IS 'From departure at the origin to arrival at the destination, with stays and waits. Days.';

COMMENT ON COLUMN public.current_paths.transit_limit_days IS 'The feed''s limit. Only the timed and scheduled rules enforce it. Days.';

COMMENT ON COLUMN public.current_paths.late IS 'Whether it takes longer than the limit, by more than a millionth of an hour.';

COMMENT ON COLUMN public.current_paths.wait_hours IS 'At each transshipment port, from one vessel''s arrival to the next one''s departure. Hours.';

CREATE VIEW public.current_ports AS
 SELECT o.instance,
    p.design_id,
    p.port,
    p.name,
    p.region,
    p.longitude,
    p.latitude
   FROM (lsndp_private.in_service o
     JOIN lsndp_private.part_ports p USING (design_id));

COMMENT ON VIEW public.current_ports IS 'The ports, for each current design.';

COMMENT ON COLUMN public.current_ports.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_ports.design_id IS 'The design.';

COMMENT ON COLUMN public.current_ports.port IS 'Its code.';

COMMENT ON COLUMN public.current_ports.name IS 'Its name.';

COMMENT ON COLUMN public.current_ports.region IS 'Blank if the table of ports gives none.';

COMMENT ON COLUMN public.current_ports.longitude IS 'Degrees east.';

COMMENT ON COLUMN public.current_ports.latitude IS 'Degrees north.';

CREATE VIEW public.current_rejected AS
 SELECT o.instance,
    p.design_id,
    p.demand,
    p.origin,
    p.destination,
    p.offered_ffe,
    p.rejected_ffe,
    p.revenue_usd_per_ffe,
    p.rejection_reason,
    p.best_transit_days,
    p.limit_days
   FROM (lsndp_private.in_service o
     JOIN lsndp_private.part_rejected p USING (design_id));

COMMENT ON VIEW public.current_rejected IS 'Each demand that is not carried in full, and why, for each current design.';

COMMENT ON COLUMN public.current_rejected.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_rejected.design_id IS 'The design.';

COMMENT ON COLUMN public.current_rejected.demand IS 'Numbered from 1, in the order of the feed.';

COMMENT ON COLUMN public.current_rejected.origin IS 'The code of the port where it begins.';

COMMENT ON COLUMN public.current_rejected.destination IS 'The code of the port where it ends.';

COMMENT ON COLUMN public.current_rejected.offered_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.current_rejected.rejected_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.current_rejected.revenue_usd_per_ffe IS 'USD per FFE.';

COMMENT ON COLUMN public.current_rejected.rejection_reason IS 'port not served, no connection, too slow, unprofitable or no room.';

COMMENT ON COLUMN public.current_rejected.best_transit_days IS 'That of the quickest path, full or not. Null if there is none, and for an old design. Days.';

COMMENT ON COLUMN public.current_rejected.limit_days IS 'The demand''s transit_limit_days. Days.';

CREATE VIEW public.current_scenarios AS
 SELECT s.instance,
    s.name AS scenario_name,
    s.design_id,
    h.published_at,
    h.scenario,
    h.previous_design_id,
    h.undisrupted_profit_usd,
    h.previous_profit_usd,
    h.profit_usd,
    h.disruption_cost_usd,
    h.gain_usd,
    h.changes
   FROM (lsndp_private.standing_scenarios s
     JOIN public.design_history h USING (design_id));

COMMENT ON VIEW public.current_scenarios IS 'The latest answer to each standing scenario of the settings.';

COMMENT ON COLUMN public.current_scenarios.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_scenarios.scenario_name IS 'The name of the scenario in the settings.';

COMMENT ON COLUMN public.current_scenarios.design_id IS 'The what-if that answers it.';

COMMENT ON COLUMN public.current_scenarios.published_at IS 'When that was published.';

COMMENT ON COLUMN public.current_scenarios.scenario IS 'Its disruptions, with those that hold for every run.';

COMMENT ON COLUMN public.current_scenarios.previous_design_id IS 'The design that was in service.';

COMMENT ON COLUMN public.current_scenarios.undisrupted_profit_usd IS 'What the network in service earns without the scenario. USD per week.';

COMMENT ON COLUMN public.current_scenarios.previous_profit_usd IS 'What it earns under the scenario, after the forced repairs. USD per week.';

COMMENT ON COLUMN public.current_scenarios.profit_usd IS 'What the redesigned network earns under the scenario. USD per week.';

COMMENT ON COLUMN public.current_scenarios.disruption_cost_usd IS 'The loss if only the forced repairs are made. USD per week.';

COMMENT ON COLUMN public.current_scenarios.gain_usd IS 'What the chosen changes add. USD per week.';

COMMENT ON COLUMN public.current_scenarios.changes IS 'How many changes were chosen.';

CREATE VIEW public.current_service_accounts AS
 SELECT o.instance,
    a.design_id,
    a.service,
    a.service_name,
    a.revenue_usd,
    a.handling_usd,
    a.charter_usd,
    a.sailing_fuel_usd,
    a.idle_fuel_usd,
    a.port_calls_usd,
    a.canal_fees_usd,
    a.carbon_usd,
    a.lay_up_usd,
    a.spare_vessel_income_usd,
    a.profit_before_penalty_usd,
    a.penalty_usd,
    a.profit_usd,
    a.worth_usd
   FROM (lsndp_private.in_service o
     JOIN lsndp_private.service_accounts a USING (design_id));

COMMENT ON VIEW public.current_service_accounts IS 'Each service''s profit and loss, and a row for what belongs to no service, for each current design.';

COMMENT ON COLUMN public.current_service_accounts.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_service_accounts.design_id IS 'The design.';

COMMENT ON COLUMN public.current_service_accounts.service IS 'Numbered from 1 in each design. Null for what belongs to no service.';

COMMENT ON COLUMN public.current_service_accounts.service_name IS 'The name that the network gives the service, if any.';

COMMENT ON COLUMN public.current_service_accounts.revenue_usd IS 'Its share of what the cargo pays, by the miles sailed on each service. Null for an old design. USD per week.';

COMMENT ON COLUMN public.current_service_accounts.handling_usd IS 'The same share of the cargo''s lifts and transshipments. Null for an old design. USD per week.';

COMMENT ON COLUMN public.current_service_accounts.charter_usd IS 'The hire of its vessels. USD per week.';

COMMENT ON COLUMN public.current_service_accounts.sailing_fuel_usd IS 'Fuel burnt at sea. USD per week.';

COMMENT ON COLUMN public.current_service_accounts.idle_fuel_usd IS 'Fuel burnt in port and while waiting. USD per week.';

COMMENT ON COLUMN public.current_service_accounts.port_calls_usd IS 'The ports'' charges for its calls. USD per week.';

COMMENT ON COLUMN public.current_service_accounts.canal_fees_usd IS 'The fees for passing Suez and Panama. USD per week.';

COMMENT ON COLUMN public.current_service_accounts.carbon_usd IS 'The price of the CO2 emitted. USD per week.';

COMMENT ON COLUMN public.current_service_accounts.lay_up_usd IS 'The daily cost of owned vessels that do not sail. It belongs to no service. USD per week.';

COMMENT ON COLUMN public.current_service_accounts.spare_vessel_income_usd IS 'Zero except under the relaxed rules. It belongs to no service. USD per week.';

COMMENT ON COLUMN public.current_service_accounts.profit_before_penalty_usd IS 'Income less every cost but the penalty. Null for an old design''s services. USD per week.';

COMMENT ON COLUMN public.current_service_accounts.penalty_usd IS 'The penalty for rejected cargo. It belongs to no service. USD per week.';

COMMENT ON COLUMN public.current_service_accounts.profit_usd IS 'Income less every cost. A design''s rows add up to its profit. Null for an old design''s services. USD per week.';

COMMENT ON COLUMN public.current_service_accounts.worth_usd IS 'The profit lost without the service. Worths do not add up to the profit. USD per week.';

CREATE VIEW public.current_services AS
 SELECT o.instance,
    p.design_id,
    p.service,
    p.vessel_class,
    p.vessels,
    p.speed_knots,
    p.calls,
    p.capacity_ffe,
    p.distance_nm,
    p.charter_usd,
    p.sailing_fuel_usd,
    p.idle_fuel_usd,
    p.port_calls_usd,
    p.canal_fees_usd,
    p.worth_usd,
    p.service_name,
    p.carbon_usd,
    p.co2_tonnes,
    p.stated_hours,
    p.start_hour
   FROM (lsndp_private.in_service o
     JOIN lsndp_private.part_services p USING (design_id));

COMMENT ON VIEW public.current_services IS 'The weekly services, for each current design.';

COMMENT ON COLUMN public.current_services.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_services.design_id IS 'The design.';

COMMENT ON COLUMN public.current_services.service IS 'Numbered from 1 in each design.';

COMMENT ON COLUMN public.current_services.vessel_class IS 'The class of vessel.';

COMMENT ON COLUMN public.current_services.vessels IS 'How many sail the service; fractional under the relaxed rules.';

COMMENT ON COLUMN public.current_services.speed_knots IS 'Miles over the hours under way. Knots.';

COMMENT ON COLUMN public.current_services.calls IS 'Port codes, in order. The service returns to the first.';

COMMENT ON COLUMN public.current_services.capacity_ffe IS 'Of one vessel, so FFE per week.';

COMMENT ON COLUMN public.current_services.distance_nm IS 'Nautical miles.';

COMMENT ON COLUMN public.current_services.charter_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_services.sailing_fuel_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_services.idle_fuel_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_services.port_calls_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_services.canal_fees_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_services.worth_usd IS 'The profit lost without the service. USD per week.';

COMMENT ON COLUMN public.current_services.service_name IS 'The name that the network gives the service, if any.';

COMMENT ON COLUMN public.current_services.carbon_usd IS 'The price of the CO2 emitted. USD per week.';

COMMENT ON COLUMN public.current_services.co2_tonnes IS 'Tonnes per week. Null for an old design whose fuel was free.';

COMMENT ON COLUMN public.current_services.stated_hours IS 'The hours of each leg, if the network states them.';

COMMENT ON COLUMN public.current_services.start_hour IS 'The arrival at the first call, if the network states it. Hours from Monday 00:00 UTC.';

CREATE VIEW public.current_timetable AS
 SELECT o.instance,
    p.design_id,
    p.service,
    p.call,
    p.port,
    p.arrival_day,
    p.arrival_weekday,
    p.arrival_time,
    p.departure_day,
    p.departure_weekday,
    p.departure_time,
    p.arrival_hour,
    p.departure_hour
   FROM (lsndp_private.in_service o
     JOIN lsndp_private.part_timetable p USING (design_id));

COMMENT ON VIEW public.current_timetable IS 'Each call''s arrival and departure under the scheduled rules, for each current design.';

COMMENT ON COLUMN public.current_timetable.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_timetable.design_id IS 'The design.';

COMMENT ON COLUMN public.current_timetable.service IS 'Numbered from 1 in each design.';

COMMENT ON COLUMN public.current_timetable.call IS 'Numbered from 1 in each service.';

COMMENT ON COLUMN public.current_timetable.port IS 'The code of the port.';

COMMENT ON COLUMN public.current_timetable.arrival_day IS 'The day of the voyage. Day 0 is that of the arrival at the first call.';

COMMENT ON COLUMN public.current_timetable.arrival_weekday IS 'Mon to Sun, in UTC.';

COMMENT ON COLUMN public.current_timetable.arrival_time IS 'The time of day, such as 06:00, in UTC.';

COMMENT ON COLUMN public.current_timetable.departure_day IS 'The day of the voyage. Day 0 is that of the arrival at the first call.';

COMMENT ON COLUMN public.current_timetable.departure_weekday IS 'Mon to Sun, in UTC.';

COMMENT ON COLUMN public.current_timetable.departure_time IS 'The time of day, such as 06:00, in UTC.';

COMMENT ON COLUMN public.current_timetable.arrival_hour IS 'Hours from Monday 00:00 UTC of the week of the first call.';

COMMENT ON COLUMN public.current_timetable.departure_hour IS 'Hours from Monday 00:00 UTC of the week of the first call.';

CREATE VIEW public.design_cargo AS
 SELECT o.instance,
    p.design_id,
    p.demand,
    p.origin,
    p.destination,
    p.offered_ffe,
    p.carried_ffe,
    p.rejected_ffe,
    p.revenue_usd_per_ffe,
    p.transit_limit_days
   FROM (lsndp_private.owners o
     JOIN lsndp_private.part_cargo p USING (design_id));

COMMENT ON VIEW public.design_cargo IS 'Each demand in the feed, for every design.';

COMMENT ON COLUMN public.design_cargo.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_cargo.design_id IS 'The design.';

COMMENT ON COLUMN public.design_cargo.demand IS 'Numbered from 1, in the order of the feed.';

COMMENT ON COLUMN public.design_cargo.origin IS 'The code of the port where it begins.';

COMMENT ON COLUMN public.design_cargo.destination IS 'The code of the port where it ends.';

COMMENT ON COLUMN public.design_cargo.offered_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.design_cargo.carried_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.design_cargo.rejected_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.design_cargo.revenue_usd_per_ffe IS 'USD per FFE.';

COMMENT ON COLUMN public.design_cargo.transit_limit_days IS 'The feed''s limit. Only the timed and scheduled rules enforce it. Days.';

CREATE VIEW public.design_changes AS
 SELECT o.instance,
    p.design_id,
    p.change,
    p.forced,
    p.description
   FROM (lsndp_private.owners o
     JOIN lsndp_private.part_changes p USING (design_id));

COMMENT ON VIEW public.design_changes IS 'The forced repairs and chosen changes, in words, for every design.';

COMMENT ON COLUMN public.design_changes.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_changes.design_id IS 'The design.';

COMMENT ON COLUMN public.design_changes.change IS 'Numbered from 1 in each design.';

COMMENT ON COLUMN public.design_changes.forced IS 'True for a repair, false for a chosen change.';

COMMENT ON COLUMN public.design_changes.description IS 'One sentence. Old services have their numbers from before the change.';

CREATE VIEW public.design_fleet AS
 SELECT o.instance,
    p.design_id,
    p.vessel_class,
    p.available,
    p.used,
    p.owned
   FROM (lsndp_private.owners o
     JOIN lsndp_private.part_fleet p USING (design_id));

COMMENT ON VIEW public.design_fleet IS 'The vessels of each class, for every design.';

COMMENT ON COLUMN public.design_fleet.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_fleet.design_id IS 'The design.';

COMMENT ON COLUMN public.design_fleet.vessel_class IS 'The class of vessel.';

COMMENT ON COLUMN public.design_fleet.available IS 'Vessels in the fleet.';

COMMENT ON COLUMN public.design_fleet.used IS 'Vessels that sail.';

COMMENT ON COLUMN public.design_fleet.owned IS 'Vessels whose daily cost is paid whether or not they sail.';

CREATE VIEW public.design_legs AS
 SELECT o.instance,
    p.design_id,
    p.service,
    p.leg,
    p.origin,
    p.destination,
    p.via,
    p.distance_nm,
    p.load_ffe,
    p.capacity_ffe,
    p.shadow_price_usd,
    p.hours,
    p.leg_speed_knots
   FROM (lsndp_private.owners o
     JOIN lsndp_private.part_legs p USING (design_id));

COMMENT ON VIEW public.design_legs IS 'The legs between calls, for every design.';

COMMENT ON COLUMN public.design_legs.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_legs.design_id IS 'The design.';

COMMENT ON COLUMN public.design_legs.service IS 'Numbered from 1 in each design.';

COMMENT ON COLUMN public.design_legs.leg IS 'Numbered from 1, as the call that it leaves.';

COMMENT ON COLUMN public.design_legs.origin IS 'The code of the port where it begins.';

COMMENT ON COLUMN public.design_legs.destination IS 'The code of the port where it ends.';

COMMENT ON COLUMN public.design_legs.via IS 'open, suez, panama or both.';

COMMENT ON COLUMN public.design_legs.distance_nm IS 'Nautical miles.';

COMMENT ON COLUMN public.design_legs.load_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.design_legs.capacity_ffe IS 'Of one vessel, so FFE per week.';

COMMENT ON COLUMN public.design_legs.shadow_price_usd IS 'What room for one more FFE would earn. USD per FFE.';

COMMENT ON COLUMN public.design_legs.hours IS 'From departure to arrival. Under the timed and scheduled rules it includes any waiting.';

COMMENT ON COLUMN public.design_legs.leg_speed_knots IS 'The speed on this leg. Knots.';

CREATE VIEW public.design_lineage AS
 SELECT instance,
    design_id,
    published_at,
    reason,
    source,
    origin,
    previous_design_id,
    arrival_id,
    feed_file,
    feed_md5,
    instance_md5,
    model_md5,
    parent_model_md5,
    rules,
    capacity_case,
    scenario,
    seed,
    parameters
   FROM public.design_history;

COMMENT ON VIEW public.design_lineage IS 'What each design was made from.';

COMMENT ON COLUMN public.design_lineage.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_lineage.design_id IS 'The design.';

COMMENT ON COLUMN public.design_lineage.published_at IS 'When it was published.';

COMMENT ON COLUMN public.design_lineage.reason IS 'What began the run: command, nightly, shock, burst or request.';

COMMENT ON COLUMN public.design_lineage.source IS 'What made the network: search, policy, previous (the one in service) or loaded (a file).';

COMMENT ON COLUMN public.design_lineage.origin IS 'What the search started from: policy, previous, or null for nothing.';

COMMENT ON COLUMN public.design_lineage.previous_design_id IS 'The design that was in service.';

COMMENT ON COLUMN public.design_lineage.arrival_id IS 'One delivery of a feed.';

COMMENT ON COLUMN public.design_lineage.feed_file IS 'The name under which the feed arrived.';

COMMENT ON COLUMN public.design_lineage.feed_md5 IS 'The DVC hash of the feed.';

COMMENT ON COLUMN public.design_lineage.instance_md5 IS 'The DVC hash of the whole instance, before any scenario.';

COMMENT ON COLUMN public.design_lineage.model_md5 IS 'The DVC hash of the model.';

COMMENT ON COLUMN public.design_lineage.parent_model_md5 IS 'That of the model it was fine-tuned from; the same if that did no better.';

COMMENT ON COLUMN public.design_lineage.rules IS 'standard, relaxed, timed or scheduled.';

COMMENT ON COLUMN public.design_lineage.capacity_case IS 'base, low or high.';

COMMENT ON COLUMN public.design_lineage.scenario IS 'The disruptions, with the keys of a scenario file.';

COMMENT ON COLUMN public.design_lineage.seed IS 'The random seed.';

COMMENT ON COLUMN public.design_lineage.parameters IS 'The value of each parameter, after any scenario. Its name gives its unit.';

CREATE VIEW public.design_paths AS
 SELECT o.instance,
    p.design_id,
    p.demand,
    p.path,
    p.origin,
    p.destination,
    p.ffe,
    p.services,
    p.board_calls,
    p.alight_calls,
    p.transshipment_ports,
    p.transit_days,
    p.transit_limit_days,
    p.late,
    p.wait_hours
   FROM (lsndp_private.owners o
     JOIN lsndp_private.part_paths p USING (design_id));

COMMENT ON VIEW public.design_paths IS 'Each path that carries cargo, for every design.';

COMMENT ON COLUMN public.design_paths.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_paths.design_id IS 'The design.';

COMMENT ON COLUMN public.design_paths.demand IS 'Numbered from 1, in the order of the feed.';

COMMENT ON COLUMN public.design_paths.path IS 'Numbered from 1 for each demand.';

COMMENT ON COLUMN public.design_paths.origin IS 'The code of the port where it begins.';

COMMENT ON COLUMN public.design_paths.destination IS 'The code of the port where it ends.';

COMMENT ON COLUMN public.design_paths.ffe IS 'FFE per week.';

COMMENT ON COLUMN public.design_paths.services IS 'The service of each ride, in order.';

COMMENT ON COLUMN public.design_paths.board_calls IS 'The call at which each ride begins.';

COMMENT ON COLUMN public.design_paths.alight_calls IS 'The call at which each ride ends.';

COMMENT ON COLUMN public.design_paths.transshipment_ports IS 'The ports between the rides.';

COMMENT ON COLUMN public.design_paths.transit_days IS 'From departure at the origin to arrival at the destination, with stays and waits. Days.';

COMMENT ON COLUMN public.design_paths.transit_limit_days IS 'The feed''s limit. Only the timed and scheduled rules enforce it. Days.';

COMMENT ON COLUMN public.design_paths.late IS 'Whether it takes longer than the limit, by more than a millionth of an hour.';

COMMENT ON COLUMN public.design_paths.wait_hours IS 'At each transshipment port, from one vessel''s arrival to the next one''s departure. Hours.';

CREATE VIEW public.design_ports AS
 SELECT o.instance,
    p.design_id,
    p.port,
    p.name,
    p.region,
    p.longitude,
    p.latitude
   FROM (lsndp_private.owners o
     JOIN lsndp_private.part_ports p USING (design_id));

COMMENT ON VIEW public.design_ports IS 'The ports, for every design.';

COMMENT ON COLUMN public.design_ports.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_ports.design_id IS 'The design.';

COMMENT ON COLUMN public.design_ports.port IS 'Its code.';

COMMENT ON COLUMN public.design_ports.name IS 'Its name.';

COMMENT ON COLUMN public.design_ports.region IS 'Blank if the table of ports gives none.';

COMMENT ON COLUMN public.design_ports.longitude IS 'Degrees east.';

COMMENT ON COLUMN public.design_ports.latitude IS 'Degrees north.';

CREATE VIEW public.design_rejected AS
 SELECT o.instance,
    p.design_id,
    p.demand,
    p.origin,
    p.destination,
    p.offered_ffe,
    p.rejected_ffe,
    p.revenue_usd_per_ffe,
    p.rejection_reason,
    p.best_transit_days,
    p.limit_days
   FROM (lsndp_private.owners o
     JOIN lsndp_private.part_rejected p USING (design_id));

COMMENT ON VIEW public.design_rejected IS 'Each demand that is not carried in full, and why, for every design.';

COMMENT ON COLUMN public.design_rejected.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_rejected.design_id IS 'The design.';

COMMENT ON COLUMN public.design_rejected.demand IS 'Numbered from 1, in the order of the feed.';

COMMENT ON COLUMN public.design_rejected.origin IS 'The code of the port where it begins.';

COMMENT ON COLUMN public.design_rejected.destination IS 'The code of the port where it ends.';

COMMENT ON COLUMN public.design_rejected.offered_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.design_rejected.rejected_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.design_rejected.revenue_usd_per_ffe IS 'USD per FFE.';

COMMENT ON COLUMN public.design_rejected.rejection_reason IS 'port not served, no connection, too slow, unprofitable or no room.';

COMMENT ON COLUMN public.design_rejected.best_transit_days IS 'That of the quickest path, full or not. Null if there is none, and for an old design. Days.';

COMMENT ON COLUMN public.design_rejected.limit_days IS 'The demand''s transit_limit_days. Days.';

CREATE VIEW public.design_service_accounts AS
 SELECT o.instance,
    a.design_id,
    a.service,
    a.service_name,
    a.revenue_usd,
    a.handling_usd,
    a.charter_usd,
    a.sailing_fuel_usd,
    a.idle_fuel_usd,
    a.port_calls_usd,
    a.canal_fees_usd,
    a.carbon_usd,
    a.lay_up_usd,
    a.spare_vessel_income_usd,
    a.profit_before_penalty_usd,
    a.penalty_usd,
    a.profit_usd,
    a.worth_usd
   FROM (lsndp_private.owners o
     JOIN lsndp_private.service_accounts a USING (design_id));

COMMENT ON VIEW public.design_service_accounts IS 'Each service''s profit and loss, and a row for what belongs to no service, for every design.';

COMMENT ON COLUMN public.design_service_accounts.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_service_accounts.design_id IS 'The design.';

COMMENT ON COLUMN public.design_service_accounts.service IS 'Numbered from 1 in each design. Null for what belongs to no service.';

COMMENT ON COLUMN public.design_service_accounts.service_name IS 'The name that the network gives the service, if any.';

COMMENT ON COLUMN public.design_service_accounts.revenue_usd IS 'Its share of what the cargo pays, by the miles sailed on each service. Null for an old design. USD per week.';

COMMENT ON COLUMN public.design_service_accounts.handling_usd IS 'The same share of the cargo''s lifts and transshipments. Null for an old design. USD per week.';

COMMENT ON COLUMN public.design_service_accounts.charter_usd IS 'The hire of its vessels. USD per week.';

COMMENT ON COLUMN public.design_service_accounts.sailing_fuel_usd IS 'Fuel burnt at sea. USD per week.';

COMMENT ON COLUMN public.design_service_accounts.idle_fuel_usd IS 'Fuel burnt in port and while waiting. USD per week.';

COMMENT ON COLUMN public.design_service_accounts.port_calls_usd IS 'The ports'' charges for its calls. USD per week.';

COMMENT ON COLUMN public.design_service_accounts.canal_fees_usd IS 'The fees for passing Suez and Panama. USD per week.';

COMMENT ON COLUMN public.design_service_accounts.carbon_usd IS 'The price of the CO2 emitted. USD per week.';

COMMENT ON COLUMN public.design_service_accounts.lay_up_usd IS 'The daily cost of owned vessels that do not sail. It belongs to no service. USD per week.';

COMMENT ON COLUMN public.design_service_accounts.spare_vessel_income_usd IS 'Zero except under the relaxed rules. It belongs to no service. USD per week.';

COMMENT ON COLUMN public.design_service_accounts.profit_before_penalty_usd IS 'Income less every cost but the penalty. Null for an old design''s services. USD per week.';

COMMENT ON COLUMN public.design_service_accounts.penalty_usd IS 'The penalty for rejected cargo. It belongs to no service. USD per week.';

COMMENT ON COLUMN public.design_service_accounts.profit_usd IS 'Income less every cost. A design''s rows add up to its profit. Null for an old design''s services. USD per week.';

COMMENT ON COLUMN public.design_service_accounts.worth_usd IS 'The profit lost without the service. Worths do not add up to the profit. USD per week.';

CREATE VIEW public.design_services AS
 SELECT o.instance,
    p.design_id,
    p.service,
    p.vessel_class,
    p.vessels,
    p.speed_knots,
    p.calls,
    p.capacity_ffe,
    p.distance_nm,
    p.charter_usd,
    p.sailing_fuel_usd,
    p.idle_fuel_usd,
    p.port_calls_usd,
    p.canal_fees_usd,
    p.worth_usd,
    p.service_name,
    p.carbon_usd,
    p.co2_tonnes,
    p.stated_hours,
    p.start_hour
   FROM (lsndp_private.owners o
     JOIN lsndp_private.part_services p USING (design_id));

COMMENT ON VIEW public.design_services IS 'The weekly services, for every design.';

COMMENT ON COLUMN public.design_services.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_services.design_id IS 'The design.';

COMMENT ON COLUMN public.design_services.service IS 'Numbered from 1 in each design.';

COMMENT ON COLUMN public.design_services.vessel_class IS 'The class of vessel.';

COMMENT ON COLUMN public.design_services.vessels IS 'How many sail the service; fractional under the relaxed rules.';

COMMENT ON COLUMN public.design_services.speed_knots IS 'Miles over the hours under way. Knots.';

COMMENT ON COLUMN public.design_services.calls IS 'Port codes, in order. The service returns to the first.';

COMMENT ON COLUMN public.design_services.capacity_ffe IS 'Of one vessel, so FFE per week.';

COMMENT ON COLUMN public.design_services.distance_nm IS 'Nautical miles.';

COMMENT ON COLUMN public.design_services.charter_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_services.sailing_fuel_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_services.idle_fuel_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_services.port_calls_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_services.canal_fees_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_services.worth_usd IS 'The profit lost without the service. USD per week.';

COMMENT ON COLUMN public.design_services.service_name IS 'The name that the network gives the service, if any.';

COMMENT ON COLUMN public.design_services.carbon_usd IS 'The price of the CO2 emitted. USD per week.';

COMMENT ON COLUMN public.design_services.co2_tonnes IS 'Tonnes per week. Null for an old design whose fuel was free.';

COMMENT ON COLUMN public.design_services.stated_hours IS 'The hours of each leg, if the network states them.';

COMMENT ON COLUMN public.design_services.start_hour IS 'The arrival at the first call, if the network states it. Hours from Monday 00:00 UTC.';

CREATE VIEW public.design_timetable AS
 SELECT o.instance,
    p.design_id,
    p.service,
    p.call,
    p.port,
    p.arrival_day,
    p.arrival_weekday,
    p.arrival_time,
    p.departure_day,
    p.departure_weekday,
    p.departure_time,
    p.arrival_hour,
    p.departure_hour
   FROM (lsndp_private.owners o
     JOIN lsndp_private.part_timetable p USING (design_id));

COMMENT ON VIEW public.design_timetable IS 'Each call''s arrival and departure under the scheduled rules, for every design.';

COMMENT ON COLUMN public.design_timetable.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_timetable.design_id IS 'The design.';

COMMENT ON COLUMN public.design_timetable.service IS 'Numbered from 1 in each design.';

COMMENT ON COLUMN public.design_timetable.call IS 'Numbered from 1 in each service.';

COMMENT ON COLUMN public.design_timetable.port IS 'The code of the port.';

COMMENT ON COLUMN public.design_timetable.arrival_day IS 'The day of the voyage. Day 0 is that of the arrival at the first call.';

COMMENT ON COLUMN public.design_timetable.arrival_weekday IS 'Mon to Sun, in UTC.';

COMMENT ON COLUMN public.design_timetable.arrival_time IS 'The time of day, such as 06:00, in UTC.';

COMMENT ON COLUMN public.design_timetable.departure_day IS 'The day of the voyage. Day 0 is that of the arrival at the first call.';

COMMENT ON COLUMN public.design_timetable.departure_weekday IS 'Mon to Sun, in UTC.';

COMMENT ON COLUMN public.design_timetable.departure_time IS 'The time of day, such as 06:00, in UTC.';

COMMENT ON COLUMN public.design_timetable.arrival_hour IS 'Hours from Monday 00:00 UTC of the week of the first call.';

COMMENT ON COLUMN public.design_timetable.departure_hour IS 'Hours from Monday 00:00 UTC of the week of the first call.';

CREATE VIEW public.feed_history AS
 SELECT a.instance,
    a.arrival_id,
    a.file_name AS feed_file,
    a.arrived_at,
    a.status,
    f.md5 AS feed_md5,
    a.lanes,
    a.ffe AS offered_ffe,
    a.drift,
    a.problems,
    a.quarantine_folder,
    a.decimal_mark
   FROM (lsndp_private.arrivals a
     LEFT JOIN lsndp_private.feeds f USING (feed_id));

COMMENT ON VIEW public.feed_history IS 'Every feed that arrived, and what became of it.';

COMMENT ON COLUMN public.feed_history.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.feed_history.arrival_id IS 'One delivery of a feed.';

COMMENT ON COLUMN public.feed_history.feed_file IS 'The name under which the feed arrived.';

COMMENT ON COLUMN public.feed_history.arrived_at IS 'When it was taken.';

COMMENT ON COLUMN public.feed_history.status IS 'valid, repeated, refused, flagged or accepted.';

COMMENT ON COLUMN public.feed_history.feed_md5 IS 'The DVC hash of the feed.';

COMMENT ON COLUMN public.feed_history.lanes IS 'The pairs of ports that have cargo.';

COMMENT ON COLUMN public.feed_history.offered_ffe IS 'FFE per week.';

COMMENT ON COLUMN public.feed_history.drift IS 'How far demand had moved from the feed of the current design, as a share.';

COMMENT ON COLUMN public.feed_history.problems IS 'Why it went to quarantine.';

COMMENT ON COLUMN public.feed_history.quarantine_folder IS 'On the machine with the inbox.';

COMMENT ON COLUMN public.feed_history.decimal_mark IS 'The decimal mark that the feed is read with: point or comma. Null if none was given.';

CREATE VIEW public.instance_status AS
 SELECT i.instance,
    good.arrival_id,
    (now() - good.arrived_at) AS feed_age,
        CASE
            WHEN (last.feed_id IS NULL) THEN last.arrival_id
            ELSE NULL::bigint
        END AS held_arrival_id,
    d.design_id,
    (now() - d.published_at) AS design_age,
    f.failed_at,
    f.dag_run AS failed_dag_run,
    f.task AS failed_task,
    f.cause AS failure,
    f.succeeded_since
   FROM (((((( SELECT arrivals.instance
           FROM lsndp_private.arrivals
        UNION
         SELECT failures.instance
           FROM lsndp_private.failures
          WHERE (failures.instance <> ''::text)) i
     LEFT JOIN LATERAL ( SELECT a.arrival_id,
            a.instance,
            a.arrival_key,
            a.sweep_key,
            a.file_name,
            a.arrived_at,
            a.status,
            a.feed_id,
            a.own_md5,
            a.lanes,
            a.ffe,
            a.problems,
            a.quarantine_folder,
            a.announced_by,
            a.drift,
            a.decimal_mark,
            a.mark_known,
            a.own_seen_md5,
            a.unheard_by
           FROM lsndp_private.arrivals a
          WHERE ((a.instance = i.instance) AND (a.feed_id IS NOT NULL))
          ORDER BY a.arrived_at DESC, a.arrival_id DESC
         LIMIT 1) good ON (true))
     LEFT JOIN LATERAL ( SELECT a.arrival_id,
            a.instance,
            a.arrival_key,
            a.sweep_key,
            a.file_name,
            a.arrived_at,
            a.status,
            a.feed_id,
            a.own_md5,
            a.lanes,
            a.ffe,
            a.problems,
            a.quarantine_folder,
            a.announced_by,
            a.drift,
            a.decimal_mark,
            a.mark_known,
            a.own_seen_md5,
            a.unheard_by
           FROM lsndp_private.arrivals a
          WHERE (a.instance = i.instance)
          ORDER BY a.arrived_at DESC, a.arrival_id DESC
         LIMIT 1) last ON (true))
     LEFT JOIN lsndp_private.in_service s ON ((s.instance = i.instance)))
     LEFT JOIN lsndp_private.designs d ON ((d.design_id = s.design_id)))
     LEFT JOIN LATERAL ( SELECT f_1.instance,
            f_1.task,
            f_1.dag_run,
            f_1.cause,
            f_1.failed_at,
            f_1.succeeded_since
           FROM lsndp_private.failures f_1
          WHERE (f_1.instance = ANY (ARRAY[i.instance, ''::text]))
          ORDER BY f_1.succeeded_since, f_1.failed_at DESC
         LIMIT 1) f ON (true));

COMMENT ON VIEW public.instance_status IS 'How old the newest feed and design of each instance are, and what last failed.';

COMMENT ON COLUMN public.instance_status.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.instance_status.arrival_id IS 'Its newest good feed.';

COMMENT ON COLUMN public.instance_status.feed_age IS 'The time since that arrived.';

COMMENT ON COLUMN public.instance_status.held_arrival_id IS 'The last feed to arrive, if that is in quarantine.';

COMMENT ON COLUMN public.instance_status.design_id IS 'Its design in service.';

COMMENT ON COLUMN public.instance_status.design_age IS 'The time since that was published.';

COMMENT ON COLUMN public.instance_status.failed_at IS 'When a task for this instance, or for all, last failed for good. One that has not succeeded since comes first.';

COMMENT ON COLUMN public.instance_status.failed_dag_run IS 'The DAG and the run of that task.';

COMMENT ON COLUMN public.instance_status.failed_task IS 'That task.';

COMMENT ON COLUMN public.instance_status.failure IS 'Why it failed.';

COMMENT ON COLUMN public.instance_status.succeeded_since IS 'Whether that task has succeeded since.';

CREATE VIEW public.model_history AS
 SELECT r.instance,
    m.model_id,
    m.md5 AS model_md5,
    m.parent_md5 AS parent_model_md5,
    (m.md5 IS DISTINCT FROM m.parent_md5) AS promoted,
    m.trained_at,
    r.rules,
    r.arrival_id,
    r.parameters
   FROM (lsndp_private.models m
     JOIN lsndp_private.runs r USING (run_id));

COMMENT ON VIEW public.model_history IS 'Every training run, and whether its model was promoted.';

COMMENT ON COLUMN public.model_history.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.model_history.model_id IS 'One training run.';

COMMENT ON COLUMN public.model_history.model_md5 IS 'The DVC hash of the model.';

COMMENT ON COLUMN public.model_history.parent_model_md5 IS 'That of the model it was fine-tuned from; the same if that did no better.';

COMMENT ON COLUMN public.model_history.promoted IS 'Whether it became the current model.';

COMMENT ON COLUMN public.model_history.trained_at IS 'When training ended.';

COMMENT ON COLUMN public.model_history.rules IS 'standard, relaxed, timed or scheduled.';

COMMENT ON COLUMN public.model_history.arrival_id IS 'One delivery of a feed.';

COMMENT ON COLUMN public.model_history.parameters IS 'The value of each parameter, after any scenario. Its name gives its unit.';

INSERT INTO lsndp_private.alembic_version VALUES ('0007');

INSERT INTO lsndp_private.arrivals OVERRIDING SYSTEM VALUE VALUES (1, 'north', 'command/84145994-b94d-4163-9fc6-40a8d5c319ee', NULL, 'demand.csv', '2026-12-31 12:22:00.348534+00', 'valid', 1, '48c463c9a3b25e4cc3454ac546ceb8af', 10, 2230, '{}', NULL, NULL, NULL, NULL, true, '48c463c9a3b25e4cc3454ac546ceb8af', '{}');
INSERT INTO lsndp_private.arrivals OVERRIDING SYSTEM VALUE VALUES (2, 'north', '2026-12-31T122219-1513dc6f', 'command/d4ccd637-bbe7-4b02-9aec-76480e50cdb4', 'feed.csv', '2026-12-31 12:22:19.487271+00', 'valid', 2, NULL, 10, 2284.5978851791224, '{}', NULL, NULL, NULL, NULL, true, '48c463c9a3b25e4cc3454ac546ceb8af', '{}');
INSERT INTO lsndp_private.arrivals OVERRIDING SYSTEM VALUE VALUES (3, 'coast', '2026-12-31T122220-7d96fb94-own', 'command/d4ccd637-bbe7-4b02-9aec-76480e50cdb4', 'demand.csv', '2026-12-31 12:22:20.79905+00', 'valid', 3, '48c463c9a3b25e4cc3454ac546ceb8af', 10, 2230, '{}', NULL, NULL, NULL, NULL, true, '48c463c9a3b25e4cc3454ac546ceb8af', '{}');
INSERT INTO lsndp_private.arrivals OVERRIDING SYSTEM VALUE VALUES (4, 'north', 'command/df35a1f8-8482-4b99-86a8-aaf4d777430e', NULL, 'feed.csv', '2026-12-31 12:22:22.56528+00', 'repeated', 2, NULL, 10, 2284.5978851791224, '{}', NULL, NULL, NULL, NULL, true, '48c463c9a3b25e4cc3454ac546ceb8af', '{}');
INSERT INTO lsndp_private.arrivals OVERRIDING SYSTEM VALUE VALUES (5, 'north', 'command/c854d9f1-3ac3-40ba-b855-b0d7232fe6a2', NULL, 'feed.csv', '2026-12-31 12:22:37.700733+00', 'repeated', 2, NULL, 10, 2284.5978851791224, '{}', NULL, NULL, NULL, NULL, true, '48c463c9a3b25e4cc3454ac546ceb8af', '{}');
INSERT INTO lsndp_private.arrivals OVERRIDING SYSTEM VALUE VALUES (6, 'north', '2026-12-31T122243-e738be14', 'command/c0634a17-fb24-4529-a2df-296e9c7c8de7', 'cut.csv', '2026-12-31 12:22:43.190053+00', 'flagged', NULL, NULL, 2, 715.8766077977511, '{"it has 2 lanes and the last feed had 10; a loss of more than 40% suggests a cut-off file","it has 716 FFE and the last feed had 2,285; a loss of more than 50% suggests a cut-off file"}', '/srv/lines/workspace/quarantine/north/2026-12-31T122243-e738be14', NULL, NULL, NULL, true, '48c463c9a3b25e4cc3454ac546ceb8af', '{}');
INSERT INTO lsndp_private.arrivals OVERRIDING SYSTEM VALUE VALUES (7, 'example', 'command/67b1ca8c-0d69-4ccf-9247-b1cd824f09e7', NULL, 'demand.csv', '2026-12-31 12:22:51.131963+00', 'valid', 6, '327e0ee6b138d8d13bf13497d0559a9d', 50, 8750, '{}', NULL, NULL, NULL, NULL, true, '327e0ee6b138d8d13bf13497d0559a9d', '{}');

INSERT INTO lsndp_private.calls VALUES (1, 1, 1, 'NLRTM', 'IEDUB', 'open', 660, 680, 0, 66, 10);
INSERT INTO lsndp_private.calls VALUES (1, 1, 2, 'IEDUB', 'ESBIO', 'open', 630, 570, 0, 63, 10);
INSERT INTO lsndp_private.calls VALUES (1, 1, 3, 'ESBIO', 'NLRTM', 'open', 770, 590, 0, 77, 10);
INSERT INTO lsndp_private.calls VALUES (1, 2, 1, 'DEHAM', 'GBFXT', 'open', 360, 330, 0, 36, 10);
INSERT INTO lsndp_private.calls VALUES (1, 2, 2, 'GBFXT', 'DEHAM', 'open', 360, 190, 0, 36, 10);
INSERT INTO lsndp_private.calls VALUES (2, 1, 1, 'NLRTM', 'IEDUB', 'open', 660, 900, 790, 66, 10);
INSERT INTO lsndp_private.calls VALUES (2, 1, 2, 'IEDUB', 'ESBIO', 'open', 630, 754.5255120925316, 0, 63, 10);
INSERT INTO lsndp_private.calls VALUES (2, 1, 3, 'ESBIO', 'NLRTM', 'open', 770, 741.3382697877742, 0, 77, 10);
INSERT INTO lsndp_private.calls VALUES (2, 2, 1, 'GBFXT', 'NLRTM', 'open', 120, 382.604509077165, 0, 12, 10);
INSERT INTO lsndp_private.calls VALUES (2, 2, 2, 'NLRTM', 'DEHAM', 'open', 305, 376.0642397859276, 0, 30.5, 10);
INSERT INTO lsndp_private.calls VALUES (2, 2, 3, 'DEHAM', 'GBFXT', 'open', 360, 568.6633677136566, 0, 36, 10);
INSERT INTO lsndp_private.calls VALUES (3, 1, 1, 'ESBIO', 'DEHAM', 'open', 1040, 646.108206850007, 0, 94.72485768500948, 10.979166666666666);
INSERT INTO lsndp_private.calls VALUES (3, 1, 2, 'DEHAM', 'NLRTM', 'open', 305, 677.3117080524395, 0, 27.77988614800759, 10.979166666666666);
INSERT INTO lsndp_private.calls VALUES (3, 1, 3, 'NLRTM', 'IEDUB', 'open', 660, 829.4331689734278, 0, 60.11385199240988, 10.979166666666666);
INSERT INTO lsndp_private.calls VALUES (3, 1, 4, 'IEDUB', 'ESBIO', 'open', 630, 683.9586810659594, 0, 57.38140417457305, 10.979166666666666);
INSERT INTO lsndp_private.calls VALUES (4, 1, 1, 'GBFXT', 'ESBIO', 'open', 700, 436.8306576738213, 0, 67.10413694721827, 10.431547619047619);
INSERT INTO lsndp_private.calls VALUES (4, 1, 2, 'ESBIO', 'GBFXT', 'open', 700, 338.74166045284505, 0, 67.10413694721827, 10.431547619047619);
INSERT INTO lsndp_private.calls VALUES (4, 1, 3, 'GBFXT', 'NLRTM', 'open', 120, 555.5492755656707, 0, 11.503566333808834, 10.431547619047619);
INSERT INTO lsndp_private.calls VALUES (4, 1, 4, 'NLRTM', 'IEDUB', 'open', 660, 548.0710972423976, 0, 63.26961483594863, 10.431547619047619);
INSERT INTO lsndp_private.calls VALUES (4, 1, 5, 'IEDUB', 'NLRTM', 'open', 660, 402.5966093349292, 0, 63.26961483594863, 10.431547619047619);
INSERT INTO lsndp_private.calls VALUES (4, 1, 6, 'NLRTM', 'DEHAM', 'open', 305, 562.1962485791905, 0, 29.238231098430788, 10.431547619047619);
INSERT INTO lsndp_private.calls VALUES (4, 1, 7, 'DEHAM', 'GBFXT', 'open', 360, 754.7953765069196, 0, 34.51069900142653, 10.431547619047619);
INSERT INTO lsndp_private.calls VALUES (5, 1, 1, 'NLRTM', 'IEDUB', 'open', 660, 680, 0, 90, 10);
INSERT INTO lsndp_private.calls VALUES (5, 1, 2, 'IEDUB', 'ESBIO', 'open', 630, 260, 0, 87, 10);
INSERT INTO lsndp_private.calls VALUES (5, 1, 3, 'ESBIO', 'NLRTM', 'open', 770, 280, 0, 105, 10);
INSERT INTO lsndp_private.calls VALUES (5, 2, 1, 'DEHAM', 'GBFXT', 'open', 360, 330, 0, 66, 10);
INSERT INTO lsndp_private.calls VALUES (5, 2, 2, 'GBFXT', 'DEHAM', 'open', 360, 190, 0, 66, 10);
INSERT INTO lsndp_private.calls VALUES (6, 1, 1, 'DEHAM', 'GBFXT', 'open', 360, 450, 0, 26, 13.846153846153847);
INSERT INTO lsndp_private.calls VALUES (6, 1, 2, 'GBFXT', 'NLRTM', 'open', 120, 230, 0, 9, 13.333333333333334);
INSERT INTO lsndp_private.calls VALUES (6, 1, 3, 'NLRTM', 'ESBIO', 'open', 770, 900, 870, 56, 13.75);
INSERT INTO lsndp_private.calls VALUES (6, 1, 4, 'ESBIO', 'IEDUB', 'open', 630, 900, 800, 45, 14);
INSERT INTO lsndp_private.calls VALUES (6, 1, 5, 'IEDUB', 'GBFXT', 'open', 590, 760, 0, 43, 13.720930232558139);
INSERT INTO lsndp_private.calls VALUES (6, 1, 6, 'GBFXT', 'NLRTM', 'open', 120, 860, 0, 9, 13.333333333333334);
INSERT INTO lsndp_private.calls VALUES (6, 1, 7, 'NLRTM', 'DEHAM', 'open', 305, 270, 0, 22, 13.863636363636363);
INSERT INTO lsndp_private.calls VALUES (7, 1, 1, 'IEDUB', 'NLRTM', 'open', 660, 540, 0, 67, 10);
INSERT INTO lsndp_private.calls VALUES (7, 1, 2, 'NLRTM', 'ESBIO', 'open', 770, 410, 0, 77, 10);
INSERT INTO lsndp_private.calls VALUES (7, 1, 3, 'ESBIO', 'GBFXT', 'open', 700, 370, 0, 70, 10);
INSERT INTO lsndp_private.calls VALUES (7, 1, 4, 'GBFXT', 'NLRTM', 'open', 120, 470, 0, 12, 10);
INSERT INTO lsndp_private.calls VALUES (7, 1, 5, 'NLRTM', 'DEHAM', 'open', 305, 270, 0, 31, 10);
INSERT INTO lsndp_private.calls VALUES (7, 1, 6, 'DEHAM', 'NLRTM', 'open', 305, 450, 0, 31, 10);
INSERT INTO lsndp_private.calls VALUES (7, 1, 7, 'NLRTM', 'GBFXT', 'open', 120, 870, 0, 13, 10);
INSERT INTO lsndp_private.calls VALUES (7, 1, 8, 'GBFXT', 'IEDUB', 'open', 590, 690, 0, 59, 10);
INSERT INTO lsndp_private.calls VALUES (8, 1, 1, 'FIHEL', 'NOOSL', 'open', 813, 520, 0, 47.43458274398867, 17.13939393939394);
INSERT INTO lsndp_private.calls VALUES (8, 1, 2, 'NOOSL', 'NLRTM', 'open', 551, 420, 0, 32.1481612446959, 17.13939393939394);
INSERT INTO lsndp_private.calls VALUES (8, 1, 3, 'NLRTM', 'IEDUB', 'open', 619, 700, 380, 36.11562942008487, 17.13939393939394);
INSERT INTO lsndp_private.calls VALUES (8, 1, 4, 'IEDUB', 'LKCMB', 'suez', 6664, 470, 0, 388.8118811881188, 17.13939393939394);
INSERT INTO lsndp_private.calls VALUES (8, 1, 5, 'LKCMB', 'SGSIN', 'open', 1605, 540, 0, 93.64391796322491, 17.13939393939394);
INSERT INTO lsndp_private.calls VALUES (8, 1, 6, 'SGSIN', 'HKHKG', 'open', 1439, 640, 0, 83.95862800565772, 17.13939393939394);
INSERT INTO lsndp_private.calls VALUES (8, 1, 7, 'HKHKG', 'NLRTM', 'suez', 9798, 700, 2630, 571.6654879773691, 17.13939393939394);
INSERT INTO lsndp_private.calls VALUES (8, 1, 8, 'NLRTM', 'FIHEL', 'open', 1135, 520, 0, 66.22171145686002, 17.13939393939394);
INSERT INTO lsndp_private.calls VALUES (8, 2, 1, 'DEHAM', 'NLRTM', 'open', 294, 1500, 0, 18.750424744064475, 15.67964480874317);
INSERT INTO lsndp_private.calls VALUES (8, 2, 2, 'NLRTM', 'GRPIR', 'open', 2816, 1600, 375, 179.59590503158353, 15.67964480874317);
INSERT INTO lsndp_private.calls VALUES (8, 2, 3, 'GRPIR', 'HKHKG', 'suez', 7102, 1390, 0, 452.94393378348946, 15.67964480874317);
INSERT INTO lsndp_private.calls VALUES (8, 2, 4, 'HKHKG', 'CNSHA', 'open', 818, 1470, 0, 52.16954911783921, 15.67964480874317);
INSERT INTO lsndp_private.calls VALUES (8, 2, 5, 'CNSHA', 'KRPUS', 'open', 443, 1370, 0, 28.253191025920273, 15.67964480874317);
INSERT INTO lsndp_private.calls VALUES (8, 2, 6, 'KRPUS', 'LKCMB', 'open', 4136, 1600, 1355, 263.78148551513823, 15.67964480874317);
INSERT INTO lsndp_private.calls VALUES (8, 2, 7, 'LKCMB', 'GRPIR', 'suez', 4122, 1600, 910, 262.8886081463734, 15.67964480874317);
INSERT INTO lsndp_private.calls VALUES (8, 2, 8, 'GRPIR', 'ESVLC', 'open', 1182, 1600, 705, 75.38436070572857, 15.67964480874317);
INSERT INTO lsndp_private.calls VALUES (8, 2, 9, 'ESVLC', 'DEHAM', 'open', 2042, 1600, 110, 130.2325419298627, 15.67964480874317);

INSERT INTO lsndp_private.changes VALUES (2, 1, false, 'Service 2 (Elbe, Feeder) adds the call at Rotterdam.');
INSERT INTO lsndp_private.changes VALUES (3, 1, true, 'Service 2 (Elbe, Feeder) drops the call at Felixstowe.');
INSERT INTO lsndp_private.changes VALUES (3, 2, false, 'Service 1 (Biscay, Feeder) adds the call at Hamburg.');
INSERT INTO lsndp_private.changes VALUES (3, 3, false, 'Service 2 is closed: Elbe, 1 Feeder on Rotterdam, Hamburg.');
INSERT INTO lsndp_private.changes VALUES (4, 1, false, 'Service 1 (Biscay, Feeder) adds the calls at Felixstowe (2 times) and Hamburg; calls at Rotterdam twice, not once; has 3 vessels, not 2.');
INSERT INTO lsndp_private.changes VALUES (4, 2, false, 'Service 2 is closed: Elbe, 1 Feeder on Hamburg, Felixstowe.');
INSERT INTO lsndp_private.changes VALUES (6, 1, false, 'Service 1 (Biscay, Feeder) adds the calls at Hamburg and Felixstowe (2 times); calls at Rotterdam twice, not once; sails the other way round; makes 3 calls at another time of the week.');
INSERT INTO lsndp_private.changes VALUES (6, 2, false, 'Service 2 is closed: Elbe, 1 Feeder on Hamburg, Felixstowe.');
INSERT INTO lsndp_private.changes VALUES (7, 1, false, 'Service 1 (Biscay, Feeder) calls at Rotterdam 3 times, not twice; changes the order of its calls; has 3 vessels, not 2; changes the hours of 3 legs; makes 7 calls at another time of the week.');

INSERT INTO lsndp_private.demands VALUES (1, 1, 'NLRTM', 'IEDUB', 420, 950, 420, 0, 5, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 2, 'NLRTM', 'ESBIO', 260, 1050, 260, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 3, 'IEDUB', 'NLRTM', 310, 800, 310, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 4, 'ESBIO', 'NLRTM', 280, 900, 280, 0, 6, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 5, 'DEHAM', 'GBFXT', 330, 620, 330, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 6, 'GBFXT', 'DEHAM', 190, 540, 190, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 7, 'DEHAM', 'IEDUB', 120, 1100, 0, 120, 9, 'no connection', NULL);
INSERT INTO lsndp_private.demands VALUES (1, 8, 'ESBIO', 'GBFXT', 90, 980, 0, 90, 8, 'no connection', NULL);
INSERT INTO lsndp_private.demands VALUES (1, 9, 'GBFXT', 'ESBIO', 150, 150, 0, 150, 10, 'no connection', NULL);
INSERT INTO lsndp_private.demands VALUES (1, 10, 'IEDUB', 'DEHAM', 80, 900, 0, 80, 7, 'no connection', NULL);
INSERT INTO lsndp_private.demands VALUES (2, 1, 'NLRTM', 'IEDUB', 434.514536066721, 950, 434.514536066721, 0, 5, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 2, 'NLRTM', 'ESBIO', 281.36207173103014, 1050, 281.36207173103014, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 3, 'IEDUB', 'NLRTM', 320.243549361685, 800, 320.243549361685, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 4, 'ESBIO', 'NLRTM', 243.51159751507788, 900, 243.51159751507788, 0, 6, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 5, 'DEHAM', 'GBFXT', 359.8767436002129, 620, 359.8767436002129, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 6, 'GBFXT', 'DEHAM', 198.4811168749162, 540, 198.4811168749162, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 7, 'DEHAM', 'IEDUB', 113.55656117567658, 1100, 113.55656117567658, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 8, 'ESBIO', 'GBFXT', 95.23006293776717, 980, 95.23006293776717, 0, 8, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 9, 'GBFXT', 'ESBIO', 155.46858594279112, 150, 70.56683102657223, 84.90175491621889, 10, 'no room', 8.875);
INSERT INTO lsndp_private.demands VALUES (2, 10, 'IEDUB', 'DEHAM', 82.35305997324421, 900, 82.35305997324421, 0, 7, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 1, 'NLRTM', 'IEDUB', 434.514536066721, 950, 434.514536066721, 0, 5, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 2, 'NLRTM', 'ESBIO', 281.36207173103014, 1050, 281.36207173103014, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 3, 'IEDUB', 'NLRTM', 320.243549361685, 800, 320.243549361685, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 4, 'ESBIO', 'NLRTM', 243.51159751507788, 900, 243.51159751507788, 0, 6, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 5, 'DEHAM', 'GBFXT', 359.8767436002129, 620, 0, 359.8767436002129, 4, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (3, 6, 'GBFXT', 'DEHAM', 198.4811168749162, 540, 0, 198.4811168749162, 4, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (3, 7, 'DEHAM', 'IEDUB', 113.55656117567658, 1100, 113.55656117567658, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 8, 'ESBIO', 'GBFXT', 95.23006293776717, 980, 0, 95.23006293776717, 8, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (3, 9, 'GBFXT', 'ESBIO', 155.46858594279112, 150, 0, 155.46858594279112, 10, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (3, 10, 'IEDUB', 'DEHAM', 82.35305997324421, 900, 82.35305997324421, 0, 7, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (4, 1, 'NLRTM', 'IEDUB', 434.514536066721, 950, 434.514536066721, 0, 5, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (4, 2, 'NLRTM', 'ESBIO', 281.36207173103014, 1050, 281.36207173103014, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (4, 3, 'IEDUB', 'NLRTM', 320.243549361685, 800, 320.243549361685, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (4, 4, 'ESBIO', 'NLRTM', 243.51159751507788, 900, 243.51159751507788, 0, 6, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (4, 5, 'DEHAM', 'GBFXT', 359.8767436002129, 620, 359.8767436002129, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (4, 6, 'GBFXT', 'DEHAM', 198.4811168749162, 540, 198.4811168749162, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (4, 7, 'DEHAM', 'IEDUB', 113.55656117567658, 1100, 113.55656117567658, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (4, 8, 'ESBIO', 'GBFXT', 95.23006293776717, 980, 95.23006293776717, 0, 8, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (4, 9, 'GBFXT', 'ESBIO', 155.46858594279112, 150, 155.46858594279112, 0, 10, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (4, 10, 'IEDUB', 'DEHAM', 82.35305997324421, 900, 82.35305997324421, 0, 7, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (5, 1, 'NLRTM', 'IEDUB', 420, 950, 420, 0, 5, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (5, 2, 'NLRTM', 'ESBIO', 260, 1050, 260, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (5, 3, 'IEDUB', 'NLRTM', 310, 800, 0, 310, 4, 'too slow', 8.75);
INSERT INTO lsndp_private.demands VALUES (5, 4, 'ESBIO', 'NLRTM', 280, 900, 280, 0, 6, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (5, 5, 'DEHAM', 'GBFXT', 330, 620, 330, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (5, 6, 'GBFXT', 'DEHAM', 190, 540, 190, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (5, 7, 'DEHAM', 'IEDUB', 120, 1100, 0, 120, 9, 'no connection', NULL);
INSERT INTO lsndp_private.demands VALUES (5, 8, 'ESBIO', 'GBFXT', 90, 980, 0, 90, 8, 'no connection', NULL);
INSERT INTO lsndp_private.demands VALUES (5, 9, 'GBFXT', 'ESBIO', 150, 150, 0, 150, 10, 'no connection', NULL);
INSERT INTO lsndp_private.demands VALUES (5, 10, 'IEDUB', 'DEHAM', 80, 900, 0, 80, 7, 'no connection', NULL);
INSERT INTO lsndp_private.demands VALUES (6, 1, 'NLRTM', 'IEDUB', 420, 950, 410, 10, 5, 'no room', 4.958333333333333);
INSERT INTO lsndp_private.demands VALUES (6, 2, 'NLRTM', 'ESBIO', 260, 1050, 260, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (6, 3, 'IEDUB', 'NLRTM', 310, 800, 310, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (6, 4, 'ESBIO', 'NLRTM', 280, 900, 280, 0, 6, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (6, 5, 'DEHAM', 'GBFXT', 330, 620, 330, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (6, 6, 'GBFXT', 'DEHAM', 190, 540, 190, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (6, 7, 'DEHAM', 'IEDUB', 120, 1100, 120, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (6, 8, 'ESBIO', 'GBFXT', 90, 980, 90, 0, 8, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (6, 9, 'GBFXT', 'ESBIO', 150, 150, 110, 40, 10, 'no room', 3.4583333333333335);
INSERT INTO lsndp_private.demands VALUES (6, 10, 'IEDUB', 'DEHAM', 80, 900, 80, 0, 7, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (7, 1, 'NLRTM', 'IEDUB', 420, 950, 420, 0, 5, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (7, 2, 'NLRTM', 'ESBIO', 260, 1050, 260, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (7, 3, 'IEDUB', 'NLRTM', 310, 800, 310, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (7, 4, 'ESBIO', 'NLRTM', 280, 900, 280, 0, 6, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (7, 5, 'DEHAM', 'GBFXT', 330, 620, 330, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (7, 6, 'GBFXT', 'DEHAM', 190, 540, 190, 0, 4, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (7, 7, 'DEHAM', 'IEDUB', 120, 1100, 120, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (7, 8, 'ESBIO', 'GBFXT', 90, 980, 90, 0, 8, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (7, 9, 'GBFXT', 'ESBIO', 150, 150, 150, 0, 10, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (7, 10, 'IEDUB', 'DEHAM', 80, 900, 80, 0, 7, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 1, 'CNSHA', 'NLRTM', 780, 2350, 0, 780, 44, 'no room', 37.47044216946198);
INSERT INTO lsndp_private.demands VALUES (8, 2, 'NLRTM', 'CNSHA', 340, 980, 340, 0, 44, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 3, 'CNSHA', 'DEHAM', 520, 2420, 210, 310, 45, 'no room', 35.68917447179263);
INSERT INTO lsndp_private.demands VALUES (8, 4, 'DEHAM', 'CNSHA', 260, 1010, 260, 0, 45, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 5, 'CNSHA', 'ESVLC', 310, 2280, 210, 100, 38, 'no room', 29.26281855804835);
INSERT INTO lsndp_private.demands VALUES (8, 6, 'ESVLC', 'CNSHA', 130, 940, 130, 0, 38, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 7, 'CNSHA', 'GRPIR', 270, 2190, 270, 0, 34, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 8, 'GRPIR', 'CNSHA', 90, 890, 90, 0, 34, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 9, 'KRPUS', 'NLRTM', 330, 2460, 330, 0, 45, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 10, 'NLRTM', 'KRPUS', 170, 1090, 170, 0, 45, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 11, 'KRPUS', 'DEHAM', 210, 2510, 210, 0, 46, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 12, 'DEHAM', 'KRPUS', 140, 1130, 140, 0, 46, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 13, 'HKHKG', 'NLRTM', 360, 2240, 360, 0, 41, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 14, 'NLRTM', 'HKHKG', 150, 960, 150, 0, 41, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 15, 'HKHKG', 'ESVLC', 180, 2170, 0, 180, 35, 'no room', 32.43654977129165);
INSERT INTO lsndp_private.demands VALUES (8, 16, 'ESVLC', 'HKHKG', 80, 910, 80, 0, 35, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 17, 'SGSIN', 'NLRTM', 240, 1960, 220, 20, 36, 'no room', 28.317671499292786);
INSERT INTO lsndp_private.demands VALUES (8, 18, 'NLRTM', 'SGSIN', 190, 920, 190, 0, 36, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 19, 'LKCMB', 'DEHAM', 140, 1840, 140, 0, 32, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 20, 'DEHAM', 'LKCMB', 70, 930, 70, 0, 32, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 21, 'THBKK', 'NLRTM', 190, 2580, 0, 190, 39, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (8, 22, 'NLRTM', 'THBKK', 80, 1290, 0, 80, 39, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (8, 23, 'IDSRG', 'DEHAM', 150, 2660, 0, 150, 39, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (8, 24, 'DEHAM', 'IDSRG', 50, 1340, 0, 50, 39, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (8, 25, 'BDCGP', 'DEHAM', 230, 2720, 0, 230, 36, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (8, 26, 'DEHAM', 'BDCGP', 60, 1380, 0, 60, 36, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (8, 27, 'BDCGP', 'ESVLC', 120, 2540, 0, 120, 29, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (8, 28, 'ESVLC', 'BDCGP', 30, 1270, 0, 30, 29, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (8, 29, 'CNSHA', 'IEDUB', 130, 2870, 120, 10, 43, 'no room', 40.97526006196552);
INSERT INTO lsndp_private.demands VALUES (8, 30, 'IEDUB', 'CNSHA', 60, 1420, 60, 0, 43, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 31, 'CNSHA', 'NOOSL', 110, 2940, 110, 0, 45, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 32, 'NOOSL', 'CNSHA', 70, 1510, 70, 0, 45, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 33, 'HKHKG', 'FIHEL', 120, 2980, 120, 0, 45, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 34, 'FIHEL', 'HKHKG', 110, 1460, 110, 0, 45, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 35, 'CNSHA', 'SGSIN', 290, 690, 140, 150, 15, 'no room', 19.069941437678477);
INSERT INTO lsndp_private.demands VALUES (8, 36, 'SGSIN', 'CNSHA', 210, 560, 210, 0, 15, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 37, 'KRPUS', 'THBKK', 140, 960, 0, 140, 16, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (8, 38, 'THBKK', 'KRPUS', 110, 820, 0, 110, 16, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (8, 39, 'CNSHA', 'BDCGP', 220, 1340, 0, 220, 20, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (8, 40, 'BDCGP', 'CNSHA', 40, 760, 0, 40, 20, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (8, 41, 'SGSIN', 'IDSRG', 120, 610, 0, 120, 9, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (8, 42, 'IDSRG', 'SGSIN', 90, 570, 0, 90, 9, 'port not served', NULL);
INSERT INTO lsndp_private.demands VALUES (8, 43, 'NLRTM', 'IEDUB', 170, 790, 170, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 44, 'IEDUB', 'NLRTM', 120, 690, 0, 120, 9, 'no room', 41.50282569642283);
INSERT INTO lsndp_private.demands VALUES (8, 45, 'DEHAM', 'FIHEL', 160, 820, 160, 0, 11, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 46, 'FIHEL', 'DEHAM', 180, 760, 170, 10, 11, 'no room', 25.366481318994136);
INSERT INTO lsndp_private.demands VALUES (8, 47, 'NLRTM', 'NOOSL', 130, 810, 130, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 48, 'NOOSL', 'NLRTM', 70, 680, 70, 0, 9, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 49, 'GRPIR', 'NLRTM', 100, 880, 100, 0, 17, NULL, NULL);
INSERT INTO lsndp_private.demands VALUES (8, 50, 'NLRTM', 'GRPIR', 130, 930, 130, 0, 17, NULL, NULL);

INSERT INTO lsndp_private.designs OVERRIDING SYSTEM VALUE VALUES (1, 1, NULL, NULL, 'loaded', NULL, false, NULL, NULL, 0.17318435754189945, NULL, NULL, NULL, 0, 0, true, '2026-12-31 12:22:18.037551+00', 233899.25925925927, 1479200, 501200, 440000, 189000, 53540.74074074074, 13560, 48000, 0, 0, 1790, 440, 0, 0, 348.2528444444444, NULL, NULL, NULL, NULL);
INSERT INTO lsndp_private.designs OVERRIDING SYSTEM VALUE VALUES (2, 2, NULL, 1, 'search', 'previous', false, 1, '{Biscay}', 0.2263161104043935, 248531.54296635167, 772502.318389148, NULL, 8344619, 7.585709655999949, true, '2026-12-31 12:22:33.089202+00', 772502.318389148, 1816818.1035806332, 644851.4376826739, 84901.7549162189, 189000, 54792.59259259259, 13170, 57600, 0, 0, 2199.6961302629034, 84.90175491621889, 0, 0, 352.72585555555554, 695139.8129958308, NULL, NULL, 0);
INSERT INTO lsndp_private.designs OVERRIDING SYSTEM VALUE VALUES (3, 3, 1, 2, 'search', 'previous', false, 2, '{}', 0.4378787456837274, -188580.33539733593, -102201.09536678098, -2284597.885179122, 175178, 0.18124494200003483, false, '2026-12-31 12:22:36.33092+00', -102201.09536678098, 1382604.233103049, 413151.5852305618, 809056.5093556873, 126000, 61172.88384130658, 5760, 38400, 0, 0, 1475.5413758234347, 809.0565093556875, 31264.350042274298, 0, 347.3816671363811, 620476.1739583514, 772502.318389148, 857404.0733053669, 0);
INSERT INTO lsndp_private.designs OVERRIDING SYSTEM VALUE VALUES (4, 4, 2, 1, 'search', 'policy', false, 2, '{}', 0, -238238.6520634095, 825167.3140910172, 472460.1885679702, 755569, 1.268045690000008, true, '2026-12-31 12:22:41.933464+00', 825167.3140910172, 1829553.3668180662, 664650.4220942018, 0, 189000, 73455.63063284727, 10079.999999999996, 67200, 0, 0, 2284.5978851791224, 0, 0, 0, 433.54992298447735, 528613.1673277547, NULL, NULL, 0);
INSERT INTO lsndp_private.designs OVERRIDING SYSTEM VALUE VALUES (5, 5, NULL, NULL, 'loaded', NULL, false, NULL, NULL, 0, NULL, NULL, NULL, 0, 0, true, '2026-12-31 12:22:45.671126+00', -237300.74074074073, 1231200, 414400, 750000, 189000, 53540.74074074074, 13560, 48000, 0, 0, 1480, 750, 0, 0, 348.2528444444444, NULL, NULL, NULL, NULL);
INSERT INTO lsndp_private.designs OVERRIDING SYSTEM VALUE VALUES (6, 6, NULL, 5, 'search', 'previous', false, 2, '{}', 0, -237300.74074074073, 811229.4516270579, NULL, 241947, 0.9099291730000232, true, '2026-12-31 12:22:48.4071+00', 811229.4516270579, 1778400, 610400, 50000, 126000, 106010.5483729421, 7560, 67200, 0, 0, 2180, 50, 0, 0, 589.4311460555695, 512699.25925925927, NULL, NULL, 0);
INSERT INTO lsndp_private.designs OVERRIDING SYSTEM VALUE VALUES (7, 7, NULL, 6, 'search', 'previous', false, 1, '{}', 0, 773372.6021694106, 793865.925925926, NULL, 1023640, 0.8947138629999927, false, '2026-12-31 12:22:50.706586+00', 793865.925925926, 1793900, 630800, 0, 189000, 91674.07407407406, 11760, 76800, 0, 0, 2230, 0, 0, 0, 402.61713333333324, 823372.6021694106, 811229.4516270579, 861229.4516270579, 0);
INSERT INTO lsndp_private.designs OVERRIDING SYSTEM VALUE VALUES (8, 8, NULL, NULL, 'loaded', NULL, false, NULL, NULL, 0.11580882352941177, NULL, NULL, NULL, 0, 0, true, '2026-12-31 12:22:52.931624+00', -1893079.6189927477, 8358300, 1958800, 3310000, 1481200, 2409969.6189927477, 28440.000000000007, 242970, 820000, 0, 5440, 3310, 0, 0, 12655.34592257236, NULL, NULL, NULL, NULL);

INSERT INTO lsndp_private.feeds OVERRIDING SYSTEM VALUE VALUES (1, 'north', '48c463c9a3b25e4cc3454ac546ceb8af');
INSERT INTO lsndp_private.feeds OVERRIDING SYSTEM VALUE VALUES (2, 'north', 'c43b679795bb820fcab0f2fd43e94c1a');
INSERT INTO lsndp_private.feeds OVERRIDING SYSTEM VALUE VALUES (3, 'coast', '48c463c9a3b25e4cc3454ac546ceb8af');
INSERT INTO lsndp_private.feeds OVERRIDING SYSTEM VALUE VALUES (6, 'example', '327e0ee6b138d8d13bf13497d0559a9d');

INSERT INTO lsndp_private.fleet VALUES (1, 'Feeder', 4, 3, 0);
INSERT INTO lsndp_private.fleet VALUES (2, 'Feeder', 4, 3, 0);
INSERT INTO lsndp_private.fleet VALUES (3, 'Feeder', 4, 2, 0);
INSERT INTO lsndp_private.fleet VALUES (4, 'Feeder', 4, 3, 0);
INSERT INTO lsndp_private.fleet VALUES (5, 'Feeder', 4, 3, 0);
INSERT INTO lsndp_private.fleet VALUES (6, 'Feeder', 4, 2, 0);
INSERT INTO lsndp_private.fleet VALUES (7, 'Feeder', 4, 3, 0);
INSERT INTO lsndp_private.fleet VALUES (8, 'Feeder_700', 9, 9, 0);
INSERT INTO lsndp_private.fleet VALUES (8, 'Regional_1600', 10, 10, 0);
INSERT INTO lsndp_private.fleet VALUES (8, 'Mainliner_4500', 13, 0, 0);

INSERT INTO lsndp_private.in_service VALUES ('north', 4);
INSERT INTO lsndp_private.in_service VALUES ('coast', 6);
INSERT INTO lsndp_private.in_service VALUES ('example', 8);

INSERT INTO lsndp_private.instances VALUES ('north', '\x2f7372762f6c696e65732f6e6f727468');
INSERT INTO lsndp_private.instances VALUES ('coast', '\x2f7372762f6c696e65732f636f617374');
INSERT INTO lsndp_private.instances VALUES ('example', NULL);

INSERT INTO lsndp_private.models OVERRIDING SYSTEM VALUE VALUES (1, 2, 'a4c01134ab7e2dd27d0d756d16f98137.dir', NULL, '2026-12-31 12:22:24.800045+00');
INSERT INTO lsndp_private.models OVERRIDING SYSTEM VALUE VALUES (2, 4, 'b8e3231a5455a91fca19b089e73cdc20.dir', NULL, '2026-12-31 12:22:40.003388+00');

INSERT INTO lsndp_private.paths VALUES (1, 1, 1, 420, 2.75, '{1}', '{1}', '{2}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (1, 2, 1, 260, 6.375, '{1}', '{1}', '{3}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (1, 3, 1, 310, 6.833333333333333, '{1}', '{2}', '{1}', '{}', true, '{}');
INSERT INTO lsndp_private.paths VALUES (1, 4, 1, 280, 3.2083333333333335, '{1}', '{3}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (1, 5, 1, 330, 1.5, '{2}', '{1}', '{2}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (1, 6, 1, 190, 1.5, '{2}', '{2}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (2, 1, 1, 434.514536066721, 2.75, '{1}', '{1}', '{2}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (2, 2, 1, 281.36207173103014, 6.375, '{1}', '{1}', '{3}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (2, 3, 1, 320.243549361685, 6.833333333333333, '{1}', '{2}', '{1}', '{}', true, '{}');
INSERT INTO lsndp_private.paths VALUES (2, 4, 1, 243.51159751507788, 3.2083333333333335, '{1}', '{3}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (2, 5, 1, 359.8767436002129, 1.5, '{2}', '{3}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (2, 6, 1, 198.4811168749162, 2.7708333333333335, '{2}', '{1}', '{3}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (2, 7, 1, 113.55656117567658, 7.75, '{2,1}', '{3,1}', '{2,2}', '{NLRTM}', false, '{48}');
INSERT INTO lsndp_private.paths VALUES (2, 8, 1, 95.23006293776717, 8.979166666666666, '{1,2}', '{3,2}', '{1,1}', '{NLRTM}', true, '{48}');
INSERT INTO lsndp_private.paths VALUES (2, 9, 1, 70.56683102657223, 8.875, '{2,1}', '{1,1}', '{2,3}', '{NLRTM}', false, '{48}');
INSERT INTO lsndp_private.paths VALUES (2, 10, 1, 82.35305997324421, 10.104166666666666, '{1,2}', '{2,2}', '{1,3}', '{NLRTM}', true, '{48}');
INSERT INTO lsndp_private.paths VALUES (3, 1, 1, 434.514536066721, 2.5047438330170784, '{1}', '{3}', '{4}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (3, 2, 1, 281.36207173103014, 5.895635673624288, '{1}', '{3}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (3, 3, 1, 320.243549361685, 9.495256166982921, '{1}', '{4}', '{3}', '{}', true, '{}');
INSERT INTO lsndp_private.paths VALUES (3, 4, 1, 243.51159751507788, 6.104364326375712, '{1}', '{1}', '{3}', '{}', true, '{}');
INSERT INTO lsndp_private.paths VALUES (3, 7, 1, 113.55656117567658, 4.6622390891840615, '{1}', '{2}', '{4}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (3, 10, 1, 82.35305997324421, 7.3377609108159385, '{1}', '{4}', '{2}', '{}', true, '{}');
INSERT INTO lsndp_private.paths VALUES (4, 1, 1, 434.514536066721, 2.6362339514978594, '{1}', '{4}', '{5}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (4, 2, 1, 281.36207173103014, 7.452211126961482, '{1}', '{6}', '{2}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (4, 3, 1, 320.243549361685, 2.6362339514978594, '{1}', '{5}', '{6}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (4, 4, 1, 243.51159751507788, 4.275320970042796, '{1}', '{2}', '{4}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (4, 5, 1, 359.8767436002129, 1.4379457917261054, '{1}', '{7}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (4, 6, 1, 198.4811168749162, 3.697574893009984, '{1,1}', '{3,6}', '{4,7}', '{NLRTM}', false, '{48}');
INSERT INTO lsndp_private.paths VALUES (4, 7, 1, 113.55656117567658, 7.553495007132667, '{1,1}', '{7,3}', '{1,5}', '{GBFXT}', false, '{48}');
INSERT INTO lsndp_private.paths VALUES (4, 8, 1, 95.23006293776717, 2.7960057061340944, '{1}', '{2}', '{3}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (4, 9, 1, 155.46858594279112, 2.7960057061340944, '{1}', '{1}', '{2}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (4, 10, 1, 82.35305997324421, 4.854493580599143, '{1}', '{5}', '{7}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (5, 1, 1, 420, 3.75, '{1}', '{1}', '{2}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (5, 2, 1, 260, 8.125, '{1}', '{1}', '{3}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (5, 4, 1, 280, 4.375, '{1}', '{3}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (5, 5, 1, 330, 2.75, '{2}', '{1}', '{2}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (5, 6, 1, 190, 2.75, '{2}', '{2}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (6, 1, 1, 410, 4.958333333333333, '{1}', '{3}', '{5}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (6, 2, 1, 260, 2.3333333333333335, '{1}', '{3}', '{4}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (6, 3, 1, 310, 2.9166666666666665, '{1}', '{5}', '{7}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (6, 4, 1, 280, 5.541666666666667, '{1}', '{4}', '{7}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (6, 5, 1, 330, 1.0833333333333333, '{1}', '{1}', '{2}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (6, 6, 1, 190, 2.0416666666666665, '{1}', '{6}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (6, 7, 1, 120, 7.916666666666667, '{1}', '{1}', '{5}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (6, 8, 1, 90, 4.416666666666667, '{1}', '{4}', '{6}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (6, 9, 1, 110, 3.4583333333333335, '{1}', '{2}', '{4}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (6, 10, 1, 80, 4.583333333333333, '{1}', '{5}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (7, 1, 1, 420, 3.75, '{1}', '{7}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (7, 2, 1, 260, 3.2083333333333335, '{1}', '{2}', '{3}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (7, 3, 1, 310, 2.7916666666666665, '{1}', '{1}', '{2}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (7, 4, 1, 280, 4.166666666666667, '{1}', '{3}', '{5}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (7, 5, 1, 330, 2.5833333333333335, '{1}', '{6}', '{8}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (7, 6, 1, 190, 2.5416666666666665, '{1}', '{4}', '{6}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (7, 7, 1, 120, 5.791666666666667, '{1}', '{6}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (7, 8, 1, 90, 2.9166666666666665, '{1}', '{3}', '{4}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (7, 9, 1, 150, 9.958333333333334, '{1}', '{8}', '{3}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (7, 10, 1, 80, 6.708333333333333, '{1,1}', '{1,5}', '{2,6}', '{NLRTM}', false, '{63}');
INSERT INTO lsndp_private.paths VALUES (8, 2, 1, 340, 30.529557830538007, '{2}', '{2}', '{5}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 3, 1, 210, 35.68917447179263, '{2}', '{5}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 4, 1, 260, 32.31082552820736, '{2}', '{1}', '{5}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 5, 1, 210, 29.26281855804835, '{2}', '{5}', '{9}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 6, 1, 130, 38.73718144195164, '{2}', '{9}', '{5}', '{}', true, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 7, 1, 270, 25.121803528642996, '{2}', '{5}', '{8}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 8, 1, 90, 22.046395120888693, '{2}', '{3}', '{5}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 9, 1, 330, 35.293225876715304, '{2}', '{6}', '{2}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 10, 1, 170, 32.70677412328468, '{2}', '{2}', '{6}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 11, 1, 210, 33.511958179045955, '{2}', '{6}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 12, 1, 140, 34.48804182095404, '{2}', '{1}', '{6}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 13, 1, 360, 23.819395332390382, '{1}', '{7}', '{8}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 14, 1, 150, 27.355826617294706, '{2}', '{2}', '{4}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 16, 1, 80, 35.56345022870834, '{2}', '{9}', '{4}', '{}', true, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 17, 1, 220, 28.317671499292786, '{1}', '{6}', '{8}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 18, 1, 190, 23.607142857142858, '{1}', '{3}', '{6}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 19, 1, 140, 21.521062949248527, '{2}', '{7}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 20, 1, 70, 21.48658063967784, '{2,1}', '{1,3}', '{2,5}', '{NLRTM}', false, '{48}');
INSERT INTO lsndp_private.paths VALUES (8, 29, 1, 120, 40.97526006196552, '{2,1}', '{5,3}', '{2,4}', '{NLRTM}', false, '{48}');
INSERT INTO lsndp_private.paths VALUES (8, 30, 1, 60, 29.774332344785023, '{1,2}', '{4,4}', '{7,5}', '{HKHKG}', false, '{48}');
INSERT INTO lsndp_private.paths VALUES (8, 31, 1, 110, 45.20612109449735, '{2,1}', '{5,8}', '{2,2}', '{NLRTM}', true, '{48}');
INSERT INTO lsndp_private.paths VALUES (8, 32, 1, 30, 33.869064549067005, '{1,2}', '{2,2}', '{3,5}', '{NLRTM}', false, '{48}');
INSERT INTO lsndp_private.paths VALUES (8, 32, 2, 40, 34.618656955817556, '{1,2}', '{2,4}', '{7,5}', '{HKHKG}', false, '{48}');
INSERT INTO lsndp_private.paths VALUES (8, 33, 1, 120, 27.57863330975955, '{1}', '{7}', '{1}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 34, 1, 110, 33.421366690240454, '{1}', '{1}', '{7}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 35, 1, 140, 19.069941437678477, '{2,1}', '{5,5}', '{7,6}', '{LKCMB}', true, '{48}');
INSERT INTO lsndp_private.paths VALUES (8, 36, 1, 210, 7.672007380145705, '{1,2}', '{6,4}', '{7,5}', '{HKHKG}', false, '{48}');
INSERT INTO lsndp_private.paths VALUES (8, 43, 1, 170, 1.5048178925035363, '{1}', '{3}', '{4}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 45, 1, 160, 5.540505675038521, '{2,1}', '{1,8}', '{2,1}', '{NLRTM}', false, '{48}');
INSERT INTO lsndp_private.paths VALUES (8, 46, 1, 170, 25.366481318994136, '{1,2,2}', '{1,2,8}', '{3,3,1}', '{NLRTM,GRPIR}', true, '{48,48}');
INSERT INTO lsndp_private.paths VALUES (8, 47, 1, 130, 5.735678925035362, '{1}', '{8}', '{2}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 48, 1, 70, 1.3395067185289957, '{1}', '{2}', '{3}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 49, 1, 100, 11.34863864081899, '{2}', '{8}', '{2}', '{}', false, '{}');
INSERT INTO lsndp_private.paths VALUES (8, 50, 1, 130, 7.483162709649314, '{2}', '{2}', '{3}', '{}', false, '{}');

INSERT INTO lsndp_private.ports VALUES (1, 'NLRTM', 'Rotterdam', 'EU', 4.05, 51.96);
INSERT INTO lsndp_private.ports VALUES (1, 'DEHAM', 'Hamburg', 'EU', 9.93, 53.53);
INSERT INTO lsndp_private.ports VALUES (1, 'GBFXT', 'Felixstowe', 'UK', 1.31, 51.95);
INSERT INTO lsndp_private.ports VALUES (1, 'IEDUB', 'Dublin', 'EU', -6.19, 53.34);
INSERT INTO lsndp_private.ports VALUES (1, 'ESBIO', 'Bilbao', 'EU', -3.05, 43.35);
INSERT INTO lsndp_private.ports VALUES (2, 'NLRTM', 'Rotterdam', 'EU', 4.05, 51.96);
INSERT INTO lsndp_private.ports VALUES (2, 'DEHAM', 'Hamburg', 'EU', 9.93, 53.53);
INSERT INTO lsndp_private.ports VALUES (2, 'GBFXT', 'Felixstowe', 'UK', 1.31, 51.95);
INSERT INTO lsndp_private.ports VALUES (2, 'IEDUB', 'Dublin', 'EU', -6.19, 53.34);
INSERT INTO lsndp_private.ports VALUES (2, 'ESBIO', 'Bilbao', 'EU', -3.05, 43.35);
INSERT INTO lsndp_private.ports VALUES (3, 'NLRTM', 'Rotterdam', 'EU', 4.05, 51.96);
INSERT INTO lsndp_private.ports VALUES (3, 'DEHAM', 'Hamburg', 'EU', 9.93, 53.53);
INSERT INTO lsndp_private.ports VALUES (3, 'GBFXT', 'Felixstowe', 'UK', 1.31, 51.95);
INSERT INTO lsndp_private.ports VALUES (3, 'IEDUB', 'Dublin', 'EU', -6.19, 53.34);
INSERT INTO lsndp_private.ports VALUES (3, 'ESBIO', 'Bilbao', 'EU', -3.05, 43.35);
INSERT INTO lsndp_private.ports VALUES (4, 'NLRTM', 'Rotterdam', 'EU', 4.05, 51.96);
INSERT INTO lsndp_private.ports VALUES (4, 'DEHAM', 'Hamburg', 'EU', 9.93, 53.53);
INSERT INTO lsndp_private.ports VALUES (4, 'GBFXT', 'Felixstowe', 'UK', 1.31, 51.95);
INSERT INTO lsndp_private.ports VALUES (4, 'IEDUB', 'Dublin', 'EU', -6.19, 53.34);
INSERT INTO lsndp_private.ports VALUES (4, 'ESBIO', 'Bilbao', 'EU', -3.05, 43.35);
INSERT INTO lsndp_private.ports VALUES (5, 'NLRTM', 'Rotterdam', 'EU', 4.05, 51.96);
INSERT INTO lsndp_private.ports VALUES (5, 'DEHAM', 'Hamburg', 'EU', 9.93, 53.53);
INSERT INTO lsndp_private.ports VALUES (5, 'GBFXT', 'Felixstowe', 'UK', 1.31, 51.95);
INSERT INTO lsndp_private.ports VALUES (5, 'IEDUB', 'Dublin', 'EU', -6.19, 53.34);
INSERT INTO lsndp_private.ports VALUES (5, 'ESBIO', 'Bilbao', 'EU', -3.05, 43.35);
INSERT INTO lsndp_private.ports VALUES (6, 'NLRTM', 'Rotterdam', 'EU', 4.05, 51.96);
INSERT INTO lsndp_private.ports VALUES (6, 'DEHAM', 'Hamburg', 'EU', 9.93, 53.53);
INSERT INTO lsndp_private.ports VALUES (6, 'GBFXT', 'Felixstowe', 'UK', 1.31, 51.95);
INSERT INTO lsndp_private.ports VALUES (6, 'IEDUB', 'Dublin', 'EU', -6.19, 53.34);
INSERT INTO lsndp_private.ports VALUES (6, 'ESBIO', 'Bilbao', 'EU', -3.05, 43.35);
INSERT INTO lsndp_private.ports VALUES (7, 'NLRTM', 'Rotterdam', 'EU', 4.05, 51.96);
INSERT INTO lsndp_private.ports VALUES (7, 'DEHAM', 'Hamburg', 'EU', 9.93, 53.53);
INSERT INTO lsndp_private.ports VALUES (7, 'GBFXT', 'Felixstowe', 'UK', 1.31, 51.95);
INSERT INTO lsndp_private.ports VALUES (7, 'IEDUB', 'Dublin', 'EU', -6.19, 53.34);
INSERT INTO lsndp_private.ports VALUES (7, 'ESBIO', 'Bilbao', 'EU', -3.05, 43.35);
INSERT INTO lsndp_private.ports VALUES (8, 'CNSHA', 'Shanghai', 'East Asia', 121.8, 31.2);
INSERT INTO lsndp_private.ports VALUES (8, 'KRPUS', 'Busan', 'East Asia', 129.05, 35.1);
INSERT INTO lsndp_private.ports VALUES (8, 'HKHKG', 'Hong Kong', 'East Asia', 114.15, 22.3);
INSERT INTO lsndp_private.ports VALUES (8, 'SGSIN', 'Singapore', 'Southeast Asia', 103.8, 1.25);
INSERT INTO lsndp_private.ports VALUES (8, 'THBKK', 'Bangkok', 'Southeast Asia', 100.57, 13.65);
INSERT INTO lsndp_private.ports VALUES (8, 'IDSRG', 'Semarang', 'Southeast Asia', 110.42, -6.94);
INSERT INTO lsndp_private.ports VALUES (8, 'LKCMB', 'Colombo', 'South Asia', 79.84, 6.95);
INSERT INTO lsndp_private.ports VALUES (8, 'BDCGP', 'Chattogram', 'South Asia', 91.8, 22.28);
INSERT INTO lsndp_private.ports VALUES (8, 'GRPIR', 'Piraeus', 'Mediterranean', 23.6, 37.94);
INSERT INTO lsndp_private.ports VALUES (8, 'ESVLC', 'Valencia', 'Mediterranean', -0.31, 39.44);
INSERT INTO lsndp_private.ports VALUES (8, 'NLRTM', 'Rotterdam', 'North Europe', 4.05, 51.96);
INSERT INTO lsndp_private.ports VALUES (8, 'DEHAM', 'Hamburg', 'North Europe', 9.93, 53.53);
INSERT INTO lsndp_private.ports VALUES (8, 'IEDUB', 'Dublin', 'North Europe', -6.19, 53.34);
INSERT INTO lsndp_private.ports VALUES (8, 'NOOSL', 'Oslo', 'North Europe', 10.74, 59.89);
INSERT INTO lsndp_private.ports VALUES (8, 'FIHEL', 'Helsinki', 'North Europe', 25.19, 60.21);

INSERT INTO lsndp_private.runs OVERRIDING SYSTEM VALUE VALUES (1, 'north', 'command/84145994-b94d-4163-9fc6-40a8d5c319ee', 'command', 'standard', 'base', 0, 1, 'b97b0bab3b6b5ee6fa17ac36b1294530.dir', '{}', false, '2026-12-31 12:22:17.611128+00', '{"max_calls": null, "call_hours": 24.0, "buffer_share": 0.0, "connection_hours": 48.0, "bunker_usd_per_tonne": 600.0, "co2_tonnes_per_tonne": 3.114, "rejection_usd_per_ffe": 1000.0}', '{"fleet.csv": "53e464d7f4f4f1047f677f66dc3183eb", "ports.csv": "e63076f471182bb1aea76735750e5d3a", "demand.csv": "48c463c9a3b25e4cc3454ac546ceb8af", "distances.csv": "53340273ed42af09d813cd6d7da70799"}');
INSERT INTO lsndp_private.runs OVERRIDING SYSTEM VALUE VALUES (2, 'north', 'command/df35a1f8-8482-4b99-86a8-aaf4d777430e', 'command', 'standard', 'base', 0, 2, '749af0600e1610aeea63f9ad3b12ceec.dir', '{}', false, '2026-12-31 12:22:23.591169+00', '{"max_calls": null, "call_hours": 24.0, "buffer_share": 0.0, "connection_hours": 48.0, "bunker_usd_per_tonne": 600.0, "co2_tonnes_per_tonne": 3.114, "rejection_usd_per_ffe": 1000.0}', '{"fleet.csv": "53e464d7f4f4f1047f677f66dc3183eb", "ports.csv": "e63076f471182bb1aea76735750e5d3a", "demand.csv": "48c463c9a3b25e4cc3454ac546ceb8af", "distances.csv": "53340273ed42af09d813cd6d7da70799"}');
INSERT INTO lsndp_private.runs OVERRIDING SYSTEM VALUE VALUES (3, 'north', 'command/9868be4c-15fb-4d06-b6de-410e6970cfd0', 'command', 'standard', 'base', 0, 2, '749af0600e1610aeea63f9ad3b12ceec.dir', '{"close_ports": ["GBFXT"], "carbon_price": {"": 90.0}}', true, '2026-12-31 12:22:35.289424+00', '{"max_calls": null, "call_hours": 24.0, "buffer_share": 0.0, "connection_hours": 48.0, "bunker_usd_per_tonne": 600.0, "co2_tonnes_per_tonne": 3.114, "rejection_usd_per_ffe": 1000.0}', '{"fleet.csv": "53e464d7f4f4f1047f677f66dc3183eb", "ports.csv": "e63076f471182bb1aea76735750e5d3a", "demand.csv": "48c463c9a3b25e4cc3454ac546ceb8af", "distances.csv": "53340273ed42af09d813cd6d7da70799"}');
INSERT INTO lsndp_private.runs OVERRIDING SYSTEM VALUE VALUES (4, 'north', 'command/c854d9f1-3ac3-40ba-b855-b0d7232fe6a2', 'command', 'timed', 'base', 0, 2, '20ba08d1bfb7b3599eb3e6c88a7db731.dir', '{}', false, '2026-12-31 12:22:39.196544+00', '{"max_calls": null, "call_hours": 24.0, "buffer_share": 0.0, "connection_hours": 48.0, "bunker_usd_per_tonne": 600.0, "co2_tonnes_per_tonne": 3.114, "rejection_usd_per_ffe": 1000.0}', '{"fleet.csv": "53e464d7f4f4f1047f677f66dc3183eb", "ports.csv": "e63076f471182bb1aea76735750e5d3a", "demand.csv": "48c463c9a3b25e4cc3454ac546ceb8af", "distances.csv": "53340273ed42af09d813cd6d7da70799"}');
INSERT INTO lsndp_private.runs OVERRIDING SYSTEM VALUE VALUES (5, 'coast', 'command/d5790b7b-214e-427f-97da-34165eab3761', 'command', 'scheduled', 'base', 0, 3, 'ea715c51469f1f627d8760d1a70e6099.dir', '{}', false, '2026-12-31 12:22:45.348177+00', '{"max_calls": null, "call_hours": 18.0, "buffer_share": 0.0, "connection_hours": 48.0, "bunker_usd_per_tonne": 600.0, "co2_tonnes_per_tonne": 3.114, "rejection_usd_per_ffe": 1000.0}', '{"fleet.csv": "53e464d7f4f4f1047f677f66dc3183eb", "ports.csv": "e63076f471182bb1aea76735750e5d3a", "demand.csv": "48c463c9a3b25e4cc3454ac546ceb8af", "distances.csv": "53340273ed42af09d813cd6d7da70799", "instance.toml": "cfca8693f21417612d1deaccec612675"}');
INSERT INTO lsndp_private.runs OVERRIDING SYSTEM VALUE VALUES (6, 'coast', 'nightly_redesign/scheduled__1', 'nightly', 'scheduled', 'base', 0, 3, '1104fea72c27a7a42236f5d548c7d0a2.dir', '{}', false, '2026-12-31 12:22:46.945873+00', '{"max_calls": null, "call_hours": 18.0, "buffer_share": 0.05, "connection_hours": 48.0, "bunker_usd_per_tonne": 600.0, "co2_tonnes_per_tonne": 3.114, "rejection_usd_per_ffe": 1000.0}', '{"fleet.csv": "53e464d7f4f4f1047f677f66dc3183eb", "ports.csv": "e63076f471182bb1aea76735750e5d3a", "demand.csv": "48c463c9a3b25e4cc3454ac546ceb8af", "distances.csv": "53340273ed42af09d813cd6d7da70799", "instance.toml": "cfca8693f21417612d1deaccec612675"}');
INSERT INTO lsndp_private.runs OVERRIDING SYSTEM VALUE VALUES (7, 'coast', 'run 6/Dear fuel', 'nightly', 'scheduled', 'base', 0, 3, '1104fea72c27a7a42236f5d548c7d0a2.dir', '{"bunker_usd_per_tonne": 800.0}', true, '2026-12-31 12:22:48.946624+00', '{"max_calls": null, "call_hours": 18.0, "buffer_share": 0.05, "connection_hours": 48.0, "bunker_usd_per_tonne": 800.0, "co2_tonnes_per_tonne": 3.114, "rejection_usd_per_ffe": 1000.0}', '{"fleet.csv": "53e464d7f4f4f1047f677f66dc3183eb", "ports.csv": "e63076f471182bb1aea76735750e5d3a", "demand.csv": "48c463c9a3b25e4cc3454ac546ceb8af", "distances.csv": "53340273ed42af09d813cd6d7da70799", "instance.toml": "cfca8693f21417612d1deaccec612675"}');
INSERT INTO lsndp_private.runs OVERRIDING SYSTEM VALUE VALUES (8, 'example', 'command/67b1ca8c-0d69-4ccf-9247-b1cd824f09e7', 'command', 'standard', 'base', 0, 7, 'ebe729558a038ef4d0af4d1772981c96.dir', '{}', false, '2026-12-31 12:22:52.510357+00', '{"max_calls": null, "call_hours": 24.0, "buffer_share": 0.0, "connection_hours": 48.0, "bunker_usd_per_tonne": 600.0, "co2_tonnes_per_tonne": 3.114, "rejection_usd_per_ffe": 1000.0}', '{}');

INSERT INTO lsndp_private.service_accounts VALUES (1, 1, 'Biscay', 1172000, 355600, 126000, 39674.07407407407, 7799.999999999999, 28800, 0, 0, 0, 0, 614125.925925926, 0, 614125.925925926, 1884125.925925926);
INSERT INTO lsndp_private.service_accounts VALUES (1, 2, 'Elbe', 307200, 145600, 63000, 13866.666666666666, 5760, 19200, 0, 0, 0, 0, 59773.33333333333, 0, 59773.33333333333, 579773.3333333333);
INSERT INTO lsndp_private.service_accounts VALUES (1, NULL, NULL, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 440000, -440000, NULL);
INSERT INTO lsndp_private.service_accounts VALUES (2, 1, 'Biscay', 1376512.2626346878, 447945.8029711307, 126000, 39674.07407407407, 7799.999999999999, 28800, 0, 0, 0, 0, 726292.3855894831, 0, 726292.3855894831, 2437067.678400109);
INSERT INTO lsndp_private.service_accounts VALUES (2, 2, 'Elbe', 440305.8409459451, 196905.634711543, 63000, 15118.518518518518, 5370, 28800, 0, 0, 0, 0, 131111.6877158836, 0, 131111.6877158836, 1154465.1524428092);
INSERT INTO lsndp_private.service_accounts VALUES (2, NULL, NULL, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 84901.7549162189, -84901.7549162189, NULL);
INSERT INTO lsndp_private.service_accounts VALUES (3, 1, 'Biscay', 1382604.233103049, 413151.5852305618, 126000, 61172.88384130658, 5760, 38400, 0, 31264.350042274298, 0, 0, 706855.4139889063, 0, 706855.4139889063, 2182396.789812341);
INSERT INTO lsndp_private.service_accounts VALUES (3, NULL, NULL, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 809056.5093556873, -809056.5093556873, NULL);
INSERT INTO lsndp_private.service_accounts VALUES (4, 1, 'Biscay', 1829553.3668180658, 664650.4220942017, 189000, 73455.63063284727, 10079.999999999996, 67200, 0, 0, 0, 0, 825167.3140910168, 0, 825167.3140910168, 3109765.1992701394);
INSERT INTO lsndp_private.service_accounts VALUES (4, NULL, NULL, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, NULL);
INSERT INTO lsndp_private.service_accounts VALUES (5, 1, 'Biscay', 924000, 268800, 126000, 39674.07407407407, 7799.999999999999, 28800, 0, 0, 0, 0, 452925.92592592596, 0, 452925.92592592596, 1412925.925925926);
INSERT INTO lsndp_private.service_accounts VALUES (5, 2, 'Elbe', 307200, 145600, 63000, 13866.666666666666, 5760, 19200, 0, 0, 0, 0, 59773.33333333333, 0, 59773.33333333333, 579773.3333333333);
INSERT INTO lsndp_private.service_accounts VALUES (5, NULL, NULL, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 750000, -750000, NULL);
INSERT INTO lsndp_private.service_accounts VALUES (6, 1, 'Biscay', 1778400, 610400, 126000, 106010.5483729421, 7560, 67200, 0, 0, 0, 0, 861229.4516270579, 0, 861229.4516270579, 3041229.451627058);
INSERT INTO lsndp_private.service_accounts VALUES (6, NULL, NULL, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 50000, -50000, NULL);
INSERT INTO lsndp_private.service_accounts VALUES (7, 1, 'Biscay', 1793900, 630800, 189000, 91674.07407407406, 11760, 76800, 0, 0, 0, 0, 793865.925925926, 0, 793865.925925926, 3023865.925925926);
INSERT INTO lsndp_private.service_accounts VALUES (7, NULL, NULL, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, NULL);
INSERT INTO lsndp_private.service_accounts VALUES (8, 1, NULL, 2706473.166121586, 709351.0870014349, 466200, 1198999.485467658, 10080.00000000001, 95910, 296000, 0, 0, 0, -70067.40634750668, 0, -70067.40634750668, 2173810.514532342);
INSERT INTO lsndp_private.service_accounts VALUES (8, 2, NULL, 5651826.833878413, 1249448.9129985652, 1015000, 1210970.1335250898, 18360, 147060, 524000, 0, 0, 0, 1486987.7873547575, 0, 1486987.7873547575, 5588909.86647491);
INSERT INTO lsndp_private.service_accounts VALUES (8, NULL, NULL, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3310000, -3310000, NULL);

INSERT INTO lsndp_private.services VALUES (1, 1, 'Feeder', 900, 2, 10, 2060, 126000, 39674.07407407407, 7799.999999999999, 28800, 0, 1884125.925925926, 'Biscay', 0, 246.39044444444443, NULL, NULL);
INSERT INTO lsndp_private.services VALUES (1, 2, 'Feeder', 900, 1, 10, 720, 63000, 13866.666666666666, 5760, 19200, 0, 579773.3333333333, 'Elbe', 0, 101.8624, NULL, NULL);
INSERT INTO lsndp_private.services VALUES (2, 1, 'Feeder', 900, 2, 10, 2060, 126000, 39674.07407407407, 7799.999999999999, 28800, 0, 2437067.678400109, 'Biscay', 0, 246.39044444444443, NULL, NULL);
INSERT INTO lsndp_private.services VALUES (2, 2, 'Feeder', 900, 1, 10, 785, 63000, 15118.518518518518, 5370, 28800, 0, 1154465.1524428092, 'Elbe', 0, 106.33541111111111, NULL, NULL);
INSERT INTO lsndp_private.services VALUES (3, 1, 'Feeder', 900, 2, 10.979166666666666, 2635, 126000, 61172.88384130658, 5760, 38400, 0, 2182396.789812341, 'Biscay', 31264.350042274298, 347.3816671363811, NULL, NULL);
INSERT INTO lsndp_private.services VALUES (4, 1, 'Feeder', 900, 3, 10.431547619047619, 3505, 189000, 73455.63063284727, 10079.999999999996, 67200, 0, 3109765.1992701394, 'Biscay', 0, 433.54992298447735, NULL, NULL);
INSERT INTO lsndp_private.services VALUES (5, 1, 'Feeder', 900, 2, 10, 2060, 126000, 39674.07407407407, 7799.999999999999, 28800, 0, 1412925.925925926, 'Biscay', 0, 246.39044444444443, '{90,87,105}', 0);
INSERT INTO lsndp_private.services VALUES (5, 2, 'Feeder', 900, 1, 10, 720, 63000, 13866.666666666666, 5760, 19200, 0, 579773.3333333333, 'Elbe', 0, 101.8624, '{66,66}', 0);
INSERT INTO lsndp_private.services VALUES (6, 1, 'Feeder', 900, 2, 13.785714285714286, 2895, 126000, 106010.5483729421, 7560, 67200, 0, 3041229.451627058, 'Biscay', 0, 589.4311460555695, '{26,9,56,45,43,9,22}', 118);
INSERT INTO lsndp_private.services VALUES (7, 1, 'Feeder', 900, 3, 10, 3570, 189000, 91674.07407407406, 11760, 76800, 0, 3023865.925925926, 'Biscay', 0, 402.61713333333324, '{67,77,70,12,31,31,13,59}', 24);
INSERT INTO lsndp_private.services VALUES (8, 1, 'Feeder_700', 700, 9, 17.13939393939394, 22624, 466200, 1198999.485467658, 10080.00000000001, 95910, 296000, 2173810.514532342, NULL, 0, 6275.122529577144, NULL, NULL);
INSERT INTO lsndp_private.services VALUES (8, 2, 'Regional_1600', 1600, 10, 15.67964480874317, 22955, 1015000, 1210970.1335250898, 18360, 147060, 524000, 5588909.86647491, NULL, 0, 6380.223392995216, NULL, NULL);

INSERT INTO lsndp_private.standing_scenarios VALUES ('coast', 'Dear fuel', 7);

INSERT INTO lsndp_private.timetable VALUES (5, 1, 1, 'NLRTM', 0, 'Mon', '00:00', 0, 'Mon', '18:00', 0, 18);
INSERT INTO lsndp_private.timetable VALUES (5, 1, 2, 'IEDUB', 4, 'Fri', '12:00', 5, 'Sat', '06:00', 108, 126);
INSERT INTO lsndp_private.timetable VALUES (5, 1, 3, 'ESBIO', 8, 'Tue', '21:00', 9, 'Wed', '15:00', 213, 231);
INSERT INTO lsndp_private.timetable VALUES (5, 2, 1, 'DEHAM', 0, 'Mon', '00:00', 0, 'Mon', '18:00', 0, 18);
INSERT INTO lsndp_private.timetable VALUES (5, 2, 2, 'GBFXT', 3, 'Thu', '12:00', 4, 'Fri', '06:00', 84, 102);
INSERT INTO lsndp_private.timetable VALUES (6, 1, 1, 'DEHAM', 0, 'Fri', '22:00', 1, 'Sat', '16:00', 118, 136);
INSERT INTO lsndp_private.timetable VALUES (6, 1, 2, 'GBFXT', 2, 'Sun', '18:00', 3, 'Mon', '12:00', 162, 180);
INSERT INTO lsndp_private.timetable VALUES (6, 1, 3, 'NLRTM', 3, 'Mon', '21:00', 4, 'Tue', '15:00', 189, 207);
INSERT INTO lsndp_private.timetable VALUES (6, 1, 4, 'ESBIO', 6, 'Thu', '23:00', 7, 'Fri', '17:00', 263, 281);
INSERT INTO lsndp_private.timetable VALUES (6, 1, 5, 'IEDUB', 9, 'Sun', '14:00', 10, 'Mon', '08:00', 326, 344);
INSERT INTO lsndp_private.timetable VALUES (6, 1, 6, 'GBFXT', 12, 'Wed', '03:00', 12, 'Wed', '21:00', 387, 405);
INSERT INTO lsndp_private.timetable VALUES (6, 1, 7, 'NLRTM', 13, 'Thu', '06:00', 14, 'Fri', '00:00', 414, 432);
INSERT INTO lsndp_private.timetable VALUES (7, 1, 1, 'IEDUB', 0, 'Tue', '00:00', 0, 'Tue', '18:00', 24, 42);
INSERT INTO lsndp_private.timetable VALUES (7, 1, 2, 'NLRTM', 3, 'Fri', '13:00', 4, 'Sat', '07:00', 109, 127);
INSERT INTO lsndp_private.timetable VALUES (7, 1, 3, 'ESBIO', 7, 'Tue', '12:00', 8, 'Wed', '06:00', 204, 222);
INSERT INTO lsndp_private.timetable VALUES (7, 1, 4, 'GBFXT', 11, 'Sat', '04:00', 11, 'Sat', '22:00', 292, 310);
INSERT INTO lsndp_private.timetable VALUES (7, 1, 5, 'NLRTM', 12, 'Sun', '10:00', 13, 'Mon', '04:00', 322, 340);
INSERT INTO lsndp_private.timetable VALUES (7, 1, 6, 'DEHAM', 14, 'Tue', '11:00', 15, 'Wed', '05:00', 371, 389);
INSERT INTO lsndp_private.timetable VALUES (7, 1, 7, 'NLRTM', 16, 'Thu', '12:00', 17, 'Fri', '06:00', 420, 438);
INSERT INTO lsndp_private.timetable VALUES (7, 1, 8, 'GBFXT', 17, 'Fri', '19:00', 18, 'Sat', '13:00', 451, 469);

SELECT pg_catalog.setval('lsndp_private.arrivals_arrival_id_seq', 7, true);

SELECT pg_catalog.setval('lsndp_private.designs_design_id_seq', 8, true);

SELECT pg_catalog.setval('lsndp_private.feeds_feed_id_seq', 6, true);

SELECT pg_catalog.setval('lsndp_private.models_model_id_seq', 2, true);

SELECT pg_catalog.setval('lsndp_private.runs_run_id_seq', 8, true);

ALTER TABLE ONLY lsndp_private.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);

ALTER TABLE ONLY lsndp_private.arrivals
    ADD CONSTRAINT arrivals_instance_arrival_key_key UNIQUE (instance, arrival_key);

ALTER TABLE ONLY lsndp_private.arrivals
    ADD CONSTRAINT arrivals_pkey PRIMARY KEY (arrival_id);

ALTER TABLE ONLY lsndp_private.calls
    ADD CONSTRAINT calls_pkey PRIMARY KEY (design_id, service, call);

ALTER TABLE ONLY lsndp_private.candidates
    ADD CONSTRAINT candidates_pkey PRIMARY KEY (run_id, seed);

ALTER TABLE ONLY lsndp_private.changes
    ADD CONSTRAINT changes_pkey PRIMARY KEY (design_id, change);

ALTER TABLE ONLY lsndp_private.demands
    ADD CONSTRAINT demands_pkey PRIMARY KEY (design_id, demand);

ALTER TABLE ONLY lsndp_private.designs
    ADD CONSTRAINT designs_pkey PRIMARY KEY (design_id);

ALTER TABLE ONLY lsndp_private.designs
    ADD CONSTRAINT designs_run_id_key UNIQUE (run_id);

ALTER TABLE ONLY lsndp_private.failures
    ADD CONSTRAINT failures_pkey PRIMARY KEY (instance, task);

ALTER TABLE ONLY lsndp_private.feeds
    ADD CONSTRAINT feeds_instance_md5_key UNIQUE (instance, md5);

ALTER TABLE ONLY lsndp_private.feeds
    ADD CONSTRAINT feeds_pkey PRIMARY KEY (feed_id);

ALTER TABLE ONLY lsndp_private.fleet
    ADD CONSTRAINT fleet_pkey PRIMARY KEY (design_id, vessel_class);

ALTER TABLE ONLY lsndp_private.in_service
    ADD CONSTRAINT in_service_pkey PRIMARY KEY (instance);

ALTER TABLE ONLY lsndp_private.instances
    ADD CONSTRAINT instances_pkey PRIMARY KEY (instance);

ALTER TABLE ONLY lsndp_private.models
    ADD CONSTRAINT models_pkey PRIMARY KEY (model_id);

ALTER TABLE ONLY lsndp_private.models
    ADD CONSTRAINT models_run_id_key UNIQUE (run_id);

ALTER TABLE ONLY lsndp_private.paths
    ADD CONSTRAINT paths_pkey PRIMARY KEY (design_id, demand, path);

ALTER TABLE ONLY lsndp_private.ports
    ADD CONSTRAINT ports_pkey PRIMARY KEY (design_id, port);

ALTER TABLE ONLY lsndp_private.runs
    ADD CONSTRAINT runs_instance_run_key_key UNIQUE (instance, run_key);

ALTER TABLE ONLY lsndp_private.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (run_id);

ALTER TABLE ONLY lsndp_private.service_accounts
    ADD CONSTRAINT service_accounts_design_id_service_key UNIQUE (design_id, service);

ALTER TABLE ONLY lsndp_private.services
    ADD CONSTRAINT services_pkey PRIMARY KEY (design_id, service);

ALTER TABLE ONLY lsndp_private.standing_scenarios
    ADD CONSTRAINT standing_scenarios_pkey PRIMARY KEY (instance, name);

ALTER TABLE ONLY lsndp_private.timetable
    ADD CONSTRAINT timetable_pkey PRIMARY KEY (design_id, service, call);

CREATE INDEX arrivals_instance_arrived_at_idx ON lsndp_private.arrivals USING btree (instance, arrived_at);

ALTER TABLE ONLY lsndp_private.arrivals
    ADD CONSTRAINT arrivals_feed_id_fkey FOREIGN KEY (feed_id) REFERENCES lsndp_private.feeds(feed_id);

ALTER TABLE ONLY lsndp_private.calls
    ADD CONSTRAINT calls_design_id_service_fkey FOREIGN KEY (design_id, service) REFERENCES lsndp_private.services(design_id, service) ON DELETE CASCADE;

ALTER TABLE ONLY lsndp_private.candidates
    ADD CONSTRAINT candidates_run_id_fkey FOREIGN KEY (run_id) REFERENCES lsndp_private.runs(run_id) ON DELETE CASCADE;

ALTER TABLE ONLY lsndp_private.changes
    ADD CONSTRAINT changes_design_id_fkey FOREIGN KEY (design_id) REFERENCES lsndp_private.designs(design_id) ON DELETE CASCADE;

ALTER TABLE ONLY lsndp_private.demands
    ADD CONSTRAINT demands_design_id_fkey FOREIGN KEY (design_id) REFERENCES lsndp_private.designs(design_id) ON DELETE CASCADE;

ALTER TABLE ONLY lsndp_private.designs
    ADD CONSTRAINT designs_model_id_fkey FOREIGN KEY (model_id) REFERENCES lsndp_private.models(model_id);

ALTER TABLE ONLY lsndp_private.designs
    ADD CONSTRAINT designs_previous_design_id_fkey FOREIGN KEY (previous_design_id) REFERENCES lsndp_private.designs(design_id) ON DELETE SET NULL;

ALTER TABLE ONLY lsndp_private.designs
    ADD CONSTRAINT designs_run_id_fkey FOREIGN KEY (run_id) REFERENCES lsndp_private.runs(run_id);

ALTER TABLE ONLY lsndp_private.fleet
    ADD CONSTRAINT fleet_design_id_fkey FOREIGN KEY (design_id) REFERENCES lsndp_private.designs(design_id) ON DELETE CASCADE;

ALTER TABLE ONLY lsndp_private.in_service
    ADD CONSTRAINT in_service_design_id_fkey FOREIGN KEY (design_id) REFERENCES lsndp_private.designs(design_id);

ALTER TABLE ONLY lsndp_private.models
    ADD CONSTRAINT models_run_id_fkey FOREIGN KEY (run_id) REFERENCES lsndp_private.runs(run_id);

ALTER TABLE ONLY lsndp_private.paths
    ADD CONSTRAINT paths_design_id_demand_fkey FOREIGN KEY (design_id, demand) REFERENCES lsndp_private.demands(design_id, demand) ON DELETE CASCADE;

ALTER TABLE ONLY lsndp_private.ports
    ADD CONSTRAINT ports_design_id_fkey FOREIGN KEY (design_id) REFERENCES lsndp_private.designs(design_id) ON DELETE CASCADE;

ALTER TABLE ONLY lsndp_private.runs
    ADD CONSTRAINT runs_arrival_id_fkey FOREIGN KEY (arrival_id) REFERENCES lsndp_private.arrivals(arrival_id);

ALTER TABLE ONLY lsndp_private.service_accounts
    ADD CONSTRAINT service_accounts_design_id_fkey FOREIGN KEY (design_id) REFERENCES lsndp_private.designs(design_id) ON DELETE CASCADE;

ALTER TABLE ONLY lsndp_private.services
    ADD CONSTRAINT services_design_id_fkey FOREIGN KEY (design_id) REFERENCES lsndp_private.designs(design_id) ON DELETE CASCADE;

ALTER TABLE ONLY lsndp_private.standing_scenarios
    ADD CONSTRAINT standing_scenarios_design_id_fkey FOREIGN KEY (design_id) REFERENCES lsndp_private.designs(design_id);

ALTER TABLE ONLY lsndp_private.timetable
    ADD CONSTRAINT timetable_design_id_service_fkey FOREIGN KEY (design_id, service) REFERENCES lsndp_private.services(design_id, service) ON DELETE CASCADE;
