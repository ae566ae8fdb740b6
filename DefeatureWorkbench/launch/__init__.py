"""Starts and watches the processes that do the work. It needs neither Qt nor the engine's packages."""
