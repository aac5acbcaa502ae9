"""The fast paths of IF97, worked out at build time.

A route is a fixed sequence of kernels that solves one subregion from one input pair. A map sends
each point that is clear of every boundary to its route; the general solvers get the rest.
"""
