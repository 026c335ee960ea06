/* PostGIS's types, found without the search path. */
#ifndef ORIENTEERING_PG_POSTGIS_TYPES_H
#define ORIENTEERING_PG_POSTGIS_TYPES_H

#include "postgres.h"

Oid postgis_schema(Oid type);

/* The PostGIS type of this name, in the schema of `sibling`. */
Oid postgis_type(Oid sibling, const char *name);

/*
 * Returns the major version of the type's library, or 0 if the library's name does not give it.
 * Raises an error if the type is not PostGIS's.
 */
int postgis_major_version(Oid type);

#endif
