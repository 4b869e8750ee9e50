update "Shelf" set name = upper(name);
