create table "Shelf" (id bigint primary key, name text);
insert into "Shelf" values (1, 'flyway');
