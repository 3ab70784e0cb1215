-- The keys that are already here have none of these: only their hashes were kept.
alter table api_key
  add name text,
  add last_characters text,
  add last_used_at timestamptz;
