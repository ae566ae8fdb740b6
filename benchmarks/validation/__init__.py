"""Our figures beside the paper's, beside exact solutions and beside full solves. It writes docs/validation.md."""
