"""The `steam-medium` command and the web page."""
