alter table live_fleet add column alerts text not null default '{"items":[]}';
