create table tenant (
  id uuid primary key,
  name text not null,
  solver text not null,
  max_sessions integer not null,
  max_running integer not null,
  max_queued integer not null,
  max_seconds integer not null,
  created_at timestamptz not null,
  served_at timestamptz
);

-- A key with no tenant is an admin's.
create table api_key (
  id uuid primary key,
  tenant_id uuid references tenant on delete cascade,
  hash text not null unique,
  created_at timestamptz not null
);

create table sign_in (
  hash text primary key,
  key_hash text not null,
  expires_at timestamptz not null
);

-- An upload never changes, so a plan keeps its input by pointing to one.
create table upload (
  id uuid primary key,
  tenant_id uuid not null references tenant on delete cascade,
  sessions bytea not null
);

create table fleet (
  id uuid primary key,
  tenant_id uuid not null references tenant on delete cascade,
  name text not null,
  upload_id uuid references upload,
  facts text,
  created_at timestamptz not null
);
create index on fleet (tenant_id, created_at);
create index on fleet (upload_id);

create table plan (
  id uuid primary key,
  tenant_id uuid not null references tenant on delete cascade,
  fleet_id uuid not null references fleet on delete cascade,
  upload_id uuid not null references upload,
  solver text not null,
  state text not null,
  attempt integer not null,
  crashes integer not null,
  progress text,
  summary text,
  error text,
  created_at timestamptz not null,
  alive_at timestamptz,
  finished_at timestamptz
);
create index on plan (tenant_id, state);
create index on plan (state, created_at);
create index on plan (fleet_id);
create index on plan (upload_id);

-- Attempt 0 holds the request. A plan's result is the files of its own attempt.
create table plan_file (
  plan_id uuid references plan on delete cascade,
  attempt integer,
  name text,
  part integer,
  gzipped bytea not null,
  primary key (plan_id, attempt, name, part)
);

create table repeat_guard (
  hash text primary key,
  request_hash text not null,
  made_id uuid not null,
  created_at timestamptz not null default now()
);

-- Per kWh, for the quarter hour that starts at this second since the epoch.
create table feed_price (
  feed text,
  start_second bigint,
  price double precision not null,
  primary key (feed, start_second)
);
