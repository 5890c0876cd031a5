"""The web pages: Datasette, with a small plugin over the public API. They need the `web` extra."""
