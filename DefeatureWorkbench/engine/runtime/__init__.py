"""The store, the executor and the reports of progress."""
