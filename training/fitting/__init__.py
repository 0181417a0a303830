"""From cases to rules."""
