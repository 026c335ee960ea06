/* Periods that have a date, as the spans of instants that they hold in the TimeZone setting. */
#ifndef ORIENTEERING_PG_FLEET_DATES_H
#define ORIENTEERING_PG_FLEET_DATES_H

#include "pg/fleet/instants.h"
#include "pg/wall_clock.h"

/* The spans rise. There are several only where the clocks go back near an end of the period. */
typedef struct {
    InstantSpan spans[2 * WALL_CLOCK_MAX_SPANS];
    int count;
} Spans;

/* At least one end has a date. A time of day at the other end is the nearest such time. */
Spans dates_spans(Period period);

/* The period with a date at each end that it states. Neither end is infinite. */
Period dates_complete(Period period);

/* The first instant that is not before a dated opening, or the last that is not after a closing. */
TimestampTz dates_first_instant(Instant open);
TimestampTz dates_last_instant(Instant close);

/* The wall clock's midnight that begins the day of this instant. */
Timestamp dates_midnight(TimestampTz instant);

/* The same for a time on the wall clock. */
static inline Timestamp midnight_before(Timestamp wall)
{
    return wall - (wall % USECS_PER_DAY + USECS_PER_DAY) % USECS_PER_DAY;
}

#endif
