"""Projects, settings, undoable edits, cached results and background jobs. No Qt."""
