/* The legs of a matrix in which most are absent, and through which a route must pass some stops. */
#ifndef ORIENTEERING_SEARCH_TOUR_SPARSE_MATRIX_H
#define ORIENTEERING_SEARCH_TOUR_SPARSE_MATRIX_H

#include "model/problem.h"

typedef struct {
    double out; /* the leg to the node; infinite if there is only one from it */
    int node;
} SparseLink;

/* Node v has links[first[v]] to links[first[v + 1] - 1]. A free finish has none, and is in none. */
typedef struct {
    Host *host;
    const Problem *problem;
    int *first;
    SparseLink *links;
    double mean_leg;
    bool has_many_required;
} SparseMatrix;

/* Returns NULL unless the problem is a sparse matrix with required stops. */
SparseMatrix *sparse_matrix_new(Host *host, const Problem *problem);

#endif
