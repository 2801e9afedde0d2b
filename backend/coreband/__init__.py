"""Facilitated decision workshops with Robust Portfolio Modeling."""
