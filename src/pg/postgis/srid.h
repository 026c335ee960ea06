/* What an SRID means. `type` is a PostGIS type, whose schema holds spatial_ref_sys. */
#ifndef ORIENTEERING_PG_POSTGIS_SRID_H
#define ORIENTEERING_PG_POSTGIS_SRID_H

#include "postgres.h"

#include "base/geodesy.h"

/* Returns the spheroid on which PostGIS measures geography. It lasts as long as the backend. */
const Spheroid *srid_spheroid(Oid type, int32 srid);

/* Raises an error if the user may not read spatial_ref_sys, unless the SRID is 0 or 4326. */
bool srid_is_lon_lat(Oid type, int32 srid);

/* The same, but false in place of that error. Use it for a notice, and never for a result. */
bool srid_is_known_lon_lat(Oid type, int32 srid);

/* Returns projection_stretch at the point, or 1 if that is not known. */
double srid_stretch(Oid type, int32 srid, const double *point);

/* Returns the unit's name in the plural, or NULL if the SRID is not known. */
const char *srid_unit(Oid type, int32 srid);

/* Tells the user, once a statement, if geometry in this SRID is measured in degrees. */
void srid_notice_degrees(Oid type, int32 srid);

#endif
