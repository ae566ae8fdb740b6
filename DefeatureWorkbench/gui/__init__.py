"""Commands, task panel and view providers."""
