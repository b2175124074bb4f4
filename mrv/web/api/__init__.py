"""What the routes of `mrv.web.views.api` are made of: their description, and the reading of their requests."""
