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
    CONSTRAINT arrivals_check CHECK (((feed_id IS NOT NULL) = (status = ANY (ARRAY['valid'::text, 'accepted'::text, 'repeated'::text]))))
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
    shadow_price_usd double precision NOT NULL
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
    rejection_reason text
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
    bunker_usd_per_tonne double precision NOT NULL,
    rejection_usd_per_ffe double precision NOT NULL,
    call_hours double precision NOT NULL,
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
    rejected_ffe double precision NOT NULL
);

ALTER TABLE lsndp_private.designs ALTER COLUMN design_id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME lsndp_private.designs_design_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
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
    used double precision NOT NULL
);

CREATE TABLE lsndp_private.in_service (
    instance text NOT NULL,
    design_id bigint NOT NULL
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
    started_at timestamp with time zone DEFAULT now() NOT NULL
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
    used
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
    worth_usd double precision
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
    c.shadow_price_usd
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
    transshipment_ports text[] NOT NULL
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
    COALESCE((p.transit_days > d.transit_limit_days), false) AS late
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
    rejection_reason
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
    worth_usd
   FROM lsndp_private.services s;

ALTER TABLE lsndp_private.runs ALTER COLUMN run_id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME lsndp_private.runs_run_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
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

COMMENT ON COLUMN public.current_cargo.transit_limit_days IS 'The feed''s limit, which is not enforced. Days.';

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
    r.seed,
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
    d.bunker_usd_per_tonne
   FROM ((((lsndp_private.designs d
     JOIN lsndp_private.runs r ON ((r.run_id = d.run_id)))
     JOIN lsndp_private.arrivals a ON ((a.arrival_id = r.arrival_id)))
     JOIN lsndp_private.feeds f ON ((f.feed_id = a.feed_id)))
     LEFT JOIN lsndp_private.models m ON ((m.model_id = d.model_id)));

COMMENT ON VIEW public.design_history IS 'Every design published, what-ifs too.';

COMMENT ON COLUMN public.design_history.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_history.design_id IS 'The design.';

COMMENT ON COLUMN public.design_history.profit_usd IS 'By the exact flow. USD per week.';

COMMENT ON COLUMN public.design_history.rules IS 'standard or relaxed.';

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

COMMENT ON COLUMN public.design_history.spare_vessel_income_usd IS 'Zero under the standard rules. USD per week.';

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
    h.bunker_usd_per_tonne
   FROM (lsndp_private.in_service
     JOIN public.design_history h USING (design_id));

COMMENT ON VIEW public.current_designs IS 'The design in service, one row per instance.';

COMMENT ON COLUMN public.current_designs.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_designs.design_id IS 'The design.';

COMMENT ON COLUMN public.current_designs.profit_usd IS 'By the exact flow. USD per week.';

COMMENT ON COLUMN public.current_designs.rules IS 'standard or relaxed.';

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

COMMENT ON COLUMN public.current_designs.spare_vessel_income_usd IS 'Zero under the standard rules. USD per week.';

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

CREATE VIEW public.current_fleet AS
 SELECT o.instance,
    p.design_id,
    p.vessel_class,
    p.available,
    p.used
   FROM (lsndp_private.in_service o
     JOIN lsndp_private.part_fleet p USING (design_id));

COMMENT ON VIEW public.current_fleet IS 'The vessels of each class, for each current design.';

COMMENT ON COLUMN public.current_fleet.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_fleet.design_id IS 'The design.';

COMMENT ON COLUMN public.current_fleet.vessel_class IS 'The class of vessel.';

COMMENT ON COLUMN public.current_fleet.available IS 'Vessels in the fleet.';

COMMENT ON COLUMN public.current_fleet.used IS 'Vessels that sail.';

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
    p.shadow_price_usd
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
    p.late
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

COMMENT ON COLUMN public.current_paths.transit_days IS 'With 48 hours for each transshipment. Days.';

COMMENT ON COLUMN public.current_paths.transit_limit_days IS 'The feed''s limit, which is not enforced. Days.';

COMMENT ON COLUMN public.current_paths.late IS 'Whether it takes longer than the limit.';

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
    p.rejection_reason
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

COMMENT ON COLUMN public.current_rejected.rejection_reason IS 'port not served, no connection, unprofitable or no room.';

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
    p.worth_usd
   FROM (lsndp_private.in_service o
     JOIN lsndp_private.part_services p USING (design_id));

COMMENT ON VIEW public.current_services IS 'The weekly services, for each current design.';

COMMENT ON COLUMN public.current_services.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.current_services.design_id IS 'The design.';

COMMENT ON COLUMN public.current_services.service IS 'Numbered from 1 in each design.';

COMMENT ON COLUMN public.current_services.vessel_class IS 'The class of vessel.';

COMMENT ON COLUMN public.current_services.vessels IS 'How many sail the service; fractional under the relaxed rules.';

COMMENT ON COLUMN public.current_services.speed_knots IS 'Knots.';

COMMENT ON COLUMN public.current_services.calls IS 'Port codes, in order. The service returns to the first.';

COMMENT ON COLUMN public.current_services.capacity_ffe IS 'Of one vessel, so FFE per week.';

COMMENT ON COLUMN public.current_services.distance_nm IS 'Nautical miles.';

COMMENT ON COLUMN public.current_services.charter_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_services.sailing_fuel_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_services.idle_fuel_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_services.port_calls_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_services.canal_fees_usd IS 'USD per week.';

COMMENT ON COLUMN public.current_services.worth_usd IS 'The profit lost without the service. USD per week.';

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

COMMENT ON COLUMN public.design_cargo.transit_limit_days IS 'The feed''s limit, which is not enforced. Days.';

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
    p.used
   FROM (lsndp_private.owners o
     JOIN lsndp_private.part_fleet p USING (design_id));

COMMENT ON VIEW public.design_fleet IS 'The vessels of each class, for every design.';

COMMENT ON COLUMN public.design_fleet.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_fleet.design_id IS 'The design.';

COMMENT ON COLUMN public.design_fleet.vessel_class IS 'The class of vessel.';

COMMENT ON COLUMN public.design_fleet.available IS 'Vessels in the fleet.';

COMMENT ON COLUMN public.design_fleet.used IS 'Vessels that sail.';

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
    p.shadow_price_usd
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
    seed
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

COMMENT ON COLUMN public.design_lineage.rules IS 'standard or relaxed.';

COMMENT ON COLUMN public.design_lineage.capacity_case IS 'base, low or high.';

COMMENT ON COLUMN public.design_lineage.scenario IS 'The disruptions, with the keys of a scenario file.';

COMMENT ON COLUMN public.design_lineage.seed IS 'The random seed.';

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
    p.late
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

COMMENT ON COLUMN public.design_paths.transit_days IS 'With 48 hours for each transshipment. Days.';

COMMENT ON COLUMN public.design_paths.transit_limit_days IS 'The feed''s limit, which is not enforced. Days.';

COMMENT ON COLUMN public.design_paths.late IS 'Whether it takes longer than the limit.';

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
    p.rejection_reason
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

COMMENT ON COLUMN public.design_rejected.rejection_reason IS 'port not served, no connection, unprofitable or no room.';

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
    p.worth_usd
   FROM (lsndp_private.owners o
     JOIN lsndp_private.part_services p USING (design_id));

COMMENT ON VIEW public.design_services IS 'The weekly services, for every design.';

COMMENT ON COLUMN public.design_services.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.design_services.design_id IS 'The design.';

COMMENT ON COLUMN public.design_services.service IS 'Numbered from 1 in each design.';

COMMENT ON COLUMN public.design_services.vessel_class IS 'The class of vessel.';

COMMENT ON COLUMN public.design_services.vessels IS 'How many sail the service; fractional under the relaxed rules.';

COMMENT ON COLUMN public.design_services.speed_knots IS 'Knots.';

COMMENT ON COLUMN public.design_services.calls IS 'Port codes, in order. The service returns to the first.';

COMMENT ON COLUMN public.design_services.capacity_ffe IS 'Of one vessel, so FFE per week.';

COMMENT ON COLUMN public.design_services.distance_nm IS 'Nautical miles.';

COMMENT ON COLUMN public.design_services.charter_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_services.sailing_fuel_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_services.idle_fuel_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_services.port_calls_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_services.canal_fees_usd IS 'USD per week.';

COMMENT ON COLUMN public.design_services.worth_usd IS 'The profit lost without the service. USD per week.';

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
    a.quarantine_folder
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

CREATE VIEW public.model_history AS
 SELECT r.instance,
    m.model_id,
    m.md5 AS model_md5,
    m.parent_md5 AS parent_model_md5,
    (m.md5 IS DISTINCT FROM m.parent_md5) AS promoted,
    m.trained_at,
    r.rules,
    r.arrival_id
   FROM (lsndp_private.models m
     JOIN lsndp_private.runs r USING (run_id));

COMMENT ON VIEW public.model_history IS 'Every training run, and whether its model was promoted.';

COMMENT ON COLUMN public.model_history.instance IS 'The name of the instance.';

COMMENT ON COLUMN public.model_history.model_id IS 'One training run.';

COMMENT ON COLUMN public.model_history.model_md5 IS 'The DVC hash of the model.';

COMMENT ON COLUMN public.model_history.parent_model_md5 IS 'That of the model it was fine-tuned from; the same if that did no better.';

COMMENT ON COLUMN public.model_history.promoted IS 'Whether it became the current model.';

COMMENT ON COLUMN public.model_history.trained_at IS 'When training ended.';

COMMENT ON COLUMN public.model_history.rules IS 'standard or relaxed.';

COMMENT ON COLUMN public.model_history.arrival_id IS 'One delivery of a feed.';

INSERT INTO lsndp_private.alembic_version VALUES ('0002');

INSERT INTO lsndp_private.arrivals OVERRIDING SYSTEM VALUE VALUES (1, 'example', 'command/9ae04573-ab27-41f4-811f-dd3d97fb0b90', NULL, 'demand.csv', '2026-12-23 19:52:05.294216+00', 'valid', 1, '327e0ee6b138d8d13bf13497d0559a9d', 50, 8750, '{}', NULL, NULL, NULL);
INSERT INTO lsndp_private.arrivals OVERRIDING SYSTEM VALUE VALUES (2, 'example', '2026-12-23T195213-12cfc807', 'command/978a4e58-bb61-4c32-955d-56b524728168', 'feed.csv', '2026-12-23 19:52:13.18737+00', 'valid', 2, NULL, 50, 8763.375719546302, '{}', NULL, NULL, NULL);
INSERT INTO lsndp_private.arrivals OVERRIDING SYSTEM VALUE VALUES (3, 'example', 'command/feb44c65-5dc1-4f1b-bcc7-2d11c890d6b2', NULL, 'feed.csv', '2026-12-23 19:52:14.483223+00', 'repeated', 2, NULL, 50, 8763.375719546302, '{}', NULL, NULL, NULL);

INSERT INTO lsndp_private.calls VALUES (1, 1, 1, 'FIHEL', 'NOOSL', 'open', 813, 520, 0);
INSERT INTO lsndp_private.calls VALUES (1, 1, 2, 'NOOSL', 'NLRTM', 'open', 551, 420, 0);
INSERT INTO lsndp_private.calls VALUES (1, 1, 3, 'NLRTM', 'IEDUB', 'open', 619, 700, 380);
INSERT INTO lsndp_private.calls VALUES (1, 1, 4, 'IEDUB', 'LKCMB', 'suez', 6664, 470, 0);
INSERT INTO lsndp_private.calls VALUES (1, 1, 5, 'LKCMB', 'SGSIN', 'open', 1605, 540, 0);
INSERT INTO lsndp_private.calls VALUES (1, 1, 6, 'SGSIN', 'HKHKG', 'open', 1439, 640, 0);
INSERT INTO lsndp_private.calls VALUES (1, 1, 7, 'HKHKG', 'NLRTM', 'suez', 9798, 700, 2630);
INSERT INTO lsndp_private.calls VALUES (1, 1, 8, 'NLRTM', 'FIHEL', 'open', 1135, 520, 0);
INSERT INTO lsndp_private.calls VALUES (1, 2, 1, 'DEHAM', 'NLRTM', 'open', 294, 1500, 0);
INSERT INTO lsndp_private.calls VALUES (1, 2, 2, 'NLRTM', 'GRPIR', 'open', 2816, 1600, 375);
INSERT INTO lsndp_private.calls VALUES (1, 2, 3, 'GRPIR', 'HKHKG', 'suez', 7102, 1390, 0);
INSERT INTO lsndp_private.calls VALUES (1, 2, 4, 'HKHKG', 'CNSHA', 'open', 818, 1470, 0);
INSERT INTO lsndp_private.calls VALUES (1, 2, 5, 'CNSHA', 'KRPUS', 'open', 443, 1370, 0);
INSERT INTO lsndp_private.calls VALUES (1, 2, 6, 'KRPUS', 'LKCMB', 'open', 4136, 1600, 1355);
INSERT INTO lsndp_private.calls VALUES (1, 2, 7, 'LKCMB', 'GRPIR', 'suez', 4122, 1600, 910);
INSERT INTO lsndp_private.calls VALUES (1, 2, 8, 'GRPIR', 'ESVLC', 'open', 1182, 1600, 705);
INSERT INTO lsndp_private.calls VALUES (1, 2, 9, 'ESVLC', 'DEHAM', 'open', 2042, 1600, 110);
INSERT INTO lsndp_private.calls VALUES (2, 1, 1, 'NOOSL', 'FIHEL', 'open', 813, 564.9129656656713, 0);
INSERT INTO lsndp_private.calls VALUES (2, 1, 2, 'FIHEL', 'NLRTM', 'open', 1135, 605.2057274136965, 0);
INSERT INTO lsndp_private.calls VALUES (2, 1, 3, 'NLRTM', 'IEDUB', 'open', 619, 699.9999999999999, 15);
INSERT INTO lsndp_private.calls VALUES (2, 1, 4, 'IEDUB', 'DEHAM', 'open', 888, 568.4142956972869, 0);
INSERT INTO lsndp_private.calls VALUES (2, 1, 5, 'DEHAM', 'NOOSL', 'open', 473, 700, 15);
INSERT INTO lsndp_private.calls VALUES (2, 2, 1, 'IDSRG', 'SGSIN', 'open', 705, 535.2877918103844, 0);
INSERT INTO lsndp_private.calls VALUES (2, 2, 2, 'SGSIN', 'BDCGP', 'open', 1516, 671.9880581419399, 0);
INSERT INTO lsndp_private.calls VALUES (2, 2, 3, 'BDCGP', 'SGSIN', 'open', 1516, 696.8865387099818, 0);
INSERT INTO lsndp_private.calls VALUES (2, 2, 4, 'SGSIN', 'THBKK', 'open', 820, 370.90448447957465, 0);
INSERT INTO lsndp_private.calls VALUES (2, 2, 5, 'THBKK', 'IDSRG', 'open', 1475, 442.33127147603045, 0);
INSERT INTO lsndp_private.calls VALUES (2, 3, 1, 'SGSIN', 'NLRTM', 'suez', 8365, 4497.741925373085, 0);
INSERT INTO lsndp_private.calls VALUES (2, 3, 2, 'NLRTM', 'DEHAM', 'open', 294, 3601.862259744896, 0);
INSERT INTO lsndp_private.calls VALUES (2, 3, 3, 'DEHAM', 'ESVLC', 'open', 2042, 2778.769534913421, 0);
INSERT INTO lsndp_private.calls VALUES (2, 3, 4, 'ESVLC', 'GRPIR', 'open', 1182, 2400.805983686536, 0);
INSERT INTO lsndp_private.calls VALUES (2, 3, 5, 'GRPIR', 'LKCMB', 'suez', 4122, 2204.886094291218, 0);
INSERT INTO lsndp_private.calls VALUES (2, 3, 6, 'LKCMB', 'SGSIN', 'open', 1605, 2265.7397215025544, 0);
INSERT INTO lsndp_private.calls VALUES (2, 3, 7, 'SGSIN', 'HKHKG', 'open', 1439, 2227.2998124390674, 0);
INSERT INTO lsndp_private.calls VALUES (2, 3, 8, 'HKHKG', 'KRPUS', 'open', 1167, 2482.7604494296465, 0);
INSERT INTO lsndp_private.calls VALUES (2, 3, 9, 'KRPUS', 'CNSHA', 'open', 443, 2753.6667089914886, 0);
INSERT INTO lsndp_private.calls VALUES (2, 3, 10, 'CNSHA', 'SGSIN', 'open', 2187, 4276.919460327712, 0);
INSERT INTO lsndp_private.calls VALUES (3, 1, 1, 'IEDUB', 'NLRTM', 'open', 619, 176.09730526801962, 0);
INSERT INTO lsndp_private.calls VALUES (3, 1, 2, 'NLRTM', 'IEDUB', 'open', 619, 314.8303523088673, 0);
INSERT INTO lsndp_private.calls VALUES (3, 2, 1, 'LKCMB', 'IDSRG', 'open', 2182, 619.3843383181339, 0);
INSERT INTO lsndp_private.calls VALUES (3, 2, 2, 'IDSRG', 'SGSIN', 'open', 705, 700, 1325);
INSERT INTO lsndp_private.calls VALUES (3, 2, 3, 'SGSIN', 'THBKK', 'open', 820, 628.5732130035442, 0);
INSERT INTO lsndp_private.calls VALUES (3, 2, 4, 'THBKK', 'CNSHA', 'open', 2238, 700, 20);
INSERT INTO lsndp_private.calls VALUES (3, 2, 5, 'CNSHA', 'KRPUS', 'open', 443, 429.09374043815825, 0);
INSERT INTO lsndp_private.calls VALUES (3, 2, 6, 'KRPUS', 'SGSIN', 'open', 2537, 700, 55);
INSERT INTO lsndp_private.calls VALUES (3, 2, 7, 'SGSIN', 'BDCGP', 'open', 1516, 551.9570473409173, 0);
INSERT INTO lsndp_private.calls VALUES (3, 2, 8, 'BDCGP', 'LKCMB', 'open', 1323, 558.5307111067976, 0);
INSERT INTO lsndp_private.calls VALUES (3, 3, 1, 'ESVLC', 'NLRTM', 'open', 1773, 655.3165992950056, 0);
INSERT INTO lsndp_private.calls VALUES (3, 3, 2, 'NLRTM', 'DEHAM', 'open', 294, 1564.7928039610074, 0);
INSERT INTO lsndp_private.calls VALUES (3, 3, 3, 'DEHAM', 'FIHEL', 'open', 1051, 842.1793018339209, 0);
INSERT INTO lsndp_private.calls VALUES (3, 3, 4, 'FIHEL', 'NLRTM', 'open', 1135, 882.4720635819463, 0);
INSERT INTO lsndp_private.calls VALUES (3, 3, 5, 'NLRTM', 'GRPIR', 'open', 2816, 1265.453576130572, 0);
INSERT INTO lsndp_private.calls VALUES (3, 3, 6, 'GRPIR', 'ESVLC', 'open', 1182, 1053.5064667645042, 0);
INSERT INTO lsndp_private.calls VALUES (3, 4, 1, 'CNSHA', 'SGSIN', 'open', 2187, 4283.571639215935, 0);
INSERT INTO lsndp_private.calls VALUES (3, 4, 2, 'SGSIN', 'NLRTM', 'open', 11853, 4500, 20);
INSERT INTO lsndp_private.calls VALUES (3, 4, 3, 'NLRTM', 'HKHKG', 'open', 13132, 2159.8151250025153, 0);
INSERT INTO lsndp_private.calls VALUES (3, 4, 4, 'HKHKG', 'CNSHA', 'open', 818, 2415.275761993095, 0);

INSERT INTO lsndp_private.changes VALUES (2, 1, false, 'Service 1 (Feeder_700) drops the calls at Rotterdam, Colombo, Singapore and Hong Kong; adds the call at Hamburg; no longer passes Suez; has 3 vessels, not 9.');
INSERT INTO lsndp_private.changes VALUES (2, 2, false, 'Service 2 (Regional_1600, now 3) drops the call at Piraeus; adds the calls at Singapore (2 times); changes to Mainliner_4500; has 12 vessels, not 10.');
INSERT INTO lsndp_private.changes VALUES (2, 3, false, 'A service is opened, as number 2: 4 Feeder_700 on Semarang, Singapore, Chattogram, Singapore, Bangkok.');
INSERT INTO lsndp_private.changes VALUES (3, 1, true, 'Service 1 (Feeder_700) drops the call at Oslo.');
INSERT INTO lsndp_private.changes VALUES (3, 2, true, 'Service 3 (Mainliner_4500) no longer passes Suez; has 13 vessels, not 12.');
INSERT INTO lsndp_private.changes VALUES (3, 3, false, 'Service 1 (Feeder_700) drops the calls at Helsinki and Hamburg; has 1 vessel, not 3.');
INSERT INTO lsndp_private.changes VALUES (3, 4, false, 'Service 2 (Feeder_700) adds the calls at Colombo, Shanghai and Busan; changes the order of its calls; has 7 vessels, not 4.');
INSERT INTO lsndp_private.changes VALUES (3, 5, false, 'Service 3 (Mainliner_4500, now 4) drops the calls at Singapore, Hamburg, Valencia, Piraeus, Colombo and Busan.');
INSERT INTO lsndp_private.changes VALUES (3, 6, false, 'A service is opened, as number 3: 5 Regional_1600 on Valencia, Rotterdam, Hamburg, Helsinki, Rotterdam, Piraeus.');

INSERT INTO lsndp_private.demands VALUES (1, 1, 'CNSHA', 'NLRTM', 780, 2350, 0, 780, 44, 'no room');
INSERT INTO lsndp_private.demands VALUES (1, 2, 'NLRTM', 'CNSHA', 340, 980, 340, 0, 44, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 3, 'CNSHA', 'DEHAM', 520, 2420, 210, 310, 45, 'no room');
INSERT INTO lsndp_private.demands VALUES (1, 4, 'DEHAM', 'CNSHA', 260, 1010, 260, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 5, 'CNSHA', 'ESVLC', 310, 2280, 210, 100, 38, 'no room');
INSERT INTO lsndp_private.demands VALUES (1, 6, 'ESVLC', 'CNSHA', 130, 940, 130, 0, 38, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 7, 'CNSHA', 'GRPIR', 270, 2190, 270, 0, 34, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 8, 'GRPIR', 'CNSHA', 90, 890, 90, 0, 34, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 9, 'KRPUS', 'NLRTM', 330, 2460, 330, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 10, 'NLRTM', 'KRPUS', 170, 1090, 170, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 11, 'KRPUS', 'DEHAM', 210, 2510, 210, 0, 46, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 12, 'DEHAM', 'KRPUS', 140, 1130, 140, 0, 46, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 13, 'HKHKG', 'NLRTM', 360, 2240, 360, 0, 41, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 14, 'NLRTM', 'HKHKG', 150, 960, 150, 0, 41, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 15, 'HKHKG', 'ESVLC', 180, 2170, 0, 180, 35, 'no room');
INSERT INTO lsndp_private.demands VALUES (1, 16, 'ESVLC', 'HKHKG', 80, 910, 80, 0, 35, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 17, 'SGSIN', 'NLRTM', 240, 1960, 220, 20, 36, 'no room');
INSERT INTO lsndp_private.demands VALUES (1, 18, 'NLRTM', 'SGSIN', 190, 920, 190, 0, 36, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 19, 'LKCMB', 'DEHAM', 140, 1840, 140, 0, 32, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 20, 'DEHAM', 'LKCMB', 70, 930, 70, 0, 32, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 21, 'THBKK', 'NLRTM', 190, 2580, 0, 190, 39, 'port not served');
INSERT INTO lsndp_private.demands VALUES (1, 22, 'NLRTM', 'THBKK', 80, 1290, 0, 80, 39, 'port not served');
INSERT INTO lsndp_private.demands VALUES (1, 23, 'IDSRG', 'DEHAM', 150, 2660, 0, 150, 39, 'port not served');
INSERT INTO lsndp_private.demands VALUES (1, 24, 'DEHAM', 'IDSRG', 50, 1340, 0, 50, 39, 'port not served');
INSERT INTO lsndp_private.demands VALUES (1, 25, 'BDCGP', 'DEHAM', 230, 2720, 0, 230, 36, 'port not served');
INSERT INTO lsndp_private.demands VALUES (1, 26, 'DEHAM', 'BDCGP', 60, 1380, 0, 60, 36, 'port not served');
INSERT INTO lsndp_private.demands VALUES (1, 27, 'BDCGP', 'ESVLC', 120, 2540, 0, 120, 29, 'port not served');
INSERT INTO lsndp_private.demands VALUES (1, 28, 'ESVLC', 'BDCGP', 30, 1270, 0, 30, 29, 'port not served');
INSERT INTO lsndp_private.demands VALUES (1, 29, 'CNSHA', 'IEDUB', 130, 2870, 120, 10, 43, 'no room');
INSERT INTO lsndp_private.demands VALUES (1, 30, 'IEDUB', 'CNSHA', 60, 1420, 60, 0, 43, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 31, 'CNSHA', 'NOOSL', 110, 2940, 110, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 32, 'NOOSL', 'CNSHA', 70, 1510, 70, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 33, 'HKHKG', 'FIHEL', 120, 2980, 120, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 34, 'FIHEL', 'HKHKG', 110, 1460, 110, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 35, 'CNSHA', 'SGSIN', 290, 690, 140, 150, 15, 'no room');
INSERT INTO lsndp_private.demands VALUES (1, 36, 'SGSIN', 'CNSHA', 210, 560, 210, 0, 15, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 37, 'KRPUS', 'THBKK', 140, 960, 0, 140, 16, 'port not served');
INSERT INTO lsndp_private.demands VALUES (1, 38, 'THBKK', 'KRPUS', 110, 820, 0, 110, 16, 'port not served');
INSERT INTO lsndp_private.demands VALUES (1, 39, 'CNSHA', 'BDCGP', 220, 1340, 0, 220, 20, 'port not served');
INSERT INTO lsndp_private.demands VALUES (1, 40, 'BDCGP', 'CNSHA', 40, 760, 0, 40, 20, 'port not served');
INSERT INTO lsndp_private.demands VALUES (1, 41, 'SGSIN', 'IDSRG', 120, 610, 0, 120, 9, 'port not served');
INSERT INTO lsndp_private.demands VALUES (1, 42, 'IDSRG', 'SGSIN', 90, 570, 0, 90, 9, 'port not served');
INSERT INTO lsndp_private.demands VALUES (1, 43, 'NLRTM', 'IEDUB', 170, 790, 170, 0, 9, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 44, 'IEDUB', 'NLRTM', 120, 690, 0, 120, 9, 'no room');
INSERT INTO lsndp_private.demands VALUES (1, 45, 'DEHAM', 'FIHEL', 160, 820, 160, 0, 11, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 46, 'FIHEL', 'DEHAM', 180, 760, 170, 10, 11, 'no room');
INSERT INTO lsndp_private.demands VALUES (1, 47, 'NLRTM', 'NOOSL', 130, 810, 130, 0, 9, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 48, 'NOOSL', 'NLRTM', 70, 680, 70, 0, 9, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 49, 'GRPIR', 'NLRTM', 100, 880, 100, 0, 17, NULL);
INSERT INTO lsndp_private.demands VALUES (1, 50, 'NLRTM', 'GRPIR', 130, 930, 130, 0, 17, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 1, 'CNSHA', 'NLRTM', 806.9555669810533, 2350, 806.9555669810533, 0, 44, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 2, 'NLRTM', 'CNSHA', 367.9350168790394, 980, 367.9350168790394, 0, 44, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 3, 'CNSHA', 'DEHAM', 537.1827279615361, 2420, 537.1827279615361, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 4, 'DEHAM', 'CNSHA', 226.1179119782866, 1010, 226.1179119782866, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 5, 'CNSHA', 'ESVLC', 338.06603186686664, 2280, 338.06603186686664, 0, 38, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 6, 'ESVLC', 'CNSHA', 135.80286944073214, 940, 135.80286944073214, 0, 38, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 7, 'CNSHA', 'GRPIR', 255.5022626452723, 2190, 255.5022626452723, 0, 34, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 8, 'GRPIR', 'CNSHA', 95.23006293776717, 890, 95.23006293776717, 0, 34, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 9, 'KRPUS', 'NLRTM', 342.0308890741405, 2460, 342.0308890741405, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 10, 'NLRTM', 'KRPUS', 175.00025244314395, 1090, 175.00025244314395, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 11, 'KRPUS', 'DEHAM', 210.59686706763173, 2510, 210.59686706763173, 0, 46, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 12, 'DEHAM', 'KRPUS', 147.65398181257424, 1130, 147.65398181257424, 0, 46, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 13, 'HKHKG', 'NLRTM', 333.48765286793997, 2240, 333.48765286793997, 0, 41, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 14, 'NLRTM', 'HKHKG', 147.5563507801042, 960, 147.5563507801042, 0, 41, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 15, 'HKHKG', 'ESVLC', 171.3218523717604, 2170, 171.3218523717604, 0, 35, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 16, 'ESVLC', 'HKHKG', 84.79076970107702, 910, 84.79076970107702, 0, 35, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 17, 'SGSIN', 'NLRTM', 240.9533305795598, 1960, 240.9533305795598, 0, 36, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 18, 'NLRTM', 'SGSIN', 184.4433217316633, 920, 184.4433217316633, 0, 36, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 19, 'LKCMB', 'DEHAM', 129.0532815270042, 1840, 129.0532815270042, 0, 32, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 20, 'DEHAM', 'LKCMB', 68.1996543156679, 930, 68.1996543156679, 0, 32, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 21, 'THBKK', 'NLRTM', 190.15470142984853, 2580, 190.15470142984853, 0, 39, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 22, 'NLRTM', 'THBKK', 77.79517675760503, 1290, 77.79517675760503, 0, 39, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 23, 'IDSRG', 'DEHAM', 169.4109572159731, 2660, 169.4109572159731, 0, 39, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 24, 'DEHAM', 'IDSRG', 55.03362157652897, 1340, 55.03362157652897, 0, 39, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 25, 'BDCGP', 'DEHAM', 167.64326298378273, 2720, 167.64326298378273, 0, 36, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 26, 'DEHAM', 'BDCGP', 48.665920524193965, 1380, 48.665920524193965, 0, 36, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 27, 'BDCGP', 'ESVLC', 117.90273489533806, 2540, 117.90273489533806, 0, 29, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 28, 'ESVLC', 'BDCGP', 28.73342876527094, 1270, 28.73342876527094, 0, 29, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 29, 'CNSHA', 'IEDUB', 132.77735896748194, 2870, 132.77735896748194, 0, 43, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 30, 'IEDUB', 'CNSHA', 61.303931586135384, 1420, 61.303931586135384, 0, 43, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 31, 'CNSHA', 'NOOSL', 133.29622630556153, 2940, 133.29622630556113, 3.979039320256561e-13, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 32, 'NOOSL', 'CNSHA', 62.21585466115403, 1510, 62.21585466115403, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 33, 'HKHKG', 'FIHEL', 115.46873991447602, 2980, 115.46873991447602, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 34, 'FIHEL', 'HKHKG', 132.47048768241564, 1460, 132.47048768241564, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 35, 'CNSHA', 'SGSIN', 308.75438688985355, 690, 308.75438688985355, 0, 15, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 36, 'SGSIN', 'CNSHA', 223.92433081990148, 560, 223.92433081990148, 0, 15, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 37, 'KRPUS', 'THBKK', 132.80391079637553, 960, 132.80391079637553, 0, 16, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 38, 'THBKK', 'KRPUS', 91.87117312058783, 820, 91.87117312058783, 0, 16, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 39, 'CNSHA', 'BDCGP', 223.6842243729003, 1340, 223.6842243729003, 0, 20, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 40, 'BDCGP', 'CNSHA', 40.43605635128619, 760, 40.43605635128619, 0, 20, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 41, 'SGSIN', 'IDSRG', 105.27177534906511, 610, 105.27177534906511, 0, 9, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 42, 'IDSRG', 'SGSIN', 83.85096004397494, 570, 83.85096004397494, 0, 9, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 43, 'NLRTM', 'IEDUB', 168.77525744463713, 790, 168.77525744463713, 0, 9, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 44, 'IEDUB', 'NLRTM', 108.66298052327068, 690, 108.66298052327068, 0, 9, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 45, 'DEHAM', 'FIHEL', 158.4276805143645, 820, 158.4276805143645, 0, 11, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 46, 'FIHEL', 'DEHAM', 181.71869449445018, 760, 181.71869449445018, 0, 11, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 47, 'NLRTM', 'NOOSL', 130.46262108172132, 810, 130.46262108172132, 0, 9, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 48, 'NOOSL', 'NLRTM', 66.4559583917998, 680, 66.4559583917998, 0, 9, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 49, 'GRPIR', 'NLRTM', 105.93748071785822, 880, 105.93748071785822, 0, 17, NULL);
INSERT INTO lsndp_private.demands VALUES (2, 50, 'NLRTM', 'GRPIR', 141.58517040567028, 930, 141.58517040567028, 0, 17, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 1, 'CNSHA', 'NLRTM', 887.6511236791587, 2350, 887.6511236791587, 0, 44, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 2, 'NLRTM', 'CNSHA', 404.72851856694336, 980, 404.72851856694336, 0, 44, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 3, 'CNSHA', 'DEHAM', 590.9010007576898, 2420, 590.9010007576898, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 4, 'DEHAM', 'CNSHA', 248.7297031761153, 1010, 248.7297031761153, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 5, 'CNSHA', 'ESVLC', 371.8726350535533, 2280, 371.8726350535533, 0, 38, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 6, 'ESVLC', 'CNSHA', 149.38315638480537, 940, 149.38315638480537, 0, 38, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 7, 'CNSHA', 'GRPIR', 281.05248890979954, 2190, 281.05248890979954, 0, 34, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 8, 'GRPIR', 'CNSHA', 104.7530692315439, 890, 104.7530692315439, 0, 34, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 9, 'KRPUS', 'NLRTM', 342.0308890741405, 2460, 342.0308890741405, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 10, 'NLRTM', 'KRPUS', 175.00025244314395, 1090, 175.00025244314395, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 11, 'KRPUS', 'DEHAM', 210.59686706763173, 2510, 210.59686706763173, 0, 46, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 12, 'DEHAM', 'KRPUS', 147.65398181257424, 1130, 147.65398181257424, 0, 46, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 13, 'HKHKG', 'NLRTM', 333.48765286793997, 2240, 333.48765286793997, 0, 41, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 14, 'NLRTM', 'HKHKG', 147.5563507801042, 960, 147.5563507801042, 0, 41, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 15, 'HKHKG', 'ESVLC', 171.3218523717604, 2170, 171.3218523717604, 0, 35, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 16, 'ESVLC', 'HKHKG', 84.79076970107702, 910, 84.79076970107702, 0, 35, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 17, 'SGSIN', 'NLRTM', 240.9533305795598, 1960, 240.9533305795598, 0, 36, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 18, 'NLRTM', 'SGSIN', 184.4433217316633, 920, 184.4433217316633, 0, 36, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 19, 'LKCMB', 'DEHAM', 129.0532815270042, 1840, 129.0532815270042, 0, 32, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 20, 'DEHAM', 'LKCMB', 68.1996543156679, 930, 68.1996543156679, 0, 32, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 21, 'THBKK', 'NLRTM', 190.15470142984853, 2580, 190.15470142984853, 0, 39, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 22, 'NLRTM', 'THBKK', 77.79517675760503, 1290, 77.79517675760503, 0, 39, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 23, 'IDSRG', 'DEHAM', 169.4109572159731, 2660, 169.4109572159731, 0, 39, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 24, 'DEHAM', 'IDSRG', 55.03362157652897, 1340, 55.03362157652897, 0, 39, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 25, 'BDCGP', 'DEHAM', 167.64326298378273, 2720, 167.64326298378273, 0, 36, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 26, 'DEHAM', 'BDCGP', 48.665920524193965, 1380, 48.665920524193965, 0, 36, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 27, 'BDCGP', 'ESVLC', 117.90273489533806, 2540, 117.90273489533806, 0, 29, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 28, 'ESVLC', 'BDCGP', 28.73342876527094, 1270, 28.73342876527094, 0, 29, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 29, 'CNSHA', 'IEDUB', 146.05509486423014, 2870, 146.05509486423014, 0, 43, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 30, 'IEDUB', 'CNSHA', 67.43432474474893, 1420, 67.43432474474893, 0, 43, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 31, 'CNSHA', 'NOOSL', 146.6258489361177, 2940, 0, 146.6258489361177, 45, 'port not served');
INSERT INTO lsndp_private.demands VALUES (3, 32, 'NOOSL', 'CNSHA', 68.43744012726944, 1510, 0, 68.43744012726944, 45, 'port not served');
INSERT INTO lsndp_private.demands VALUES (3, 33, 'HKHKG', 'FIHEL', 115.46873991447602, 2980, 115.46873991447602, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 34, 'FIHEL', 'HKHKG', 132.47048768241564, 1460, 132.47048768241564, 0, 45, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 35, 'CNSHA', 'SGSIN', 339.6298255788389, 690, 339.6298255788389, 0, 15, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 36, 'SGSIN', 'CNSHA', 246.31676390189165, 560, 246.31676390189165, 0, 15, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 37, 'KRPUS', 'THBKK', 132.80391079637553, 960, 132.80391079637553, 0, 16, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 38, 'THBKK', 'KRPUS', 91.87117312058783, 820, 91.87117312058783, 0, 16, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 39, 'CNSHA', 'BDCGP', 246.05264681019034, 1340, 246.05264681019034, 0, 20, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 40, 'BDCGP', 'CNSHA', 44.47966198641481, 760, 44.47966198641481, 0, 20, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 41, 'SGSIN', 'IDSRG', 105.27177534906511, 610, 105.27177534906511, 0, 9, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 42, 'IDSRG', 'SGSIN', 83.85096004397494, 570, 71.51010139148707, 12.340858652487867, 9, 'no room');
INSERT INTO lsndp_private.demands VALUES (3, 43, 'NLRTM', 'IEDUB', 168.77525744463713, 790, 168.77525744463713, 0, 9, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 44, 'IEDUB', 'NLRTM', 108.66298052327068, 690, 108.66298052327068, 0, 9, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 45, 'DEHAM', 'FIHEL', 158.4276805143645, 820, 158.4276805143645, 0, 11, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 46, 'FIHEL', 'DEHAM', 181.71869449445018, 760, 181.71869449445018, 0, 11, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 47, 'NLRTM', 'NOOSL', 130.46262108172132, 810, 0, 130.46262108172132, 9, 'port not served');
INSERT INTO lsndp_private.demands VALUES (3, 48, 'NOOSL', 'NLRTM', 66.4559583917998, 680, 0, 66.4559583917998, 9, 'port not served');
INSERT INTO lsndp_private.demands VALUES (3, 49, 'GRPIR', 'NLRTM', 105.93748071785822, 880, 105.93748071785822, 0, 17, NULL);
INSERT INTO lsndp_private.demands VALUES (3, 50, 'NLRTM', 'GRPIR', 141.58517040567028, 930, 141.58517040567028, 0, 17, NULL);

INSERT INTO lsndp_private.designs OVERRIDING SYSTEM VALUE VALUES (1, 1, NULL, NULL, 'loaded', NULL, false, NULL, NULL, 0.11580882352941177, NULL, NULL, NULL, 0, 0, true, '2026-12-23 19:52:11.577871+00', 600, 1000, 24, -1893079.6189927477, 8358300, 1958800, 3310000, 1481200, 2409969.6189927477, 28440.000000000007, 242970, 820000, 0, 5440, 3310);
INSERT INTO lsndp_private.designs OVERRIDING SYSTEM VALUE VALUES (2, 2, 1, 1, 'search', 'previous', false, 3, '{}', 0.38861667816019835, -1861488.3110287809, 4994311.229048932, -3770126.35268169, 2474238, 10.29791526300005, true, '2026-12-23 19:52:27.94063+00', 600, 1000, 24, 4994311.229048932, 14637804.614452435, 3003081.478048157, 3.979039320256561e-10, 3470600, 1666931.9073553463, 52200, 370680, 1080000, 0, 8763.3757195463, 3.979039320256561e-13);
INSERT INTO lsndp_private.designs OVERRIDING SYSTEM VALUE VALUES (3, 3, 1, 2, 'search', 'previous', false, 4, '{}', 0.7796322141864256, 2385024.3729768516, 3324368.0037643076, -9158294.201610787, 23014, 0.18359286300005806, false, '2026-12-23 19:52:30.658928+00', 700, 1000, 24, 3324368.0037643076, 14640574.921525124, 3294526.18059417, 424322.72718939616, 4288900, 2942548.009977251, 47460, 318450, 0, 0, 8733.971474421389, 424.3227271893961);

INSERT INTO lsndp_private.feeds OVERRIDING SYSTEM VALUE VALUES (1, 'example', '327e0ee6b138d8d13bf13497d0559a9d');
INSERT INTO lsndp_private.feeds OVERRIDING SYSTEM VALUE VALUES (2, 'example', 'da08456cebd82bfad386fffdbf2436c7');

INSERT INTO lsndp_private.fleet VALUES (1, 'Feeder_700', 9, 9);
INSERT INTO lsndp_private.fleet VALUES (1, 'Regional_1600', 10, 10);
INSERT INTO lsndp_private.fleet VALUES (1, 'Mainliner_4500', 13, 0);
INSERT INTO lsndp_private.fleet VALUES (2, 'Feeder_700', 9, 7);
INSERT INTO lsndp_private.fleet VALUES (2, 'Regional_1600', 10, 0);
INSERT INTO lsndp_private.fleet VALUES (2, 'Mainliner_4500', 13, 12);
INSERT INTO lsndp_private.fleet VALUES (3, 'Feeder_700', 8, 8);
INSERT INTO lsndp_private.fleet VALUES (3, 'Regional_1600', 10, 5);
INSERT INTO lsndp_private.fleet VALUES (3, 'Mainliner_4500', 13, 13);

INSERT INTO lsndp_private.in_service VALUES ('example', 2);

INSERT INTO lsndp_private.models OVERRIDING SYSTEM VALUE VALUES (1, 2, '7ffea1230ca5e65415514ab3cc3ce9df.dir', NULL, '2026-12-23 19:52:17.214011+00');

INSERT INTO lsndp_private.paths VALUES (1, 2, 1, 340, 30.52955783053801, '{2}', '{2}', '{5}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 3, 1, 210, 35.68917447179263, '{2}', '{5}', '{1}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 4, 1, 260, 32.31082552820736, '{2}', '{1}', '{5}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 5, 1, 210, 29.262818558048355, '{2}', '{5}', '{9}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 6, 1, 130, 38.73718144195164, '{2}', '{9}', '{5}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 7, 1, 270, 25.121803528642996, '{2}', '{5}', '{8}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 8, 1, 90, 22.046395120888693, '{2}', '{3}', '{5}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 9, 1, 330, 35.29322587671531, '{2}', '{6}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 10, 1, 170, 32.70677412328469, '{2}', '{2}', '{6}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 11, 1, 210, 33.511958179045955, '{2}', '{6}', '{1}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 12, 1, 140, 34.48804182095404, '{2}', '{1}', '{6}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 13, 1, 360, 23.819395332390382, '{1}', '{7}', '{8}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 14, 1, 150, 27.355826617294706, '{2}', '{2}', '{4}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 16, 1, 80, 35.56345022870834, '{2}', '{9}', '{4}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 17, 1, 220, 28.317671499292786, '{1}', '{6}', '{8}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 18, 1, 190, 23.607142857142858, '{1}', '{3}', '{6}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 19, 1, 140, 21.521062949248527, '{2}', '{7}', '{1}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 20, 1, 70, 21.48658063967784, '{2,1}', '{1,3}', '{2,5}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (1, 29, 1, 120, 40.97526006196552, '{2,1}', '{5,3}', '{2,4}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (1, 30, 1, 60, 29.774332344785023, '{1,2}', '{4,4}', '{7,5}', '{HKHKG}');
INSERT INTO lsndp_private.paths VALUES (1, 31, 1, 110, 45.20612109449735, '{2,1}', '{5,8}', '{2,2}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (1, 32, 1, 30, 33.869064549067005, '{1,2}', '{2,2}', '{3,5}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (1, 32, 2, 40, 34.618656955817556, '{1,2}', '{2,4}', '{7,5}', '{HKHKG}');
INSERT INTO lsndp_private.paths VALUES (1, 33, 1, 120, 27.578633309759542, '{1}', '{7}', '{1}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 34, 1, 110, 33.421366690240454, '{1}', '{1}', '{7}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 35, 1, 140, 19.069941437678477, '{2,1}', '{5,5}', '{7,6}', '{LKCMB}');
INSERT INTO lsndp_private.paths VALUES (1, 36, 1, 210, 7.672007380145707, '{1,2}', '{6,4}', '{7,5}', '{HKHKG}');
INSERT INTO lsndp_private.paths VALUES (1, 43, 1, 170, 1.504817892503536, '{1}', '{3}', '{4}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 45, 1, 160, 5.540505675038518, '{2,1}', '{1,8}', '{2,1}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (1, 46, 1, 170, 25.366481318994147, '{1,2,2}', '{1,2,8}', '{3,3,1}', '{NLRTM,GRPIR}');
INSERT INTO lsndp_private.paths VALUES (1, 47, 1, 130, 5.735678925035361, '{1}', '{8}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 48, 1, 70, 1.3395067185289957, '{1}', '{2}', '{3}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 49, 1, 100, 11.348638640818995, '{2}', '{8}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (1, 50, 1, 130, 7.483162709649314, '{2}', '{2}', '{3}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 1, 1, 806.9555669810533, 35.17876214654644, '{3}', '{10}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 2, 1, 367.9350168790394, 46.82123785345356, '{3}', '{2}', '{10}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 3, 1, 537.1827279615361, 37.13105138755143, '{3}', '{10}', '{3}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 4, 1, 226.1179119782866, 44.86894861244857, '{3}', '{3}', '{10}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 5, 1, 338.06603186686664, 44.745250809769765, '{3}', '{10}', '{4}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 6, 1, 135.80286944073214, 37.254749190230235, '{3}', '{4}', '{10}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 7, 1, 255.5022626452723, 49.57384224809595, '{3}', '{10}', '{5}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 8, 1, 95.23006293776717, 32.42615775190405, '{3}', '{5}', '{10}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 9, 1, 342.0308890741405, 37.613674166155995, '{3}', '{9}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 10, 1, 175.00025244314395, 44.38632583384399, '{3}', '{2}', '{9}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 11, 1, 210.59686706763173, 39.565963407160986, '{3}', '{9}', '{3}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 12, 1, 147.65398181257424, 42.43403659283901, '{3}', '{3}', '{9}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 13, 1, 333.48765286793997, 42.39367941871662, '{3}', '{8}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 14, 1, 147.5563507801042, 39.60632058128338, '{3}', '{2}', '{8}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 15, 1, 171.3218523717604, 51.96016808193994, '{3}', '{8}', '{4}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 16, 1, 84.79076970107702, 30.039831918060056, '{3}', '{4}', '{8}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 17, 1, 240.9533305795598, 27.094896261927687, '{3}', '{1}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 18, 1, 184.4433217316633, 33.94528582684058, '{3}', '{2}', '{7}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 19, 1, 129.0532815270042, 56.2057252910794, '{3}', '{6}', '{3}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 20, 1, 68.1996543156679, 25.794274708920597, '{3}', '{3}', '{6}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 21, 1, 190.15470142984853, 38.40723047943432, '{2,3}', '{5,1}', '{2,2}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (2, 22, 1, 77.79517675760503, 52.63295160933395, '{3,2}', '{2,2}', '{7,5}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (2, 23, 1, 169.4109572159731, 33.73534863290615, '{2,3}', '{1,1}', '{2,3}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (2, 24, 1, 55.03362157652897, 57.304833455862116, '{3,2}', '{3,2}', '{7,1}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (2, 25, 1, 167.64326298378273, 36.82768948171252, '{2,3}', '{3,1}', '{4,3}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (2, 26, 1, 48.665920524193965, 39.77350056461543, '{3,2}', '{3,2}', '{7,3}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (2, 27, 1, 117.90273489533806, 44.44188890393085, '{2,3}', '{3,1}', '{4,4}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (2, 28, 1, 28.73342876527094, 32.159301142397105, '{3,2}', '{4,2}', '{7,3}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (2, 29, 1, 132.77735896748194, 39.700147075263345, '{3,1}', '{10,3}', '{2,4}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (2, 30, 1, 7.622179925529053, 50.48605655542209, '{1,3}', '{4,3}', '{5,10}', '{DEHAM}');
INSERT INTO lsndp_private.paths VALUES (2, 30, 2, 53.68175166060633, 65.29985292473665, '{1,3}', '{4,2}', '{3,10}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (2, 31, 1, 47.030158293851855, 41.05773163195061, '{3,1}', '{10,5}', '{3,1}', '{DEHAM}');
INSERT INTO lsndp_private.paths VALUES (2, 31, 2, 86.26606801170928, 47.24393526263606, '{3,1}', '{10,3}', '{2,1}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (2, 32, 1, 62.21585466115403, 57.75606473736394, '{1,3}', '{1,2}', '{3,10}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (2, 33, 1, 115.46873991447602, 52.58425786542426, '{3,1}', '{8,5}', '{3,2}', '{DEHAM}');
INSERT INTO lsndp_private.paths VALUES (2, 34, 1, 132.47048768241564, 46.229538503890296, '{1,3}', '{2,2}', '{3,8}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (2, 35, 1, 308.75438688985355, 7.083865884618752, '{3}', '{10}', '{1}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 36, 1, 223.92433081990148, 11.875952026612973, '{3}', '{7}', '{10}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 37, 1, 132.80391079637553, 28.20644368672168, '{3,2}', '{9,2}', '{1,5}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (2, 38, 1, 91.87117312058783, 20.753374224510043, '{2,3}', '{5,7}', '{2,9}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (2, 39, 1, 223.6842243729003, 14.864369863398593, '{3,2}', '{10,2}', '{1,3}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (2, 40, 1, 40.43605635128619, 19.656456005392815, '{2,3}', '{3,7}', '{4,10}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (2, 41, 1, 105.27177534906511, 23.311836870026525, '{2}', '{2}', '{1}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 42, 1, 83.85096004397494, 2.688163129973475, '{2}', '{1}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 43, 1, 168.77525744463713, 2.5213849287169046, '{1}', '{3}', '{4}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 44, 1, 108.66298052327068, 16.478615071283098, '{1}', '{4}', '{3}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 45, 1, 158.4276805143645, 6.238289205702647, '{1}', '{5}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 46, 1, 181.71869449445018, 12.761710794297352, '{1}', '{2}', '{5}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 47, 1, 130.46262108172132, 10.065173116089614, '{1}', '{3}', '{1}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 48, 1, 66.4559583917998, 8.934826883910388, '{1}', '{1}', '{3}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 49, 1, 105.93748071785822, 68.60491989845049, '{3}', '{5}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (2, 50, 1, 141.58517040567028, 13.395080101549505, '{3}', '{2}', '{5}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 1, 1, 887.6511236791587, 44.63987138263666, '{4}', '{1}', '{3}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 2, 1, 404.72851856694336, 44.36012861736335, '{4}', '{3}', '{1}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 3, 1, 590.9010007576898, 47.67320067605564, '{4,3}', '{1,2}', '{3,3}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 4, 1, 248.7297031761153, 55.043318533737114, '{3,4}', '{3,3}', '{5,1}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 5, 1, 371.8726350535533, 61.691743882939654, '{4,3}', '{1,5}', '{3,1}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 6, 1, 149.38315638480537, 52.5917369072676, '{3,4}', '{1,3}', '{2,1}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 7, 1, 281.05248890979954, 56.53733835633682, '{4,3}', '{1,5}', '{3,6}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 8, 1, 104.7530692315439, 57.74614243387044, '{3,4}', '{6,3}', '{2,1}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 9, 1, 342.0308890741405, 47.68409770502629, '{2,4}', '{6,2}', '{7,3}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (3, 10, 1, 13.967104556796187, 68.35959491653101, '{4,2}', '{3,3}', '{2,6}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (3, 10, 2, 161.03314788634776, 47.904076254221565, '{4,2}', '{3,5}', '{1,6}', '{CNSHA}');
INSERT INTO lsndp_private.paths VALUES (3, 11, 1, 210.59686706763173, 50.71742699844527, '{2,4,3}', '{6,2,2}', '{7,3,3}', '{SGSIN,NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 12, 1, 147.65398181257424, 79.04278483290479, '{3,4,2}', '{3,3,3}', '{5,2,6}', '{NLRTM,SGSIN}');
INSERT INTO lsndp_private.paths VALUES (3, 13, 1, 333.48765286793997, 48.18242229367632, '{4}', '{4}', '{3}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 14, 1, 147.5563507801042, 40.81757770632369, '{4}', '{3}', '{4}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 15, 1, 171.3218523717604, 65.23429479397932, '{4,3}', '{4,5}', '{3,1}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 16, 1, 84.79076970107702, 49.04918599622795, '{3,4}', '{1,3}', '{2,4}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 17, 1, 240.9533305795598, 36.84212218649518, '{4}', '{2}', '{3}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 18, 1, 184.4433217316633, 52.157877813504825, '{4}', '{3}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 19, 1, 129.0532815270042, 52.93725018783664, '{2,4,3}', '{1,2,2}', '{3,3,3}', '{SGSIN,NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 20, 1, 68.1996543156679, 75.73557640039884, '{3,4,2}', '{3,3,7}', '{5,2,1}', '{NLRTM,SGSIN}');
INSERT INTO lsndp_private.paths VALUES (3, 21, 1, 190.15470142984853, 54.439769376516296, '{2,4}', '{4,1}', '{5,3}', '{CNSHA}');
INSERT INTO lsndp_private.paths VALUES (3, 22, 1, 77.79517675760503, 57.01574928579316, '{4,2}', '{3,3}', '{2,4}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (3, 23, 1, 169.4109572159731, 44.332523904259624, '{2,4,3}', '{2,2,2}', '{3,3,3}', '{SGSIN,NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 24, 1, 55.03362157652897, 84.34030268397585, '{3,4,2}', '{3,3,7}', '{5,2,2}', '{NLRTM,SGSIN}');
INSERT INTO lsndp_private.paths VALUES (3, 25, 1, 167.64326298378273, 58.54818184373599, '{2,4,3}', '{8,2,2}', '{3,3,3}', '{SGSIN,NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 26, 1, 48.665920524193965, 70.12464474449948, '{3,4,2}', '{3,3,7}', '{5,2,8}', '{NLRTM,SGSIN}');
INSERT INTO lsndp_private.paths VALUES (3, 27, 1, 117.90273489533806, 72.56672505062001, '{2,4,3}', '{8,2,5}', '{3,3,1}', '{SGSIN,NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 28, 1, 28.73342876527094, 67.67306311802996, '{3,4,2}', '{1,3,7}', '{2,2,8}', '{NLRTM,SGSIN}');
INSERT INTO lsndp_private.paths VALUES (3, 29, 1, 146.05509486423014, 49.13987138263666, '{4,1}', '{1,2}', '{3,1}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 30, 1, 67.43432474474893, 48.86012861736335, '{1,4}', '{1,3}', '{2,1}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 33, 1, 115.46873991447602, 55.909728074793755, '{4,3}', '{4,2}', '{3,4}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 34, 1, 132.47048768241564, 46.806791134999, '{3,4}', '{4,3}', '{5,4}', '{NLRTM}');
INSERT INTO lsndp_private.paths VALUES (3, 35, 1, 339.6298255788389, 6.797749196141479, '{4}', '{1}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 36, 1, 34.443386808113246, 82.20225080385852, '{4}', '{2}', '{1}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 36, 2, 211.8733770937784, 11.65776946616797, '{2}', '{3}', '{5}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 37, 1, 132.80391079637553, 13.69984699081945, '{2,2}', '{6,3}', '{7,4}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (3, 38, 1, 91.87117312058783, 10.343845630737844, '{2}', '{4}', '{6}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 39, 1, 14.568333061852172, 17.6695001700102, '{2}', '{5}', '{8}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 39, 2, 231.48431374833817, 14.081326210762356, '{4,2}', '{1,7}', '{2,8}', '{SGSIN}');
INSERT INTO lsndp_private.paths VALUES (3, 40, 1, 44.47966198641481, 29.3304998299898, '{2}', '{8}', '{5}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 41, 1, 105.27177534906511, 19.499234954097247, '{2}', '{7}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 42, 1, 71.51010139148707, 2.4570724243454607, '{2}', '{2}', '{3}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 43, 1, 168.77525744463713, 2.5, '{1}', '{2}', '{1}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 44, 1, 108.66298052327068, 2.5, '{1}', '{1}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 45, 1, 158.4276805143645, 3.693976487698461, '{3}', '{3}', '{4}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 46, 1, 181.71869449445018, 29.30602351230154, '{3}', '{4}', '{3}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 49, 1, 105.93748071785822, 11.38601381650709, '{3}', '{6}', '{2}', '{}');
INSERT INTO lsndp_private.paths VALUES (3, 50, 1, 141.58517040567028, 9.897466973700157, '{3}', '{5}', '{6}', '{}');

INSERT INTO lsndp_private.ports VALUES (1, 'CNSHA', 'Shanghai', 'East Asia', 121.8, 31.2);
INSERT INTO lsndp_private.ports VALUES (1, 'KRPUS', 'Busan', 'East Asia', 129.05, 35.1);
INSERT INTO lsndp_private.ports VALUES (1, 'HKHKG', 'Hong Kong', 'East Asia', 114.15, 22.3);
INSERT INTO lsndp_private.ports VALUES (1, 'SGSIN', 'Singapore', 'Southeast Asia', 103.8, 1.25);
INSERT INTO lsndp_private.ports VALUES (1, 'THBKK', 'Bangkok', 'Southeast Asia', 100.57, 13.65);
INSERT INTO lsndp_private.ports VALUES (1, 'IDSRG', 'Semarang', 'Southeast Asia', 110.42, -6.94);
INSERT INTO lsndp_private.ports VALUES (1, 'LKCMB', 'Colombo', 'South Asia', 79.84, 6.95);
INSERT INTO lsndp_private.ports VALUES (1, 'BDCGP', 'Chattogram', 'South Asia', 91.8, 22.28);
INSERT INTO lsndp_private.ports VALUES (1, 'GRPIR', 'Piraeus', 'Mediterranean', 23.6, 37.94);
INSERT INTO lsndp_private.ports VALUES (1, 'ESVLC', 'Valencia', 'Mediterranean', -0.31, 39.44);
INSERT INTO lsndp_private.ports VALUES (1, 'NLRTM', 'Rotterdam', 'North Europe', 4.05, 51.96);
INSERT INTO lsndp_private.ports VALUES (1, 'DEHAM', 'Hamburg', 'North Europe', 9.93, 53.53);
INSERT INTO lsndp_private.ports VALUES (1, 'IEDUB', 'Dublin', 'North Europe', -6.19, 53.34);
INSERT INTO lsndp_private.ports VALUES (1, 'NOOSL', 'Oslo', 'North Europe', 10.74, 59.89);
INSERT INTO lsndp_private.ports VALUES (1, 'FIHEL', 'Helsinki', 'North Europe', 25.19, 60.21);
INSERT INTO lsndp_private.ports VALUES (2, 'CNSHA', 'Shanghai', 'East Asia', 121.8, 31.2);
INSERT INTO lsndp_private.ports VALUES (2, 'KRPUS', 'Busan', 'East Asia', 129.05, 35.1);
INSERT INTO lsndp_private.ports VALUES (2, 'HKHKG', 'Hong Kong', 'East Asia', 114.15, 22.3);
INSERT INTO lsndp_private.ports VALUES (2, 'SGSIN', 'Singapore', 'Southeast Asia', 103.8, 1.25);
INSERT INTO lsndp_private.ports VALUES (2, 'THBKK', 'Bangkok', 'Southeast Asia', 100.57, 13.65);
INSERT INTO lsndp_private.ports VALUES (2, 'IDSRG', 'Semarang', 'Southeast Asia', 110.42, -6.94);
INSERT INTO lsndp_private.ports VALUES (2, 'LKCMB', 'Colombo', 'South Asia', 79.84, 6.95);
INSERT INTO lsndp_private.ports VALUES (2, 'BDCGP', 'Chattogram', 'South Asia', 91.8, 22.28);
INSERT INTO lsndp_private.ports VALUES (2, 'GRPIR', 'Piraeus', 'Mediterranean', 23.6, 37.94);
INSERT INTO lsndp_private.ports VALUES (2, 'ESVLC', 'Valencia', 'Mediterranean', -0.31, 39.44);
INSERT INTO lsndp_private.ports VALUES (2, 'NLRTM', 'Rotterdam', 'North Europe', 4.05, 51.96);
INSERT INTO lsndp_private.ports VALUES (2, 'DEHAM', 'Hamburg', 'North Europe', 9.93, 53.53);
INSERT INTO lsndp_private.ports VALUES (2, 'IEDUB', 'Dublin', 'North Europe', -6.19, 53.34);
INSERT INTO lsndp_private.ports VALUES (2, 'NOOSL', 'Oslo', 'North Europe', 10.74, 59.89);
INSERT INTO lsndp_private.ports VALUES (2, 'FIHEL', 'Helsinki', 'North Europe', 25.19, 60.21);
INSERT INTO lsndp_private.ports VALUES (3, 'CNSHA', 'Shanghai', 'East Asia', 121.8, 31.2);
INSERT INTO lsndp_private.ports VALUES (3, 'KRPUS', 'Busan', 'East Asia', 129.05, 35.1);
INSERT INTO lsndp_private.ports VALUES (3, 'HKHKG', 'Hong Kong', 'East Asia', 114.15, 22.3);
INSERT INTO lsndp_private.ports VALUES (3, 'SGSIN', 'Singapore', 'Southeast Asia', 103.8, 1.25);
INSERT INTO lsndp_private.ports VALUES (3, 'THBKK', 'Bangkok', 'Southeast Asia', 100.57, 13.65);
INSERT INTO lsndp_private.ports VALUES (3, 'IDSRG', 'Semarang', 'Southeast Asia', 110.42, -6.94);
INSERT INTO lsndp_private.ports VALUES (3, 'LKCMB', 'Colombo', 'South Asia', 79.84, 6.95);
INSERT INTO lsndp_private.ports VALUES (3, 'BDCGP', 'Chattogram', 'South Asia', 91.8, 22.28);
INSERT INTO lsndp_private.ports VALUES (3, 'GRPIR', 'Piraeus', 'Mediterranean', 23.6, 37.94);
INSERT INTO lsndp_private.ports VALUES (3, 'ESVLC', 'Valencia', 'Mediterranean', -0.31, 39.44);
INSERT INTO lsndp_private.ports VALUES (3, 'NLRTM', 'Rotterdam', 'North Europe', 4.05, 51.96);
INSERT INTO lsndp_private.ports VALUES (3, 'DEHAM', 'Hamburg', 'North Europe', 9.93, 53.53);
INSERT INTO lsndp_private.ports VALUES (3, 'IEDUB', 'Dublin', 'North Europe', -6.19, 53.34);
INSERT INTO lsndp_private.ports VALUES (3, 'NOOSL', 'Oslo', 'North Europe', 10.74, 59.89);
INSERT INTO lsndp_private.ports VALUES (3, 'FIHEL', 'Helsinki', 'North Europe', 25.19, 60.21);

INSERT INTO lsndp_private.runs OVERRIDING SYSTEM VALUE VALUES (1, 'example', 'command/9ae04573-ab27-41f4-811f-dd3d97fb0b90', 'command', 'standard', 'base', 0, 1, 'ebe729558a038ef4d0af4d1772981c96.dir', '{}', false, '2026-12-23 19:52:11.426712+00');
INSERT INTO lsndp_private.runs OVERRIDING SYSTEM VALUE VALUES (2, 'example', 'command/feb44c65-5dc1-4f1b-bcc7-2d11c890d6b2', 'command', 'standard', 'base', 0, 2, '4b4d3a029b55488de15f4a4d3138ba3c.dir', '{}', false, '2026-12-23 19:52:15.771478+00');
INSERT INTO lsndp_private.runs OVERRIDING SYSTEM VALUE VALUES (3, 'example', 'command/33e4144b-2b9b-49ce-b273-343663f00113', 'command', 'standard', 'base', 0, 2, '4b4d3a029b55488de15f4a4d3138ba3c.dir', '{"vessels": {"Feeder_700": -1}, "close_ports": ["NOOSL"], "close_canals": ["suez"], "scale_demand": {"CN": 1.1}, "bunker_usd_per_tonne": 700.0}', true, '2026-12-23 19:52:29.910227+00');

INSERT INTO lsndp_private.services VALUES (1, 1, 'Feeder_700', 700, 9, 17.13939393939394, 22624, 466200, 1198999.485467658, 10080.00000000001, 95910, 296000, 2173810.514532342);
INSERT INTO lsndp_private.services VALUES (1, 2, 'Regional_1600', 1600, 10, 15.67964480874317, 22955, 1015000, 1210970.1335250898, 18360, 147060, 524000, 5588909.86647491);
INSERT INTO lsndp_private.services VALUES (2, 1, 'Feeder_700', 700, 3, 10.229166666666666, 3928, 155400, 74149.91736939696, 6300, 68380, 0, 2667610.1005807156);
INSERT INTO lsndp_private.services VALUES (2, 2, 'Feeder_700', 700, 4, 10.927536231884059, 6032, 207200, 129946.48183154802, 6300, 40300, 0, 3262848.480447702);
INSERT INTO lsndp_private.services VALUES (2, 3, 'Mainliner_4500', 4500, 12, 12.86373873873874, 22846, 3108000, 1462835.5081544013, 39600, 262000, 1080000, 13068035.390404597);
INSERT INTO lsndp_private.services VALUES (3, 1, 'Feeder_700', 700, 1, 10.316666666666666, 1238, 51800, 27733.514870851, 2940, 27400, 0, 909807.8128713085);
INSERT INTO lsndp_private.services VALUES (3, 2, 'Feeder_700', 700, 7, 11.955284552845528, 11764, 362600, 353899.8047738736, 11760, 71360, 0, 5454402.5805483945);
INSERT INTO lsndp_private.services VALUES (3, 3, 'Regional_1600', 1600, 5, 11.854885057471265, 8251, 507500, 290289.7932394532, 14279.999999999998, 114740, 0, 8545958.384113252);
INSERT INTO lsndp_private.services VALUES (3, 4, 'Mainliner_4500', 4500, 13, 13.405172413793103, 27990, 3367000, 2270624.897093073, 18480, 104950, 0, 11104366.969395373);

SELECT pg_catalog.setval('lsndp_private.arrivals_arrival_id_seq', 3, true);

SELECT pg_catalog.setval('lsndp_private.designs_design_id_seq', 3, true);

SELECT pg_catalog.setval('lsndp_private.feeds_feed_id_seq', 3, true);

SELECT pg_catalog.setval('lsndp_private.models_model_id_seq', 1, true);

SELECT pg_catalog.setval('lsndp_private.runs_run_id_seq', 3, true);

ALTER TABLE ONLY lsndp_private.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);

ALTER TABLE ONLY lsndp_private.arrivals
    ADD CONSTRAINT arrivals_instance_arrival_key_key UNIQUE (instance, arrival_key);

ALTER TABLE ONLY lsndp_private.arrivals
    ADD CONSTRAINT arrivals_pkey PRIMARY KEY (arrival_id);

ALTER TABLE ONLY lsndp_private.calls
    ADD CONSTRAINT calls_pkey PRIMARY KEY (design_id, service, call);

ALTER TABLE ONLY lsndp_private.changes
    ADD CONSTRAINT changes_pkey PRIMARY KEY (design_id, change);

ALTER TABLE ONLY lsndp_private.demands
    ADD CONSTRAINT demands_pkey PRIMARY KEY (design_id, demand);

ALTER TABLE ONLY lsndp_private.designs
    ADD CONSTRAINT designs_pkey PRIMARY KEY (design_id);

ALTER TABLE ONLY lsndp_private.designs
    ADD CONSTRAINT designs_run_id_key UNIQUE (run_id);

ALTER TABLE ONLY lsndp_private.feeds
    ADD CONSTRAINT feeds_instance_md5_key UNIQUE (instance, md5);

ALTER TABLE ONLY lsndp_private.feeds
    ADD CONSTRAINT feeds_pkey PRIMARY KEY (feed_id);

ALTER TABLE ONLY lsndp_private.fleet
    ADD CONSTRAINT fleet_pkey PRIMARY KEY (design_id, vessel_class);

ALTER TABLE ONLY lsndp_private.in_service
    ADD CONSTRAINT in_service_pkey PRIMARY KEY (instance);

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

ALTER TABLE ONLY lsndp_private.services
    ADD CONSTRAINT services_pkey PRIMARY KEY (design_id, service);

CREATE INDEX arrivals_instance_arrived_at_idx ON lsndp_private.arrivals USING btree (instance, arrived_at);

ALTER TABLE ONLY lsndp_private.arrivals
    ADD CONSTRAINT arrivals_feed_id_fkey FOREIGN KEY (feed_id) REFERENCES lsndp_private.feeds(feed_id);

ALTER TABLE ONLY lsndp_private.calls
    ADD CONSTRAINT calls_design_id_service_fkey FOREIGN KEY (design_id, service) REFERENCES lsndp_private.services(design_id, service) ON DELETE CASCADE;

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

ALTER TABLE ONLY lsndp_private.services
    ADD CONSTRAINT services_design_id_fkey FOREIGN KEY (design_id) REFERENCES lsndp_private.designs(design_id) ON DELETE CASCADE;
