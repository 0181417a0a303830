"""One cell as a number, a unit, a date, a material or words that tell something."""
