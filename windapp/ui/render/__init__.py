"""Pages as widgets."""
