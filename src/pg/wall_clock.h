/* From times on the wall clock of the TimeZone setting to instants, across changes of the clock. */
#ifndef ORIENTEERING_PG_WALL_CLOCK_H
#define ORIENTEERING_PG_WALL_CLOCK_H

#include "postgres.h"

#include "datatype/timestamp.h"

/* Each end of a period can split off a span, if it lies in an hour that comes twice. */
#define WALL_CLOCK_MAX_SPANS 3

/* Both ends belong to it. */
typedef struct {
    TimestampTz open, close;
} InstantSpan;

/*
 * Writes the instants at which the wall clock shows a time from `open` to `close`, which are
 * finite, and returns the number of spans. They rise and do not touch. There is none if the clock
 * skips the whole period. If the clock jumps out of the period, a span ends a microsecond earlier.
 */
int wall_clock_spans(Timestamp open, Timestamp close, InstantSpan spans[WALL_CLOCK_MAX_SPANS]);

#endif
