"""Figures and a report from drillmc's results files. It draws; it computes no statistics."""


class PlotError(Exception):
    """Something that the user can put right, in one line."""
