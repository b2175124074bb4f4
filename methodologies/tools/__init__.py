"""Equations and default parameters that several methods share."""
