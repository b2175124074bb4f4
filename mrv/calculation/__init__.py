"""From stored records to a methodology's inputs and its result."""
