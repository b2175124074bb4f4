"""A made-up methodology: heat from waste takes the place of a boiler's. No scheme accepts it."""
