/* SQL values of whichever numeric type the caller has. */
#ifndef ORIENTEERING_PG_INPUT_VALUES_H
#define ORIENTEERING_PG_INPUT_VALUES_H

#include "postgres.h"

bool type_is_number(Oid type);

/* Converts a number of any type. An interval gives its seconds. */
double value_as_number(Datum value, Oid type);

/*
 * The same for an amount that is added up and held against a limit. A real becomes the decimal that
 * SQL shows, so that 0.1::real is 0.1.
 */
double value_as_decimal(Datum value, Oid type);

/* Returns false for a number that is not whole, or too large. */
bool value_as_integer(Datum value, Oid type, int64 *integer);

/* A day is 24 hours, and a month 30 days. */
double interval_seconds(Datum interval);

/* Returns the value as SQL prints it. */
char *value_text(Datum value, Oid type);

#endif
