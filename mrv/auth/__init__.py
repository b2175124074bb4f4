"""Who may use the web application: users, their roles in projects, and their API tokens."""
