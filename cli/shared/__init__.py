"""What the commands share: options, typed numbers, printing, refusals and the writing of files."""
