"""What Chengdu's methodology shares with CDM ACM0022, from which it derives."""
