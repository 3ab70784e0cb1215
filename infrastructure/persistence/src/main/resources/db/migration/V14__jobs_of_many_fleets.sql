-- A dispatch works on several fleets, and belongs to none of them.
alter table plan alter column fleet_id drop not null;
