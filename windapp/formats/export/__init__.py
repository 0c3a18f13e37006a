"""Files for other tools: arrays and rows in, bytes out."""
