"""What the three estimators share: scenarios, their checks, and the IPCC equations for mixed waste."""
