"""`windapp self-test`: proof that an installed copy has all its parts."""
