"""Work on whole documents: parsing, validating, editing, converting.

It holds the GIL for seconds on a large scenario, so `pool` runs it in child processes. The functions here
take and return JSON text and small records, and know nothing of HTTP or the database.
"""
