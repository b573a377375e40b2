"""The service: pages and a JSON API over the functions that the command line calls (see docs/service.md)."""
