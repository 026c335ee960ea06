/* Covering streets: from a snapped root and finish to a checked walk and its lines. */
#ifndef ORIENTEERING_SOLVE_STREETS_COVER_H
#define ORIENTEERING_SOLVE_STREETS_COVER_H

#include "solve/streets.h"

/* Several lines, one after the other. */
typedef struct {
    double *points; /* of the network's dimensions each */
    int *ends;      /* the number of points up to the end of each line */
    int count, number_capacity;
} CoveredLines;

/*
 * `streets` has its host, options, network with prizes, and places. The problem has one vehicle and
 * no site. If there is a walk, the answer's nodes are not NULL, its line is in streets->drawing,
 * and `covered` has the pieces whose prize it collected.
 */
void streets_cover(Streets *streets, const Problem *problem, double deadline, Answer *answer,
                   CoveredLines *covered);

#endif
