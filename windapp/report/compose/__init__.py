"""From the pages to a report: what is printed, in what order, and the sentences between."""
