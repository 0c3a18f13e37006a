"""What each page says, as data. No Qt, no drawing."""
