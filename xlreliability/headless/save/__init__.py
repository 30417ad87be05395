"""The last stage: patches the results into the user's own file."""
