-- The logs that people uploaded on the pages, in gzip.
create table fleet_log (
  id uuid primary key,
  fleet_id uuid not null references fleet on delete cascade,
  facts text not null,
  content bytea not null,
  number bigserial
);
create index on fleet_log (fleet_id);
-- It is compressed already, and is read in parts.
alter table fleet_log alter content set storage external;
