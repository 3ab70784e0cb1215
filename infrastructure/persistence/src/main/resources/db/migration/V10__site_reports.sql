-- A round that only takes up readings makes no revision, so rounds are counted apart.
alter table live_fleet
  add column rounds bigint not null default 0,
  add column reports text,
  add column unplanned integer not null default 0;
