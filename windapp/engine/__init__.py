"""Arrays in, numbers out. No files, no Qt, no drawing."""
