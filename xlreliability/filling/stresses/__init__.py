"""The stress columns of an accelerated test: which they are, what they measure, and what else sways its lives."""
