"""What every job needs and none is about: kept work, other cores and progress."""
