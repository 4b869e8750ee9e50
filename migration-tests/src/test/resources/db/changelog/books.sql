--liquibase formatted sql

--changeset tests:1
create table Book (id integer primary key, title text not null check (title <> ''));
insert into Book values (1, 'Seeded');
