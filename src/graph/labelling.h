/* Hub labels from a contraction hierarchy, and a cost matrix from those. */
#ifndef ORIENTEERING_GRAPH_LABELLING_H
#define ORIENTEERING_GRAPH_LABELLING_H

#include "graph/hub_labels.h"
#include "graph/contraction.h"

/*
 * Labels for these vertices, which they number from 0 in this order. NO_VERTEX stands for one that
 * no path touches.
 */
HubLabels *label_vertices(Host *host, const Hierarchy *hierarchy, const int *vertices, int count);

/* Fills a matrix of `count` by `count`. */
void labels_fill_matrix(Host *host, const HubLabels *labels, int count, double *matrix);

#endif
