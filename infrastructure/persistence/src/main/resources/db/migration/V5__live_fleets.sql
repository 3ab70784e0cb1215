-- The row outlives its policy, so that revisions never go back.
create table live_fleet (
  id uuid primary key references fleet on delete cascade,
  policy text,
  policy_version bigint not null default 0,
  policy_set_at timestamptz,
  feed text,
  horizon_seconds bigint not null default 0,
  -- It is due while calls is above answered.
  calls bigint not null default 0,
  answered bigint not null default 0,
  due_at timestamptz not null default 'epoch',
  holder uuid,
  held_until timestamptz not null default 'epoch',
  revision bigint not null default 0,
  planned_at timestamptz,
  cars integer not null default 0,
  past text,
  summary text,
  problem text,
  settled_revision bigint not null default 0,
  settled_at timestamptz not null default 'epoch'
);

-- Here and below, car is a hash of the session's id, which may be any text.
create table live_event (
  fleet_id uuid references live_fleet on delete cascade,
  number bigint generated always as identity,
  car uuid not null,
  arrives boolean not null,
  event text not null,
  primary key (fleet_id, number)
);

create table live_car (
  fleet_id uuid references live_fleet on delete cascade,
  car uuid,
  state text not null,
  primary key (fleet_id, car)
);

create table live_revision (
  fleet_id uuid references live_fleet on delete cascade,
  number bigint,
  planned_at timestamptz not null,
  revision text not null,
  message text,
  primary key (fleet_id, number)
);

-- Sessions that have left, in the form of an upload, until they join the fleet's history.
create table live_departure (
  fleet_id uuid references live_fleet on delete cascade,
  number bigint generated always as identity,
  sessions bytea not null,
  primary key (fleet_id, number)
);

create table live_feed (
  feed text primary key,
  next_try_at timestamptz not null,
  failures integer not null default 0,
  problem text
);

create table webhook (
  fleet_id uuid primary key references live_fleet on delete cascade,
  url text not null,
  secret text not null,
  delivered bigint not null,
  failures integer not null default 0,
  problem text,
  next_try_at timestamptz not null
);
