"""A water board's subsoil scenarios: their folders, chances and piping input, and D-Soil Model files."""
