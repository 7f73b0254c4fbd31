"""The Digraph algorithm of DeRemer and Pennello (1982), without recursion.

Their R is `edges`, F' is `initial`, F is `sets` and N is `low`.
"""

from collections.abc import Iterable, Sequence


def propagate(edges: Sequence[Iterable[int]], initial: Sequence[int]) -> list[int]:
    """For each node, the union of the bit sets of all the nodes that it reaches."""
    sets = list(initial)
    finished = len(sets) + 1
    low = [0] * len(sets)
    unfinished: list[int] = []
    for root in range(len(sets)):
        if low[root]:
            continue
        unfinished.append(root)
        low[root] = 1
        path = [(root, 1, iter(edges[root]))]
        while path:
            node, depth, successors = path[-1]
            for successor in successors:
                if not low[successor]:
                    unfinished.append(successor)
                    low[successor] = len(unfinished)
                    path.append((successor, len(unfinished), iter(edges[successor])))
                    break
                if low[successor] < low[node]:
                    low[node] = low[successor]
                sets[node] |= sets[successor]
            else:
                path.pop()
                if low[node] == depth:
                    for member in unfinished[depth - 1 :]:
                        low[member] = finished
                        sets[member] = sets[node]
                    del unfinished[depth - 1 :]
                if path:
                    parent = path[-1][0]
                    if low[node] < low[parent]:
                        low[parent] = low[node]
                    sets[parent] |= sets[node]
    return sets
