"""Files that hold no measurements, but say what the files beside them hold."""
