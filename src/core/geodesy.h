/* Distances on a spheroid, equal to the last bit to those that PostGIS sums in ST_Length. */
#ifndef ORIENTEERING_GEODESY_H
#define ORIENTEERING_GEODESY_H

#include <geodesic.h>

/* The work of one spheroid_distance. */
#define GEODESIC_TICKS 700

typedef struct {
    double major, minor; /* semi-axes in metres */
    struct geod_geodesic geodesic;
} Spheroid;

void spheroid_init(Spheroid *spheroid, double major, double minor);

/* Points are (longitude, latitude) in degrees. */
double spheroid_distance(const Spheroid *spheroid, const double *from, const double *to);

/* Earth-centred x, y, z: a straight line between two of these is no longer than their geodesic. */
void spheroid_embed(const Spheroid *spheroid, const double *point, double *xyz);

#endif
