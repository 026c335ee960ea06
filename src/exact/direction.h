/* Lemma 3.4: one sweep direction that is not nearly perpendicular to any of m unit vectors. */
#ifndef ORIENTEERING_EXACT_DIRECTION_H
#define ORIENTEERING_EXACT_DIRECTION_H

#include "base/host.h"
#include "base/random.h"

typedef struct {
    int count, dimensions;
    const double *vectors; /* at least one, each of unit length */
} Directions;

/* Returns the least |<axis, v>| over all vectors v. The lemma's sign for v is that of <axis, v>. */
double direction_margin(const Directions *directions, const double *axis);

/* Draws a random unit vector. At least one draw in four reaches a margin of 1 / (4 m^1.5). */
void direction_draw(Host *host, const Directions *directions, Random *random, double *axis);

/* Writes a unit vector from a grid, which always reaches a margin of 1 / (8 m^1.5). */
void direction_from_grid(Host *host, const Directions *directions, double *axis);

/* Writes the best of `draws` draws, or the grid's direction if none of them reaches its margin. */
void direction_find(Host *host, const Directions *directions, Random *random, int draws,
                    double *axis);

static inline double dot_product(const double *a, const double *b, int dimensions)
{
    double sum = 0;
    for (int i = 0; i < dimensions; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Scales to unit length, unless the vector is zero. Returns the length that it had. */
double normalize(double *vector, int dimensions);

#endif
