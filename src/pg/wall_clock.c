#include "postgres.h"

#include "miscadmin.h"
#include "pgtime.h"
#include "utils/timestamp.h"

#include "pg/wall_clock.h"

/* PostgreSQL accepts no time zone that is further from UTC. */
#define MAX_UTC_OFFSET (7 * USECS_PER_DAY)

#define UNIX_SECONDS_AT_EPOCH ((int64)(POSTGRES_EPOCH_JDATE - UNIX_EPOCH_JDATE) * SECS_PER_DAY)

/* Returns the last instant at which the clock is as far ahead of UTC as it is at `instant`. */
static TimestampTz end_of_offset(TimestampTz instant, int64 *offset)
{
    pg_time_t now = instant / USECS_PER_SEC - (instant % USECS_PER_SEC < 0) + UNIX_SECONDS_AT_EPOCH;
    pg_time_t change = 0;
    long before = 0, after = 0;
    int was_summer = 0, is_summer = 0;
    int found = pg_next_dst_boundary(&now, &before, &was_summer, &change, &after, &is_summer,
                                     session_timezone);
    if (found < 0)
        ereport(ERROR, errcode(ERRCODE_DATETIME_VALUE_OUT_OF_RANGE),
                errmsg("timestamp out of range"));
    *offset = before * USECS_PER_SEC;
    change -= UNIX_SECONDS_AT_EPOCH;
    return found && change <= END_TIMESTAMP / USECS_PER_SEC ? change * USECS_PER_SEC - 1 : DT_NOEND;
}

int wall_clock_spans(Timestamp open, Timestamp close, InstantSpan spans[WALL_CLOCK_MAX_SPANS])
{
    int count = 0;
    for (TimestampTz from = open - MAX_UTC_OFFSET;;) {
        int64 offset = 0;
        TimestampTz until = end_of_offset(from, &offset);
        InstantSpan span = {Max(from, open - offset), Min(until, close - offset)};
        if (span.open <= span.close && count > 0 && span.open == spans[count - 1].close + 1)
            spans[count - 1].close = span.close;
        else if (span.open <= span.close && count < WALL_CLOCK_MAX_SPANS)
            spans[count++] = span;
        if (until >= close + MAX_UTC_OFFSET)
            return count;
        from = until + 1;
        CHECK_FOR_INTERRUPTS();
    }
}
