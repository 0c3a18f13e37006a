"""The Distribution, Methods and Odd/even pages."""
