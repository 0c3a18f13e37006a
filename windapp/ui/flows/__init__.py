"""What the menu actions do: opening, saving, editing and exporting."""
