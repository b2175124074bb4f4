"""Weighbridge exports, which may be too long to hold in memory."""
