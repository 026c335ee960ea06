/* Hub labels from a contraction hierarchy, and a cost matrix from those. */
#ifndef ORIENTEERING_GRAPH_LABELLING_H
#define ORIENTEERING_GRAPH_LABELLING_H

#include "graph/hub_labels.h"
#include "graph/contraction.h"

/*
 * Labels for `count` places, each of which is left at one vertex and entered at another or the
 * same. `vertices` has those by the side of the label. NO_VERTEX is a place that no path touches.
 */
HubLabels *label_vertices(Host *host, const Hierarchy *hierarchy, const int *const *vertices,
                          int count);

/* Fills a matrix of `count` by `count` with costs, and one with lengths unless that is NULL. */
void labels_fill_matrix(Host *host, const HubLabels *labels, int count, double *matrix,
                        double *lengths);

#endif
