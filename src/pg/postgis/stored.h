/*
 * This reads the private format in which PostGIS 3 stores a plain point. PostGIS's binary output
 * would take nearly half of a call on a million points with few in reach. Any other value, and any
 * other major release, is left to PostGIS.
 */
#ifndef ORIENTEERING_PG_POSTGIS_STORED_H
#define ORIENTEERING_PG_POSTGIS_STORED_H

#include "postgres.h"

#include "pg/postgis/ewkb.h"

#define STORED_FORM_MAJOR_VERSION 3

/* False for anything but a plainly stored POINT that is not empty. */
bool stored_read_point(Datum value, EwkbPoint *point);

#endif
