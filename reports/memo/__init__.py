"""One pipe on two pages, for the permit file."""
