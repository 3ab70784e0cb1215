-- A fleet's past sessions, in the form of an upload, from which its plans can learn.
create table fleet_history (
  fleet_id uuid primary key references fleet on delete cascade,
  facts text not null,
  sessions bytea not null
);
