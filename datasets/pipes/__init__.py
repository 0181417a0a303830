"""From named columns to the typed and checked pipe table."""
