alter table tenant add column max_requests_per_second integer;

alter table plan
  add column small boolean not null default false,
  add column request_id text not null default '';

-- The age of the prices so far is unknown, so each is fetched once more when it is needed.
alter table feed_price add column fetched_at timestamptz not null default 'epoch';

-- It names no foreign key, since an entry outlives its tenant.
create table audit (
  number bigint generated always as identity primary key,
  time timestamptz not null,
  actor text not null,
  action text not null,
  tenant_id uuid not null,
  tenant_name text not null,
  detail text not null
);

-- Uploads are read in parts, which is quick only where they are not compressed.
alter table upload alter column sessions set storage external;
