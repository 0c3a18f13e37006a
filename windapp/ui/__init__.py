"""Pages on screen. All Qt code is here."""
