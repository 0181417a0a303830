"""Where a kind of pipe may lie: the report, the table and the map layer."""
