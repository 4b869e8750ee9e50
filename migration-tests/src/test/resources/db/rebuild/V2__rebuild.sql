--liquibase formatted sql

--changeset tests:2
create table rebuilt (id integer primary key, title text not null, note text);
insert into rebuilt (id, title) select id, title from Book;
drop table Book;
alter table rebuilt rename to Book;
