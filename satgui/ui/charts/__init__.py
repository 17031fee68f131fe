"""Every chart and plot: a `Drawing` of plain values, laid out by `Picture` on a surface.

Only `widget` needs Qt and pyqtgraph.
"""
