"""Compiled time loops and the forward-backward sweep."""
