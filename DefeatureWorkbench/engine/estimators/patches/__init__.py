"""The sharp error figure, from small solves on patches of the true geometry."""
