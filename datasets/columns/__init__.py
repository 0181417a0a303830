"""From cells to named columns: our columns, what people call them, and where a header stands."""
