"""Rules against cases."""
