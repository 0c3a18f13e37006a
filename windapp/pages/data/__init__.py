"""The Data tab: the record, its flags and its coverage."""
