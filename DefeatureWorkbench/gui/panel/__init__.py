"""The task panel and its pages."""
