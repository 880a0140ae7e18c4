"""Frozen values that describe a structure and its loads."""
