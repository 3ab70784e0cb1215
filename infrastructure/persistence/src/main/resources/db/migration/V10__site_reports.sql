-- A round that only takes up readings makes no revision, so rounds are counted apart.
alter table live_fleet
  add column rounds bigint not null default 0,
  add column reports text,
  add column unplanned integer not null default 0;

-- The load of the step under way and of the steps to come. Finished steps move to live_load.
alter table live_fleet add column planned_load text;

create table live_load (
  fleet_id uuid references live_fleet on delete cascade,
  start_at timestamptz not null,
  end_at timestamptz,
  planned_kw double precision not null,
  metered_kw double precision,
  baseline_kw double precision not null,
  limit_kw double precision,
  primary key (fleet_id, end_at)
);
