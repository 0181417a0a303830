"""Drawing dikes and computing their cases."""
