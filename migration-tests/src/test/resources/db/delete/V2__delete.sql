delete from Book;
