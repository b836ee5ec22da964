"""What an evaluation says to people: its tables, explanations and comparisons."""
