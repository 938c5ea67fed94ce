alter table accounts add column settings jsonb not null default '{}';
