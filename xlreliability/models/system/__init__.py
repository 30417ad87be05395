"""Reliability block diagrams: the text is parsed (structure), compiled (diagram) and evaluated (reliability)."""
