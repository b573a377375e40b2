"""What can be done with an assignment. The command line, the service and the API are fronts on this."""
