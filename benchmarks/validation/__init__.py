"""Our figures beside the paper's, exact solutions and full solves. It writes docs/validation.md."""
