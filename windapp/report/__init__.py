"""Pages on paper: PDF, Word, Excel and image files."""
