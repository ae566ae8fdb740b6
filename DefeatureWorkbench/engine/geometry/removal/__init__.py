"""The ways to remove a feature. Each proposes a change to the graph, or raises `Failure`."""
