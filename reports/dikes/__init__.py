"""Reports of profiles and surveys."""
