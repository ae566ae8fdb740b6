"""What is settled before a job solves: its conditions on the part, and which features may go."""
