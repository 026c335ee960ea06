/* Leg lengths as the search sees them: always finite, and on a spheroid quick rather than exact. */
#ifndef ORIENTEERING_RULER_H
#define ORIENTEERING_RULER_H

#include "core/problem.h"

/* One ruler serves a problem and all its subsets. */
typedef struct {
    Host *host;
    bool directed;
    double error;    /* relative, in the length of a route */
    double longest;  /* no real leg is longer */
    double ceiling;  /* stands for a leg that is absent, or too long to be of use */
    double radius_2; /* the spheroid's, to the power of -2 */
    double eccentricity_2;
} Ruler;

Ruler ruler_new(Host *host, const Problem *problem);
double ruler_leg(const Ruler *ruler, const Problem *problem, int from, int to);

#endif
