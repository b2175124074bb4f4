"""A worker, as the server starts it."""

import signal
import sys

# Ctrl+C reaches every process of a terminal. It is for the server, which then ends its workers.
signal.signal(signal.SIGINT, signal.SIG_IGN)

from mrv.web.workers.child import main  # noqa: E402

main(int(sys.argv[1]))
