create table accounts (
  name text primary key,
  balance integer not null default 100 constraint enough_points check (balance >= 0)
);
