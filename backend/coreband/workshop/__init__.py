"""Use cases: accounts, sessions, phases, drafts, portfolios and decisions."""
