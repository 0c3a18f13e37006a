"""Power curves: the bundled ones, and the readers of the user's own."""
