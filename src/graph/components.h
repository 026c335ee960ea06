/* The strong components of a directed graph: the largest sets of vertices that reach each other. */
#ifndef ORIENTEERING_GRAPH_COMPONENTS_H
#define ORIENTEERING_GRAPH_COMPONENTS_H

#include "graph/digraph.h"

/* No arc leads to a component with a higher number. */
typedef struct {
    int count;
    int *of;      /* each vertex */
    int *members; /* all vertices, by rising component */
} Components;

Components components_find(Host *host, const Digraph *graph);

#endif
