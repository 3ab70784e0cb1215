-- A browser signs in with a key, or as a person. A person with no tenant is the admin.
alter table sign_in
  alter key_hash drop not null,
  add tenant_id uuid references tenant on delete cascade,
  add person text,
  add check ((key_hash is null) <> (person is null));

alter table live_fleet add overview text;
