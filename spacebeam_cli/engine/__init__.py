"""The mechanics. No input or output happens here."""
