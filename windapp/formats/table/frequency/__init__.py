"""Tables of the time spent in each class of speed."""
