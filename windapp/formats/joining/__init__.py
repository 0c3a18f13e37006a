"""From the readings of single files to one record for each site."""
