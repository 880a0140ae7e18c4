"""Tables, their formats, figures and the report. No mechanics happens here."""
