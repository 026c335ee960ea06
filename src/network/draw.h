/* The line that legs take along the streets. */
#ifndef ORIENTEERING_NETWORK_DRAW_H
#define ORIENTEERING_NETWORK_DRAW_H

#include "graph/dijkstra.h"
#include "network/street_graph.h"

typedef struct {
    const StreetGraph *graph;
    Dijkstra search;
    int *arcs; /* of the last leg, from its end back */
    int arc_capacity;

    double *points; /* of network->dimensions numbers each; no point repeats the one before */
    int point_count, number_capacity;

    /* An edge is listed again only after the line has passed a vertex of the network. */
    int64_t *edge_ids;
    int edge_count, edge_capacity;
} Drawing;

Drawing drawing_new(const StreetGraph *graph);

/* Begins a new line at a node's place. */
void drawing_begin(Drawing *drawing, int node);

/* Adds a shortest path between the places of two nodes. Returns its cost, or INFINITY for none. */
double drawing_add_leg(Drawing *drawing, int from, int to);

/* A line needs two points, so one that has not moved gets its point again. */
void drawing_end(Drawing *drawing);

#endif
