alter table tenant add column max_stations integer not null default 5000;

-- The columns beside state repeat the parts of it that queries need.
create table station (
  key uuid primary key,
  fleet_id uuid not null references fleet on delete cascade,
  id text collate "C" not null,
  replica uuid,
  connection uuid,
  edits bigint not null,
  for_plans text not null,
  state text not null,
  unique (fleet_id, id)
) with (fillfactor = 50);

create index on station (replica) where replica is not null;

create table station_message (
  station uuid references station on delete cascade,
  number bigint generated always as identity,
  message text not null,
  primary key (station, number)
);

-- The running instances of the service. The stations of any other count as offline.
create table station_replica (
  id uuid primary key,
  alive_until timestamptz not null
);
