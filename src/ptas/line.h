/* What a sweep does first: it picks its axis, turns each path along it and sorts the sites. */
#ifndef ORIENTEERING_PTAS_LINE_H
#define ORIENTEERING_PTAS_LINE_H

#include "core/problem.h"

/*
 * The m pairs s_i, t_i: piece i runs from node ends[2i] to node ends[2i + 1]. They are the paths of
 * the problem, or the pieces of a skeleton, which share their ends and join up to one path.
 */
typedef struct {
    int count;
    const int *ends;
} Pieces;

Pieces pieces_of_problem(Host *host, const Problem *problem);

/* A point is a site's rank on the axis, or `count + i` for the start of piece i. */
typedef struct {
    int count, piece_count;
    int *node;       /* of each point */
    double *x;       /* of each site, in units of cost */
    int *finish;     /* of each piece, as a node */
    bool *flipped;   /* the piece is swept from its t_i to its s_i */
    double *direct;  /* the cost of each piece with no site on it */
    double straight; /* their sum, with the service of the start */
    double advance;  /* how far the pieces lead along the axis in all */
    double margin;   /* the least cosine between a piece and the axis */
} Line;

/* Takes the sites that fit into a total cost of `limit`; at most `most` of them, nearest first. */
Line line_new(Host *host, const Problem *problem, Pieces pieces, double limit, int most,
              uint64_t seed);

/*
 * Paths that cost `limit` in all go backwards along the axis by no more than this, since each step
 * back must be made good. No window is wider.
 */
double line_widest_window(const Line *line, double limit);

/* The delta' for which windows within 1 + delta' keep the paths within delta of their excess. */
double line_window_accuracy(const Line *line, double delta);

#endif
