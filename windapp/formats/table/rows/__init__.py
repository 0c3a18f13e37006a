"""Finding a table in lines of text, and cutting it into columns."""
