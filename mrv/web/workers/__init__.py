"""Child processes that read users' files for the server, under limits of time and memory."""
