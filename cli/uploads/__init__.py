"""Files that are sent to the local page: what each is, and reading it within its limits."""
