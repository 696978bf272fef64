"""Runs a program's Python functions for fp2ground, with clingo's API for terms. It needs only Python 3.6."""
