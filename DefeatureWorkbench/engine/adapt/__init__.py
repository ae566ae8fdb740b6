"""The adaptive loop: solve, judge, mark, put back, and solve again."""
