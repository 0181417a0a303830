"""Screen gas and water pipes along river dikes."""
