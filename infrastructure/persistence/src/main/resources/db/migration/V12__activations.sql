-- Each call on a live fleet to change its load, with the record of what was delivered.
create table live_activation (
  fleet_id uuid references live_fleet on delete cascade,
  call uuid,
  end_at timestamptz not null,
  state text not null,
  primary key (fleet_id, call)
);
