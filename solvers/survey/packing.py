"""A graph at half its size, for checkpoints: without dead edges, or what the order of clauses implies."""

import numpy as np

from solvers.arrays import Array
from solvers.stepper import copied
from solvers.survey.graph import LENGTH, Graph

_NOTHING = np.zeros(0)
_LEFT_OUT = dict.fromkeys(("shelves", "shelf_of", "occurs", "occurs_start", "slot_of", "codes"), _NOTHING)


def pack(graph: Graph) -> Graph:
    narrow = np.min_scalar_type(graph.shelves[:, LENGTH].max(initial=0))
    live = [table[:, :count] for table, count in zip(_tables(graph, graph.silence), graph.live, strict=True)]
    bulky = {
        "silence": np.concatenate([_NOTHING, *live], axis=None),
        "true_count": graph.true_count.astype(narrow),
        "free_count": graph.free_count.astype(narrow),
    }
    return copied(graph._replace(**_LEFT_OUT, **dict.fromkeys(bulky, _NOTHING)))._replace(**bulky)


def unpack(packed: Graph, graph: Graph) -> None:
    """Overwrite a graph of the same formula."""
    graph.silence[:], read = 1.0, 0
    tables = _tables(graph, graph.codes), _tables(graph, graph.silence)
    for (length, width, first, _), live, codes, silence in zip(
        graph.shelves, packed.live, *tables, strict=True
    ):
        clauses = packed.clause_at[first : first + width]
        codes[:] = codes.take(graph.slot_of[clauses], axis=1)
        graph.slot_of[clauses] = np.arange(width)
        silence[:, :live] = packed.silence[read : read + length * live].reshape(length, live)
        read += length * live
    for field in set(Graph._fields) - {*_LEFT_OUT, "silence"}:
        getattr(graph, field)[:] = getattr(packed, field)


def _tables(graph: Graph, edges: Array) -> list[Array]:
    return [
        edges[first : first + length * width].reshape(length, width)
        for length, width, _, first in graph.shelves
    ]
