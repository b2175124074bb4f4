"""What plants call things: labels, words and units."""
