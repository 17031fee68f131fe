"""A graph at half its size, for checkpoints: without dead edges, or what the order of clauses implies."""

import numpy as np

from solvers.arrays import Array
from solvers.survey.graph import LENGTH, Graph

_NOTHING = np.zeros(0)
# These never change, or follow from `clause_at`.
_LEFT_OUT = ("buckets", "bucket_of", "occurs", "occurs_start", "slot_of", "codes")


def pack(graph: Graph) -> Graph:
    count_type = np.min_scalar_type(graph.buckets[:, LENGTH].max(initial=0))
    tables = _tables(graph, graph.no_warning)
    live_edges = [table[:, :live] for table, live in zip(tables, graph.live, strict=True)]
    fields = {
        "no_warning": np.concatenate([_NOTHING, *live_edges], axis=None),
        "true_count": graph.true_count.astype(count_type),
        "free_count": graph.free_count.astype(count_type),
    }
    for name, array in graph._asdict().items():
        if name not in fields:
            fields[name] = _NOTHING if name in _LEFT_OUT else array.copy()
    return Graph(**fields)


def unpack(packed: Graph, graph: Graph) -> None:
    """Overwrite a graph of the same formula."""
    graph.no_warning[:], read = 1.0, 0
    tables = _tables(graph, graph.codes), _tables(graph, graph.no_warning)
    for (length, width, first, _), live, codes, no_warning in zip(
        graph.buckets, packed.live, *tables, strict=True
    ):
        clauses = packed.clause_at[first : first + width]
        codes[:] = codes.take(graph.slot_of[clauses], axis=1)
        graph.slot_of[clauses] = np.arange(width)
        no_warning[:, :live] = packed.no_warning[read : read + length * live].reshape(length, live)
        read += length * live
    for field in set(Graph._fields) - {*_LEFT_OUT, "no_warning"}:
        getattr(graph, field)[:] = getattr(packed, field)


def _tables(graph: Graph, edges: Array) -> list[Array]:
    return [
        edges[first : first + length * width].reshape(length, width)
        for length, width, _, first in graph.buckets
    ]
