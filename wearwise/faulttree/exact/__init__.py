"""Exact probability and minimal cut sets, by decision diagrams (Rauzy 1993)."""
