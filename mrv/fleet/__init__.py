"""Many plants at a glance. This package alone keeps results, and review and audit cannot import it."""
