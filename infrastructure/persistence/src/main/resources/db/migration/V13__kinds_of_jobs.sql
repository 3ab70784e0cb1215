-- The table holds every kind of job. One that works on a fleet's history has no upload.
alter table plan
  add column kind text not null default 'PLAN',
  alter column upload_id drop not null;
