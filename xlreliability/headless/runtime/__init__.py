"""The third stage: runs the calculator on the working copy, and answers its calls to Python."""
