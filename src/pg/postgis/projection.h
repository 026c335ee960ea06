/*
 * Asks PROJ about a reference system. Nothing here raises an error, as that would leak PROJ's
 * memory.
 */
#ifndef ORIENTEERING_PG_POSTGIS_PROJECTION_H
#define ORIENTEERING_PG_POSTGIS_PROJECTION_H

#include <proj.h>
#include <stdbool.h>

#include "base/geodesy.h"

/* `definition` is an authority's code, WKT or a PROJ string. False if it gives no spheroid. */
bool projection_spheroid(const char *definition, Spheroid *spheroid);

/*
 * Opens a PROJ string without its change of datum, or returns NULL if it is not valid. The result
 * is never freed.
 */
PJ *projection_open(const char *definition);

/*
 * Returns the length on the map of one unit on the ground, in the direction where that is farthest
 * from 1.
 */
double projection_stretch(PJ *projection, const double *point);

#endif
