"""Work that runs in a worker process, while the service goes on answering."""
