"""What the commands share: options, printing and refusals."""
